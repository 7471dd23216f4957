import { NIL, symbol, T } from "@situ-lisp/reader";
import { Section } from "../support/section.ts";

export const variables = new Section();

for (const name of ["array", "escape", "gensym", "pretty"]) variables.defineVariable(`*print-${name}*`, () => T);
for (const name of ["circle", "length", "level", "lines", "miser-width", "radix", "readably", "right-margin"]) {
  variables.defineVariable(`*print-${name}*`, () => NIL);
}
variables.defineVariable("*print-base*", () => 10);
variables.defineVariable("*print-case*", () => symbol(":upcase"));
