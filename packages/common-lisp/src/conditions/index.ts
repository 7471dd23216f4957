import type { Section } from "../support/section.ts";

export const conditionsChapter: readonly Section[] = [];
