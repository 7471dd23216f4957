// Equality, truth and types.

import { eql, isInteger, NIL, type Value } from "@situ-lisp/reader";
import {
  BitVector,
  Cons,
  DoubleFloat,
  GeneralVector,
  LispObject,
  LispSymbol,
  SimpleString,
} from "@situ-lisp/reader/internal";
import { codeOf } from "@situ-lisp/runtime/internal";
import { equal, equalIncludingProperties } from "../support/equality.ts";
import { LispRecord } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const identity = new Section();

identity.defineFunction("eq", "a b", (_, a, b) => a === b);
identity.defineFunction("eql", "a b", (_, a, b) => eql(a, b));
identity.defineFunction("equal", "a b", (_, a, b) => equal(a, b));
identity.defineFunction("equal-including-properties", "a b", (_, a, b) => equalIncludingProperties(a, b));
identity.defineFunction("null", "object", (_, object) => object === NIL);
identity.defineAlias("not", "null");
identity.defineFunction("xor", "a b", (_, a, b) => (a === NIL ? b : b === NIL ? a : NIL));

function typeName(value: Value): string {
  if (isInteger(value)) return "integer";
  if (typeof value === "function") return codeOf(value) === undefined ? "subr" : "compiled-function";
  if (value instanceof DoubleFloat) return "float";
  if (value instanceof LispSymbol) return "symbol";
  if (value instanceof Cons) return "cons";
  if (value instanceof SimpleString) return "string";
  if (value instanceof BitVector) return "bool-vector";
  return value instanceof LispObject && !(value instanceof GeneralVector) ? value.typeName : "vector";
}

identity.defineFunction("type-of", "object", (_, object) => {
  if (!(object instanceof LispRecord)) return el(typeName(object));
  const [type] = object.items;
  return type instanceof LispRecord && type.items.length > 1 ? type.items[1] : type;
});
