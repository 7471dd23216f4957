import type { Section } from "../support/section.ts";

export const timeChapter: readonly Section[] = [];
