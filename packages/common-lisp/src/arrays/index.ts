import type { Section } from "../support/section.ts";

export const arraysChapter: readonly Section[] = [];
