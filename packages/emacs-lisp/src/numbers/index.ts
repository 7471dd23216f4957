import type { Section } from "../support/section.ts";

export const numbersChapter: readonly Section[] = [];
