import type { Section } from "../support/section.ts";
import { advice } from "./advice.ts";
import { commands } from "./commands.ts";
import { functionSources } from "./function-sources.ts";
import { functions } from "./functions.ts";
import { lateDeclarations } from "./late-declarations.ts";
import { lateForms } from "./late-forms.ts";
import { macroFunctions } from "./macros.ts";
import { openCoding } from "./open-coding.ts";

export const evaluationChapter: readonly Section[] = [
  functions,
  macroFunctions,
  lateForms,
  lateDeclarations,
  openCoding,
  functionSources,
  advice,
  commands,
];
