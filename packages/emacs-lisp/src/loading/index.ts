import type { Section } from "../support/section.ts";
import { loading } from "./load.ts";

export const loadingChapter: readonly Section[] = [loading];
