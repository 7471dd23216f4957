import type { Section } from "../support/section.ts";

export const listsChapter: readonly Section[] = [];
