import type { Section } from "../support/section.ts";

export const objectsChapter: readonly Section[] = [];
