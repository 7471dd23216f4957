import type { Section } from "../support/section.ts";
import { matchData } from "./match-data.ts";
import { regexpOpt } from "./regexp-opt.ts";
import { replacing } from "./replace.ts";

export const regexpsChapter: readonly Section[] = [matchData, regexpOpt, replacing];
