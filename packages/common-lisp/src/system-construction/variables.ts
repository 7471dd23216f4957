import { lisp, NIL } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const variables = new Section();

variables.defineVariable("*features*", () => {
  return lisp`(:situ :common-lisp :ansi-cl :ieee-floating-point :unicode :package-local-nicknames)`;
});

for (const name of [
  "*compile-file-pathname*",
  "*compile-file-truename*",
  "*compile-print*",
  "*compile-verbose*",
  "*load-pathname*",
  "*load-truename*",
  "*load-print*",
  "*load-verbose*",
  "*modules*",
]) {
  variables.defineVariable(name, () => NIL);
}
