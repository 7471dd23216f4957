import { eql, isNumber, isString, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  activeCount,
  BitVector,
  bitElements,
  Character,
  Cons,
  checkpoint,
  holdsCharacters,
  IntegerVector,
  LispArray,
  LispObject,
  LispSymbol,
  leadingCodes,
  SimpleString,
  sameCodes,
  startAlike,
  stringCodes,
  upcase,
} from "@situ-lisp/reader/internal";
import { numbersEqual } from "../numbers/arithmetic.ts";
import { HashTable } from "./hash-table.ts";
import { Structure } from "./structures.ts";

/** A built-in object, such as a pathname, that is `equal` to any other with the same key. */
export interface KeyedObject extends LispObject {
  equalityKey(): string;
}

export function hasEqualityKey(value: Value): value is KeyedObject {
  return value instanceof LispObject && "equalityKey" in value;
}

/** `equal` looks inside strings and bit vectors, and no other arrays. */
export function isComparedByElements(array: LispArray): boolean {
  return array.rank === 1 && (array.elementType === bitElements || holdsCharacters(array.elementType));
}

function sameElements(
  a: LispArray | Structure,
  b: LispArray | Structure,
  count: number,
  same: (a: Value, b: Value) => boolean,
): boolean {
  checkpoint(count);
  for (let index = 0; index < count; index++) if (!same(a.get(index), b.get(index))) return false;
  return true;
}

function sameStrings(a: LispArray, b: LispArray, ignoresCase: boolean): boolean {
  const { length } = a;
  if (length !== b.length) return false;
  checkpoint(length);
  const left = stringCodes(a.storage);
  const right = stringCodes(b.storage);
  for (let from = a.storageOffset, to = b.storageOffset, end = from + length; from < end; from++, to++)
    if (left[from] !== right[to] && !(ignoresCase && upcase(left[from]) === upcase(right[to]))) return false;
  return true;
}

function sameIntegers({ integers: left }: IntegerVector, { integers: right }: IntegerVector): boolean {
  if (left.length !== right.length) return false;
  checkpoint(left.length);
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

function sameArrays(a: LispArray, b: LispArray): boolean {
  if (isString(a) && isString(b)) return sameStrings(a, b, true);
  if (a instanceof IntegerVector && b instanceof IntegerVector) return sameIntegers(a, b);
  return sameShape(a, b) && sameElements(a, b, a.length, equalp);
}

function sameKeys(a: Value, b: Value): boolean {
  return hasEqualityKey(a) && hasEqualityKey(b) && a.equalityKey() === b.equalityKey();
}

export function equal(a: Value, b: Value): boolean {
  for (; a !== b && a instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!(b instanceof Cons) || (a.car !== b.car && !equal(a.car, b.car))) return false;
  }
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a instanceof LispSymbol) return false;
  if (a instanceof SimpleString) {
    if (b instanceof SimpleString) return sameCodes(stringCodes(a), stringCodes(b));
    if (!(b instanceof ArrayHeader)) return false;
  }
  return equalOthers(a, b);
}

function equalOthers(a: Value, b: Value): boolean {
  if (a instanceof Character) return false;
  const left = leadingCodes(a);
  const right = left && leadingCodes(b);
  if (left && right) {
    const length = activeCount(a, left);
    return length === activeCount(b, right) && startAlike(left, right, length);
  }
  if (a instanceof BitVector && b instanceof BitVector) return a.length === b.length && sameCodes(a.words, b.words);
  if (!(a instanceof LispArray && b instanceof LispArray)) return eql(a, b) || sameKeys(a, b);
  if (isString(a) && isString(b)) return sameStrings(a, b, false);
  if (!(isComparedByElements(a) && a.typeName === b.typeName)) return false;
  return a.length === b.length && sameElements(a, b, a.length, eql);
}

function sameShape(a: LispArray, b: LispArray): boolean {
  return a.rank === b.rank && (a.rank === 1 ? a.length === b.length : sameCodes(a.dimensions, b.dimensions));
}

function sameEntries(a: HashTable, b: HashTable): boolean {
  if (a.test.name !== b.test.name || a.test.designator !== b.test.designator || a.count !== b.count) return false;
  for (let entry = a.nextEntry(0); entry >= 0; entry = a.nextEntry(entry + 1)) {
    checkpoint();
    const other = b.get(a.keyAt(entry));
    if (other === undefined || !equalp(a.valueAt(entry), other)) return false;
  }
  return true;
}

export function equalp(a: Value, b: Value): boolean {
  for (; a !== b && a instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!(b instanceof Cons && equalp(a.car, b.car))) return false;
  }
  if (a === b) return true;
  if (a instanceof LispSymbol) return false;
  if (a instanceof Character) return b instanceof Character && upcase(a.code) === upcase(b.code);
  if (a instanceof LispArray) return b instanceof LispArray && sameArrays(a, b);
  if (isNumber(a)) return isNumber(b) && numbersEqual(a, b);
  if (a instanceof Structure)
    return b instanceof Structure && a.layout === b.layout && sameElements(a, b, a.layout.slotCount, equalp);
  return a instanceof HashTable ? b instanceof HashTable && sameEntries(a, b) : sameKeys(a, b);
}
