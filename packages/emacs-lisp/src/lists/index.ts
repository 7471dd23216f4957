import type { Section } from "../support/section.ts";
import { assocLibrary } from "./assoc-library.ts";
import { associations } from "./associations.ts";
import { conses } from "./conses.ts";
import { sets } from "./sets.ts";

export const listsChapter: readonly Section[] = [assocLibrary, associations, conses, sets];
