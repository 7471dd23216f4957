import type { Section } from "../support/section.ts";

export const filenamesChapter: readonly Section[] = [];
