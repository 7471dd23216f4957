import type { Section } from "../support/section.ts";
import { charTables } from "./char-tables.ts";
import { characterSets } from "./character-sets.ts";
import { coding } from "./coding.ts";

export const charactersChapter: readonly Section[] = [charTables, coding, characterSets];
