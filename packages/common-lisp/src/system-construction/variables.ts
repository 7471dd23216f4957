import { keyword, listOf, NIL } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const variables = new Section();

export const standardFeatures: readonly string[] =
  "SITU COMMON-LISP ANSI-CL IEEE-FLOATING-POINT UNICODE PACKAGE-LOCAL-NICKNAMES".split(" ");

variables.defineVariable("*features*", () => listOf(standardFeatures.map(keyword)));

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
