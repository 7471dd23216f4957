import type { Section } from "../support/section.ts";

export const stringsChapter: readonly Section[] = [];
