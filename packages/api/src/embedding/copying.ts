// Copies of data in either direction. A container is made empty and filled later, which keeps sharing and cycles,
// and needs no stack however deeply the data nests.
import {
  Character,
  Cons,
  IntegerVector,
  isString,
  LispArray,
  LispSymbol,
  listOf,
  measureList,
  NIL,
  octetElements,
  stringText,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import { HashTable, makeHashTable } from "@situ-lisp/runtime/internal";

class Copier<From, To> {
  private readonly copies = new Map<From, To>();
  private readonly unfilled: (() => void)[] = [];

  constructor(private readonly start: (original: From, copier: Copier<From, To>) => To) {}

  part(original: From): To {
    return this.copies.get(original) ?? this.start(original, this);
  }

  container(original: From, empty: To, fill: () => void): To {
    this.copies.set(original, empty);
    this.unfilled.push(fill);
    return empty;
  }

  whole(original: From): To {
    const copy = this.part(original);
    for (const fill of this.unfilled) fill();
    return copy;
  }
}

/** A plain object's prototype is the end of its chain, in whichever realm it was made. */
function isPlainObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Arrays become lists. With `deeply`, objects and maps become hash tables, and bytes vectors of octets. */
export function copyIntoLisp(
  data: unknown,
  deeply: boolean,
  convert: (atom: unknown) => Value,
  makeTable: () => HashTable = () => makeHashTable("equal"),
): Value {
  return new Copier((original: unknown, copier: Copier<unknown, Value>): Value => {
    if (Array.isArray(original)) {
      const made = listOf(Array.from(original, () => NIL));
      return copier.container(original, made, (): void => {
        let index = 0;
        for (let cell: Value = made; cell instanceof Cons; cell = cell.cdr) cell.car = copier.part(original[index++]);
      });
    }
    if (!deeply) return convert(original);
    if (original instanceof Uint8Array) return new IntegerVector(Uint8Array.from(original), octetElements);
    if (!(original instanceof Map || isPlainObject(original))) return convert(original);
    const table = makeTable();
    return copier.container(original, table, (): void => {
      // A key must be whole before it is hashed.
      for (const [key, value] of original instanceof Map ? original : Object.entries(original))
        table.set(copyIntoLisp(key, false, convert), copier.part(value));
    });
  }).whole(data);
}

function copyTable(table: HashTable, copier: Copier<Value, unknown>): unknown {
  const entries: [Value, Value][] = [];
  table.forEach((key: Value, value: Value) => {
    entries.push([key, value]);
  });
  if (!entries.every(([key]) => isString(key))) {
    const map = new Map<unknown, unknown>();
    return copier.container(table, map, (): void => {
      for (const [key, value] of entries) map.set(copier.part(key), copier.part(value));
    });
  }
  const object = {};
  return copier.container(table, object, (): void => {
    // Assignment would take the key "__proto__" for the prototype.
    const ordinary = { writable: true, enumerable: true, configurable: true };
    for (const [key, value] of entries)
      Object.defineProperty(object, stringText(key), { ...ordinary, value: copier.part(value) });
  });
}

/** A dotted list's last cdr is its last element. A circular list has no end, so it stays a handle. */
function elementsOf(value: Value): Value[] | undefined {
  if (value instanceof LispArray && value.rank === 1 && !isString(value))
    return Array.from({ length: value.length }, (_, index: number) => value.get(index));
  if (!(value instanceof Cons) || measureList(value) === undefined) return undefined;
  const elements: Value[] = [];
  let tail: Value = value;
  for (; tail instanceof Cons; tail = tail.cdr) elements.push(tail.car);
  if (tail !== NIL) elements.push(tail);
  return elements;
}

export function copyOutOfLisp(data: Value, convert: (atom: Value) => unknown): unknown {
  return new Copier((original: Value, copier: Copier<Value, unknown>): unknown => {
    if (original instanceof LispSymbol && original !== NIL && original !== T) return original.name;
    if (original instanceof Character) return String.fromCodePoint(original.code);
    if (original instanceof HashTable) return copyTable(original, copier);
    const elements = elementsOf(original);
    if (elements === undefined) return convert(original);
    if (original instanceof LispArray && original.elementType === octetElements)
      return Uint8Array.from(elements, Number);
    const array: unknown[] = [];
    return copier.container(original, array, (): void => {
      for (const element of elements) array.push(copier.part(element));
    });
  }).whole(data);
}
