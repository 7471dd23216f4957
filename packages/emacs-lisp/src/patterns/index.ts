import type { Section } from "../support/section.ts";

export const patternsChapter: readonly Section[] = [];
