// Objects that a compiled file makes by running code: load-time values, and those with load forms (CLHS 3.2.4.4).
import type { Value } from "@situ-lisp/reader";
import { Cons, generalElements, LispArray, LispObject, Package } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";

export interface LoadForms {
  readonly creation: Code;
  readonly initialization: Code | undefined;
}

function needsLoadForms(value: Value): boolean {
  if (typeof value === "function") return true;
  return value instanceof LispObject && !(value instanceof LispArray || value instanceof Package);
}

export function constantsOf(code: Code): Value[] {
  return [
    ...(code.name === undefined ? [] : [code.name]),
    ...(code.signature.keys ?? []),
    ...code.constants,
    ...code.children.flatMap(constantsOf),
  ];
}

/** The objects that must exist before an object is whole, or, if it has load forms, before it can be created. */
export function partsOf(value: Value, loadForms: (object: Value) => LoadForms): Value[] {
  if (value instanceof Cons) return [value.car, value.cdr];
  if (value instanceof LispArray && value.elementType === generalElements) {
    return Array.from({ length: value.length }, (_, index: number) => value.get(index));
  }
  return needsLoadForms(value) ? constantsOf(loadForms(value).creation) : [];
}
