import type { Section } from "../support/section.ts";

export const streamsChapter: readonly Section[] = [];
