import type { Section } from "../support/section.ts";
import { formatting } from "./format/format.ts";
import { variables } from "./variables.ts";
import { writing } from "./writing.ts";

export const printerChapter: readonly Section[] = [variables, writing, formatting];
