import type { Section } from "../support/section.ts";

export const compilationChapter: readonly Section[] = [];
