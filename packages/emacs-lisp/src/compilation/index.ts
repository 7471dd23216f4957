import type { Section } from "../support/section.ts";
import { byteCompilation } from "./byte-compile.ts";
import { compilerMacroDefinitions } from "./compiler-macros.ts";
import { inlining } from "./inlining.ts";
import { literals } from "./literals.ts";
import { notes } from "./notes.ts";
import { obsolescence } from "./obsolescence.ts";

export const compilationChapter: readonly Section[] = [
  byteCompilation,
  notes,
  inlining,
  literals,
  obsolescence,
  compilerMacroDefinitions,
];
