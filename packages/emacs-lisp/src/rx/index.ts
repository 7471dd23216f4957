import type { Section } from "../support/section.ts";

export const rxChapter: readonly Section[] = [];
