import type { Section } from "../support/section.ts";

export const clMacrosChapter: readonly Section[] = [];
