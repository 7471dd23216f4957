import type { Section } from "../support/section.ts";
import { formatting } from "./format/format.ts";
import { prettyOperators } from "./pretty/operators.ts";
import { printObject } from "./print-object.ts";
import { variables } from "./variables.ts";
import { writing } from "./writing.ts";

export const printerChapter: readonly Section[] = [variables, writing, printObject, prettyOperators, formatting];
