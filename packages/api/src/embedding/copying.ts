// Copies of data in either direction. A container is made empty and filled later, which keeps sharing and cycles,
// and needs no stack however deeply the data nests.
import { isString, listOf, NIL, stringText, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  GeneralVector,
  IntegerVector,
  LispArray,
  LispSymbol,
  measureList,
  octetElements,
} from "@situ-lisp/reader/internal";
import { HashTable, makeHashTable } from "@situ-lisp/runtime/internal";
import { isPlainObject, putProperty } from "./plain-data.ts";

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

/**
 * "arrays" makes lists of arrays, and copies nothing else. The others also make hash tables of objects and maps, and
 * vectors of octets of bytes. They are named for what an array becomes.
 */
export type Copying = "arrays" | "lists" | "vectors";

export function copyIntoLisp(
  data: unknown,
  copying: Copying,
  convert: (atom: unknown) => Value,
  makeTable: () => HashTable = () => makeHashTable("equal"),
): Value {
  return new Copier((original: unknown, copier: Copier<unknown, Value>): Value => {
    if (Array.isArray(original) && copying === "vectors") {
      const items = Array.from(original, (): Value => NIL);
      return copier.container(original, new GeneralVector(items), (): void => {
        for (let index = 0; index < items.length; index++) items[index] = copier.part(original[index]);
      });
    }
    if (Array.isArray(original)) {
      const made = listOf(Array.from(original, () => NIL));
      return copier.container(original, made, (): void => {
        let index = 0;
        for (let cell: Value = made; cell instanceof Cons; cell = cell.cdr) cell.car = copier.part(original[index++]);
      });
    }
    if (copying === "arrays") return convert(original);
    if (original instanceof Uint8Array) return new IntegerVector(Uint8Array.from(original), octetElements);
    if (!(original instanceof Map || isPlainObject(original))) return convert(original);
    const table = makeTable();
    return copier.container(original, table, (): void => {
      // A key must be whole before it is hashed.
      for (const [key, value] of original instanceof Map ? original : Object.entries(original))
        table.set(copyIntoLisp(key, "arrays", convert), copier.part(value));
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
    for (const [key, value] of entries) putProperty(object, stringText(key), copier.part(value));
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

/** The symbols among `constants` are converted, and not named. */
export function copyOutOfLisp(
  data: Value,
  convert: (atom: Value) => unknown,
  constants: ReadonlyMap<Value, unknown>,
): unknown {
  return new Copier((original: Value, copier: Copier<Value, unknown>): unknown => {
    if (original instanceof LispSymbol && !constants.has(original)) return original.name;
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
