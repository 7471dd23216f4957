import type { Section } from "../support/section.ts";
import { accessors } from "./accessors.ts";
import { associationLists } from "./association-lists.ts";
import { lists } from "./lists.ts";
import { mapping } from "./mapping.ts";
import { propertyLists } from "./property-lists.ts";
import { searchLoops } from "./search-loops.ts";
import { sets } from "./sets.ts";
import { trees } from "./trees.ts";

export const consesChapter: readonly Section[] = [
  accessors,
  lists,
  trees,
  mapping,
  associationLists,
  propertyLists,
  sets,
  searchLoops,
];
