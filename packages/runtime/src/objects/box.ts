import type { Value } from "@situ-lisp/reader";
import { inherit, LispObject } from "@situ-lisp/reader/internal";

/** Holds a variable that is both assigned and captured. Lisp code never sees one. */
export class Box {
  constructor(public value: Value) {}

  get typeName(): string {
    return "%box";
  }
}

export interface Box extends LispObject {}
inherit(Box, LispObject);
