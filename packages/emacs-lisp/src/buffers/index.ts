import type { Section } from "../support/section.ts";

export const buffersChapter: readonly Section[] = [];
