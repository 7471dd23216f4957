import type { Section } from "../support/section.ts";
import { characters } from "./characters.ts";
import { comparison } from "./comparison.ts";
import { names } from "./names.ts";

export const charactersChapter: readonly Section[] = [characters, comparison, names];
