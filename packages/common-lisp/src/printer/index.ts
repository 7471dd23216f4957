import type { Section } from "../support/section.ts";

export const printerChapter: readonly Section[] = [];
