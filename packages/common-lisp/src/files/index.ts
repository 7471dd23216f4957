import type { Section } from "../support/section.ts";

export const filesChapter: readonly Section[] = [];
