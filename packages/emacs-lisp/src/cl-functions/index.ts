import type { Section } from "../support/section.ts";

export const clFunctionsChapter: readonly Section[] = [];
