import type { Section } from "../support/section.ts";

export const sequencesChapter: readonly Section[] = [];
