// Emacs's `equal`, which unlike Common Lisp's looks inside vectors and records.
import {
  BitVector,
  Cons,
  checkpoint,
  eql,
  GeneralVector,
  LispSymbol,
  SimpleString,
  type Value,
} from "@situ-lisp/reader/internal";
import { equal as equalAtoms, equalHash, type HashTest, standardTest } from "@situ-lisp/runtime/internal";
import { LispRecord, OpaqueObject } from "./objects.ts";

function hasItems(value: Value): value is GeneralVector | LispRecord {
  return value instanceof GeneralVector || value instanceof LispRecord;
}

export function equal(a: Value, b: Value): boolean {
  for (; a !== b && a instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!(b instanceof Cons) || (a.car !== b.car && !equal(a.car, b.car))) return false;
  }
  if (a === b) return true;
  if (typeof a !== "object" || a instanceof LispSymbol) return false;
  if (a instanceof SimpleString || a instanceof BitVector) return equalAtoms(a, b);
  if (!(hasItems(a) && hasItems(b))) return a instanceof OpaqueObject ? (a.equals?.(b) ?? false) : eql(a, b);
  const others = b.items;
  return (
    a.constructor === b.constructor &&
    a.items.length === others.length &&
    a.items.every((item: Value, index: number) => equal(item, others[index]))
  );
}

/** Hashing stops at this depth and after this many elements, so it ends on a circular key. */
const hashedDepth = 3;
const hashedElements = 7;

/** The same for values that are `equal`. */
export function structuralHash(value: Value, depth: number = hashedDepth): number {
  if (!(value instanceof Cons || hasItems(value))) return equalHash(value);
  let hash = 1;
  const add = (part: Value): void => {
    hash = (Math.imul(hash, 31) + structuralHash(part, depth - 1)) | 0;
  };
  if (depth === 0) return hash;
  if (hasItems(value)) value.items.slice(0, hashedElements).forEach(add);
  else {
    let tail: Value = value;
    for (let count = 0; tail instanceof Cons && count < hashedElements; tail = tail.cdr, count++) add(tail.car);
    if (!(tail instanceof Cons)) add(tail);
  }
  return hash;
}

/** The built-in hash-table test of this name, if there is one. */
export function tableTest(name: string): HashTest | undefined {
  if (name === "eq" || name === "eql") return standardTest(name);
  return name === "equal" ? equalTest() : undefined;
}

export function equalTest(): HashTest {
  const atoms = standardTest("equal");
  const isCompound = (key: Value): boolean => key instanceof Cons || key instanceof OpaqueObject || hasItems(key);
  return {
    name: "equal",
    same: equal,
    hash: (key: Value) => (isCompound(key) ? structuralHash(key) : atoms.hash(key)),
  };
}
