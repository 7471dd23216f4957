import type { Section } from "../support/section.ts";
import { clLists } from "./lists.ts";
import { clMapping } from "./mapping.ts";
import { clNumbers } from "./numbers.ts";
import { clSequences } from "./sequences.ts";

export const clFunctionsChapter: readonly Section[] = [clLists, clMapping, clNumbers, clSequences];
