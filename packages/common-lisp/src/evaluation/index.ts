import type { Section } from "../support/section.ts";
import { backquote } from "./backquote.ts";
import { destructuring } from "./destructuring.ts";
import { environmentAccess } from "./environment-access.ts";
import { evaluationFunctions } from "./functions.ts";
import { fullExpansion } from "./macroexpand-all.ts";
import { macroDefinitions } from "./macros.ts";
import { openCoding } from "./open-coding.ts";
import { proclamations } from "./proclamations.ts";

export const evaluationChapter: readonly Section[] = [
  evaluationFunctions,
  macroDefinitions,
  destructuring,
  backquote,
  proclamations,
  environmentAccess,
  fullExpansion,
  openCoding,
];
