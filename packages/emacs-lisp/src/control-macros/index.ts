import type { Section } from "../support/section.ts";

export const controlMacrosChapter: readonly Section[] = [];
