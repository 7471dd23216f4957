import type { Section } from "../support/section.ts";

export const environmentChapter: readonly Section[] = [];
