import { keyword, listOf, NIL } from "@situ-lisp/reader";
import { Section } from "../support/section.ts";

export const variables = new Section();

export const standardFeatures: readonly string[] =
  "SITU COMMON-LISP ANSI-CL IEEE-FLOATING-POINT UNICODE PACKAGE-LOCAL-NICKNAMES".split(" ");

/** The names that SBCL has for an operating system, and those that portability layers add. */
function systemFeatures(system: string | undefined): string[] {
  if (system === undefined) return [];
  if (system === "win32") return ["WIN32", "WINDOWS"];
  return ["UNIX", system.toUpperCase(), ...(/^darwin$|bsd$/.test(system) ? ["BSD"] : [])];
}

variables.defineVariable("*features*", ({ host }) =>
  listOf([...standardFeatures, ...systemFeatures(host.operatingSystem)].map(keyword)),
);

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
