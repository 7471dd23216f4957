import type { Value } from "@situ-lisp/reader";
import { LispObject } from "@situ-lisp/reader/internal";

/** Holds a variable that is both assigned and captured. Lisp code never sees one. */
export class Box extends LispObject {
  constructor(public value: Value) {
    super();
  }

  get typeName(): string {
    return "%box";
  }
}
