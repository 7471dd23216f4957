import type { Section } from "../support/section.ts";
import { basics } from "./basics.ts";
import { editing } from "./editing.ts";
import { extendedSequences } from "./extended-sequences.ts";
import { loops } from "./loops.ts";
import { mapping } from "./mapping.ts";
import { resultTypes } from "./result-types.ts";
import { searching } from "./searching.ts";
import { sorting } from "./sorting.ts";

export const sequencesChapter: readonly Section[] = [
  basics,
  resultTypes,
  mapping,
  loops,
  searching,
  editing,
  sorting,
  extendedSequences,
];
