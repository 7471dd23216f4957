import type { Section } from "../support/section.ts";
import { surroundings } from "./surroundings.ts";

export const editorChapter: readonly Section[] = [surroundings];
