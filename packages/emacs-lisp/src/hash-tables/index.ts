import type { Section } from "../support/section.ts";

export const hashTablesChapter: readonly Section[] = [];
