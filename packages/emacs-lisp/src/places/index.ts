import type { Section } from "../support/section.ts";

export const placesChapter: readonly Section[] = [];
