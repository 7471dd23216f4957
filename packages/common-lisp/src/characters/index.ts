import type { Section } from "../support/section.ts";
import { characters } from "./characters.ts";
import { comparison } from "./comparison.ts";

export const charactersChapter: readonly Section[] = [characters, comparison];
