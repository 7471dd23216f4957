import type { Section } from "../support/section.ts";

export const iterationChapter: readonly Section[] = [];
