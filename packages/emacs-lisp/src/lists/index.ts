import type { Section } from "../support/section.ts";
import { associations } from "./associations.ts";
import { conses } from "./conses.ts";
import { sets } from "./sets.ts";

export const listsChapter: readonly Section[] = [associations, conses, sets];
