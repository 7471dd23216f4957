import type { Section } from "../support/section.ts";

export const regexpsChapter: readonly Section[] = [];
