import type { Section } from "../support/section.ts";

export const typesChapter: readonly Section[] = [];
