import type { Section } from "../support/section.ts";

export const ertChapter: readonly Section[] = [];
