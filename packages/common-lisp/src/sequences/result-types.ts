// What a result type specifier asks for, and the functions that do little else than obey one.

import { lisp, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  bitElements,
  characterElements,
  type ElementType,
  elementTypes,
  errorOf,
  generalElements,
  holdsCharacters,
  LispSymbol,
  ListBuilder,
  type SimpleVector,
  simpleError,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asSize } from "../arrays/access.ts";
import { allocateVector, vectorOf } from "../arrays/storage.ts";
import { findClass } from "../objects/classes.ts";
import { Section } from "../support/section.ts";
import { isInhabited } from "../types/algebra.ts";
import { parseType } from "../types/cache.ts";
import { subtypep } from "../types/subtypep.ts";
import { intersection } from "../types/type-tree.ts";
import { typep } from "../types/typep.ts";
import { extendedElements, unviewed } from "./extended-sequences.ts";
import { type Span, spanOf, VectorSpan } from "./span.ts";

export const resultTypes = new Section();

/** A list, or a simple vector of this element type. */
type Representation = "list" | ElementType;

const STRING = symbol("string");

/** Any sequence of the representation is of these types, so a result needs no check. */
const commonTypes = new Map<Value, Representation>([
  [symbol("list"), "list"],
  [symbol("vector"), generalElements],
  [symbol("simple-vector"), generalElements],
  [symbol("string"), characterElements],
  [symbol("simple-string"), characterElements],
  [symbol("bit-vector"), bitElements],
]);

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

function representationOf(image: Image, specifier: Value): Representation {
  if (specifier === STRING) return characterElements;
  return commonTypes.get(specifier) ?? parseRepresentation(image, specifier);
}

function parseRepresentation(image: Image, specifier: Value): Representation {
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
  if (specifier === STRING || commonTypes.has(specifier)) return result;
  if (typep(image, unviewed(result), specifier)) return unviewed(result);
  const slots = { datum: result, "expected-type": specifier };
  throw errorOf(
    "type-error",
    slots,
  )`The result, whose length is ${spanOf(result).length}, is not of type ${specifier}.`;
}

/** A fresh sequence of a type. It may keep the array. */
export function sequenceOfType(image: Image, specifier: Value, elements: Value[]): Value {
  const representation = representationOf(image, specifier);
  return checked(image, representation === "list" ? listOf(elements) : vectorOf(representation, elements), specifier);
}

function joinAsList(spans: readonly Span[]): Value {
  const list = new ListBuilder();
  for (const span of spans) {
    const cursor = span.cursor();
    for (let count = span.length; count > 0; count--) list.add(cursor.next() ?? NIL);
  }
  return list.finish();
}

function joinAsVector(type: ElementType, spans: readonly Span[]): SimpleVector {
  let size = 0;
  for (const span of spans) size += span.length;
  const vector = allocateVector(type, size);
  let index = 0;
  for (const span of spans) {
    if (span instanceof VectorSpan) {
      vector.copyFrom(span.storage, span.from, index, span.length);
      index += span.length;
    } else {
      const cursor = span.cursor();
      for (let element = cursor.next(); element !== undefined; element = cursor.next()) vector.set(index++, element);
    }
  }
  return vector;
}

/** A fresh sequence of a type, with the elements of the spans. */
export function concatenate(image: Image, specifier: Value, spans: readonly Span[]): Value {
  const representation = representationOf(image, specifier);
  return checked(image, representation === "list" ? joinAsList(spans) : joinAsVector(representation, spans), specifier);
}

resultTypes.defineFunction("concatenate", "result-type &rest sequences", (image, type, sequences) => {
  return concatenate(
    image,
    type,
    sequences.map((sequence: Value) => spanOf(sequence)),
  );
});

// The first release had this name, so it stays.
resultTypes.defineFunction("%coerce-sequence", "sequence result-type", (image, sequence, type) => {
  return concatenate(image, type, [spanOf(sequence)]);
});

resultTypes.defineFunction(
  "make-sequence",
  "result-type size &key initial-element",
  (image, type, size, { initialElement }) => {
    const representation = representationOf(image, type);
    const length = asSize(size);
    if (representation !== "list") return checked(image, allocateVector(representation, length, initialElement), type);
    return checked(
      image,
      listOf(spanOf(allocateVector(generalElements, length, initialElement ?? NIL)).elements()),
      type,
    );
  },
);
