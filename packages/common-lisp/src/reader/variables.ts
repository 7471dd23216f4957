import { NIL, symbol, T } from "@situ-lisp/reader";
import { standardReadtable } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const variables = new Section();

variables.defineVariable("*readtable*", standardReadtable);
variables.defineVariable("*read-base*", () => 10);
variables.defineVariable("*read-default-float-format*", () => symbol("single-float"));
variables.defineVariable("*read-eval*", () => T);
variables.defineVariable("*read-suppress*", () => NIL);
