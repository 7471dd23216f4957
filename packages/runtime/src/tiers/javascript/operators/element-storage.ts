// How each kind of simple vector keeps its elements: see reader/src/data/arrays.ts.
//
// Reading a JavaScript array outside its bounds, or by something other than a number, gives undefined. No element is
// undefined, so one test covers the index's type and both bounds.
import {
  doubleElements,
  type ElementType,
  holdsCharacters,
  integerElementTypes,
  singleElements,
  wordElementTypes,
} from "@situ-lisp/reader/internal";
import { anyType, characterType, doubleType, integersIn, singleType, type Type } from "../../../types/lattice.ts";
import { range } from "../../../types/ranges.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import { attempt, type Case } from "../operator.ts";
import type { Representation } from "../representations.ts";
import { type StorageField, storageField } from "../storage-fields.ts";

/** Where an element is, provided that the guard holds and the vector is of the kind that is hoped for. */
export interface ElementAddress {
  readonly guard: Guard;
  readonly vector: string;
  readonly index: string;
  readonly isIndexFixnum: Guard;
  /** Whether the vector is sure to be of that kind. */
  readonly isKnown: boolean;
}

export interface ElementStorage {
  readonly representation: Representation;
  read(address: ElementAddress): Case;
  /** The value has been found to be of the element type. */
  write(address: ElementAddress, value: Input): Case;
}

function plainStorage(field: string, representation: Representation, stored: (value: Input) => string): ElementStorage {
  const elements = ({ vector }: ElementAddress): string => `${vector}.${field}`;
  const at = ({ index, isKnown }: ElementAddress): string => `${isKnown ? "" : "?."}[${index}]`;
  return {
    representation,
    read: (address) => attempt(address.guard, `${elements(address)}${at(address)}`),
    write: (address, value) => [
      all(address.guard, `(t = ${elements(address)})${at(address)} !== undefined`),
      `(t[${address.index}] = ${stored(value)})`,
    ],
  };
}

/** For a vector whose length is a field of its own. */
function isInside({ guard, vector, index, isIndexFixnum, isKnown }: ElementAddress, field: string): Guard {
  return all(
    guard,
    isKnown || `${vector}.${field} !== undefined`,
    isIndexFixnum,
    `(t = ${index}) >= 0 && t < ${vector}.length`,
  );
}

const generalStorage = plainStorage("items", "tagged", (value) => value.tagged);
const integerStorage = plainStorage("integers", "tagged", (value) => value.tagged);
const floatStorage = plainStorage("floats", "float", (value) => value.float);
const codeStorage = plainStorage("codes", "character", (value) => value.code);

const characterStorage: ElementStorage = {
  ...codeStorage,
  write(address, value) {
    const [guard, code] = codeStorage.write(address, value);
    return [all(guard, `${value.code} < ${address.vector}.limit`), code];
  },
};

const bitStorage: ElementStorage = {
  representation: "int32",
  read: (address) => [isInside(address, "words"), `((${address.vector}.words[t >>> 5] >>> t) & 1)`],
  write: (address, value) => [
    isInside(address, "words"),
    `(u = ${address.vector}.words, u[t >>> 5] = (u[t >>> 5] & ~(1 << t)) | (${value.tagged} << t))`,
  ],
};

const wordStorage: ElementStorage = {
  representation: "pair",
  read: (address) => [
    isInside(address, "halves"),
    `${address.vector}.halves[2 * t]`,
    `${address.vector}.halves[2 * t + 1]`,
  ],
  write: (address, value) => [
    isInside(address, "halves"),
    `(u = ${address.vector}.halves, u[2 * t] = ${value.low}, u[2 * t + 1] = ${value.high})`,
  ],
};

const integralTypes = [...integerElementTypes, ...wordElementTypes];

const storages: Readonly<Record<StorageField, ElementStorage>> = {
  items: generalStorage,
  words: bitStorage,
  floats: floatStorage,
  codes: characterStorage,
  halves: wordStorage,
  integers: integerStorage,
};

export function storageOf(elements: ElementType): ElementStorage {
  return storages[storageField(elements)];
}

export function typeOfElements(elements: ElementType): Type {
  const integers = integralTypes.find((each) => each === elements);
  if (integers !== undefined) return integersIn(range(integers.lowest, integers.highest));
  if (holdsCharacters(elements)) return characterType;
  return elements === doubleElements ? doubleType : elements === singleElements ? singleType : anyType;
}
