import type { Section } from "../support/section.ts";

export const symbolsChapter: readonly Section[] = [];
