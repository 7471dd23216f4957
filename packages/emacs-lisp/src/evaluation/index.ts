import type { Section } from "../support/section.ts";
import { functions } from "./functions.ts";
import { macroFunctions } from "./macros.ts";

export const evaluationChapter: readonly Section[] = [functions, macroFunctions];
