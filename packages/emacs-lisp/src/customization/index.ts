import type { Section } from "../support/section.ts";

export const customizationChapter: readonly Section[] = [];
