import type { Section } from "../support/section.ts";

export const structuresChapter: readonly Section[] = [];
