import type { Section } from "../support/section.ts";
import { output } from "./output.ts";

export const printerChapter: readonly Section[] = [output];
