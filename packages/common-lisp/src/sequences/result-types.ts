// What a result type specifier asks for, and the functions that do little else than obey one.

import { lisp, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  type Codes,
  characterElements,
  type ElementType,
  elementTypes,
  errorOf,
  generalElements,
  holdsCharacters,
  joinCodes,
  LispSymbol,
  ListBuilder,
  plainArrayLimit,
  SimpleString,
  type SimpleVector,
  simpleError,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asSize } from "../arrays/access.ts";
import { allocateVector, vectorOf } from "../arrays/storage.ts";
import { filledList } from "../conses/lists.ts";
import { findClass } from "../objects/classes.ts";
import { Section } from "../support/section.ts";
import { isInhabited } from "../types/algebra.ts";
import { type ParsedType, parseType, type SequenceDemand, type SequenceKind } from "../types/cache.ts";
import { subtypep } from "../types/subtypep.ts";
import { intersection } from "../types/type-tree.ts";
import { typep } from "../types/typep.ts";
import { extendedElements, unviewed } from "./extended-sequences.ts";
import { type Span, spanOf, VectorSpan } from "./span.ts";

export const resultTypes = new Section();

const STRING = symbol("string");
const LIST = symbol("list");
const VECTOR = symbol("vector");

const anyString: SequenceDemand = { kind: characterElements, needsCheck: false };
const anyList: SequenceDemand = { kind: "list", needsCheck: false };
const anyVector: SequenceDemand = { kind: generalElements, needsCheck: false };

function isSubtype(image: Image, specifier: Value, supertype: string): boolean {
  return subtypep(image, specifier, symbol(supertype))[0];
}

resultTypes.defineFunction(
  "%result-type-p",
  "specifier",
  (image, specifier) => isSubtype(image, specifier, "list") || isSubtype(image, specifier, "vector"),
);

/** The element types that vectors of a type can have. Nothing if it is not a type of vectors. */
function possibleElements(image: Image, specifier: Value): readonly ElementType[] | undefined {
  const { type } = parseType(image, specifier);
  if (type.kind === "array") return type.dimensions?.length === 1 ? type.elements : undefined;
  if (!isSubtype(image, specifier, "vector")) return undefined;
  return elementTypes.filter((elements: ElementType) =>
    isInhabited(
      image,
      intersection(type, { kind: "array", simpleOnly: false, elements: [elements], dimensions: undefined }),
      "possibly",
    ),
  );
}

function demandOf(image: Image, specifier: Value): SequenceDemand {
  if (specifier === STRING) return anyString;
  if (specifier === LIST) return anyList;
  return specifier === VECTOR ? anyVector : parsedDemand(image, parseType(image, specifier));
}

function parsedDemand(image: Image, parsed: ParsedType): SequenceDemand {
  if (parsed.demand !== undefined) return parsed.demand;
  const { type, specifier } = parsed;
  const kind = findKind(image, specifier);
  const demand = { kind, needsCheck: type.kind !== "array" || type.dimensions?.[0] !== undefined || kind === "list" };
  if (parsed.isFixed) parsed.demand = demand;
  return demand;
}

function findKind(image: Image, specifier: Value): SequenceKind {
  const possible = possibleElements(image, specifier);
  if (possible === undefined || possible.length === 0) {
    if (isSubtype(image, specifier, "list")) return "list";
    const extended = extendedElements(image, specifier instanceof LispSymbol ? findClass(image, specifier) : undefined);
    if (extended !== undefined) return extended;
    const slots = { datum: specifier, "expected-type": lisp`(satisfies %result-type-p)` };
    throw errorOf(
      "type-error",
      slots,
    )`${specifier} cannot be the type of a new sequence, because it is not a subtype of LIST or of VECTOR.`;
  }
  if (possible.length === 1) return possible[0];
  if (possible.length === elementTypes.length) return generalElements;
  if (possible.every(holdsCharacters)) return possible[possible.length - 1];
  throw simpleError`${specifier} does not settle the element type of a new vector.`;
}

function checked(image: Image, result: Value, specifier: Value): Value {
  if (typep(image, unviewed(result), specifier)) return unviewed(result);
  const slots = { datum: result, "expected-type": specifier };
  throw errorOf(
    "type-error",
    slots,
  )`The result, whose length is ${spanOf(result).length}, is not of type ${specifier}.`;
}

/** A fresh sequence of a type. It may keep the array. */
export function sequenceOfType(image: Image, specifier: Value, elements: Value[]): Value {
  const { kind, needsCheck } = demandOf(image, specifier);
  const result = kind === "list" ? listOf(elements) : vectorOf(kind, elements);
  return needsCheck ? checked(image, result, specifier) : result;
}

function joinAsList(spans: readonly Span[]): Value {
  const list = new ListBuilder();
  for (const span of spans) span.addTo(list);
  return list.finish();
}

function joinAsVector(type: ElementType, spans: readonly Span[]): SimpleVector {
  let size = 0;
  for (const span of spans) size += span.length;
  const vector = allocateVector(type, size);
  let index = 0;
  for (const span of spans) index = span.copyTo(vector, index);
  return vector;
}

/** The commonest join, which needs no spans. Nothing unless all the sequences are simple strings. */
function joinStrings(sequences: readonly Value[]): SimpleString | undefined {
  const parts = new Array<Codes>(sequences.length);
  let size = 0;
  for (let index = 0; index < sequences.length; index++) {
    const string = sequences[index];
    if (!(string instanceof SimpleString)) return undefined;
    parts[index] = stringCodes(string);
    size += string.length;
  }
  return size <= plainArrayLimit ? new SimpleString(joinCodes(parts)) : undefined;
}

function copyAsVector(type: ElementType, span: Span): Value {
  if (span instanceof VectorSpan && span.storage.elementType === type) return span.copy();
  const vector = allocateVector(type, span.length);
  span.copyTo(vector, 0);
  return vector;
}

/** A fresh sequence of a type, with the elements of one sequence. */
export function convertSequence(image: Image, specifier: Value, sequence: Value): Value {
  const span = spanOf(sequence);
  const { kind, needsCheck } = demandOf(image, specifier);
  const result = kind === "list" ? joinAsList([span]) : copyAsVector(kind, span);
  return needsCheck ? checked(image, result, specifier) : result;
}

resultTypes.defineFunction("concatenate", "result-type &rest sequences", (image, type, sequences) => {
  const string = type === STRING ? joinStrings(sequences) : undefined;
  if (string !== undefined) return string;
  const spans = sequences.map((sequence: Value) => spanOf(sequence));
  const { kind, needsCheck } = demandOf(image, type);
  const result = kind === "list" ? joinAsList(spans) : joinAsVector(kind, spans);
  return needsCheck ? checked(image, result, type) : result;
});

// The first release had this name, so it stays.
resultTypes.defineFunction("%coerce-sequence", "sequence result-type", (image, sequence, type) => {
  return convertSequence(image, type, sequence);
});

resultTypes.defineFunction(
  "make-sequence",
  "result-type size &key initial-element",
  (image, type, size, { initialElement }) => {
    const { kind, needsCheck } = demandOf(image, type);
    const length = asSize(size);
    const result =
      kind === "list" ? filledList(length, initialElement ?? NIL) : allocateVector(kind, length, initialElement);
    return needsCheck ? checked(image, result, type) : result;
  },
);
