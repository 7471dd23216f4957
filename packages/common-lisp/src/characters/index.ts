import type { Section } from "../support/section.ts";

export const charactersChapter: readonly Section[] = [];
