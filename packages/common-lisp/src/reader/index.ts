import type { Section } from "../support/section.ts";
import { readFunctions } from "./read.ts";
import { readtables } from "./readtables.ts";
import { standardSyntax } from "./standard-syntax.ts";
import { variables } from "./variables.ts";

export const readerChapter: readonly Section[] = [variables, readFunctions, readtables, standardSyntax];
