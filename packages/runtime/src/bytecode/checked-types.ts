// The declared types that the `check` instruction tests by itself: those that are cheap to test and that the
// JavaScript tier can make use of. It leaves any other type to the dialect.
import {
  ArrayHeader,
  Character,
  Cons,
  DoubleFloat,
  doubleElements,
  type ElementType,
  elementsForRange,
  generalElements,
  type Integer,
  isInteger,
  isList,
  isProperList,
  isString,
  LispArray,
  LispSymbol,
  listItems,
  makeInteger,
  NIL,
  SimpleString,
  SingleFloat,
  singleElements,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";

export type SimpleTypeName =
  "double-float" | "single-float" | "character" | "cons" | "list" | "symbol" | "function" | "string" | "simple-string";

export type CheckedType =
  | { readonly kind: SimpleTypeName }
  /** Inclusive bounds, which may be infinite. */
  | { readonly kind: "integer"; readonly lowest: Integer; readonly highest: Integer }
  /** A simple array, with its upgraded element type. */
  | { readonly kind: "array"; readonly elements: ElementType; readonly rank: number | undefined };

const simpleTests: Readonly<Record<SimpleTypeName, (value: Value) => boolean>> = {
  "double-float": (value) => value instanceof DoubleFloat,
  "single-float": (value) => value instanceof SingleFloat,
  character: (value) => value instanceof Character,
  cons: (value) => value instanceof Cons,
  list: isList,
  symbol: (value) => value instanceof LispSymbol,
  function: (value) => typeof value === "function",
  string: isString,
  "simple-string": (value) => value instanceof SimpleString,
};

function isSimpleTypeName(name: string): name is SimpleTypeName {
  return Object.hasOwn(simpleTests, name);
}

export function hasCheckedType(value: Value, type: CheckedType): boolean {
  if (type.kind === "integer") return isInteger(value) && value >= type.lowest && value <= type.highest;
  if (type.kind !== "array") return simpleTests[type.kind](value);
  if (!(value instanceof LispArray) || (value instanceof ArrayHeader && !value.isSimple)) return false;
  return value.elementType === type.elements && value.rank === (type.rank ?? value.rank);
}

const ANY = symbol("*");

function integers(lowest: Integer | undefined, highest: Integer | undefined): CheckedType | undefined {
  return lowest === undefined || highest === undefined ? undefined : { kind: "integer", lowest, highest };
}

/** An inclusive bound. `inward` is the step from an exclusive bound to an inclusive one. */
function parseBound(bound: Value, inward: 1 | -1): Integer | undefined {
  if (bound === ANY) return -inward * Infinity;
  if (bound instanceof Cons && isInteger(bound.car)) return makeInteger(BigInt(bound.car) + BigInt(inward));
  return isInteger(bound) ? bound : undefined;
}

function parseByte(size: Value, signed: boolean): CheckedType | undefined {
  if (size === ANY) return integers(signed ? -Infinity : 0, Infinity);
  if (typeof size !== "number" || size < 1 || size > 1024) return undefined;
  const limit = 1n << BigInt(signed ? size - 1 : size);
  return integers(signed ? makeInteger(-limit) : 0, makeInteger(limit - 1n));
}

function parseArray(specifier: Value, dimensions: Value): CheckedType | undefined {
  const element = parseCheckedType(specifier);
  const elements =
    element?.kind === "integer" && element.lowest <= element.highest
      ? elementsForRange(element.lowest, element.highest)
      : [generalElements, singleElements, doubleElements].find((type: ElementType) => type.specifier() === specifier);
  const rank =
    typeof dimensions === "number" ? dimensions : isProperList(dimensions) ? listItems(dimensions).length : undefined;
  return elements && { kind: "array", elements, rank };
}

/** A type that contains every value of a specifier, if there is one worth checking. */
export function parseCheckedType(specifier: Value): CheckedType | undefined {
  const [head, first = ANY, second = ANY] =
    specifier !== NIL && isProperList(specifier) ? listItems(specifier) : [specifier];
  if (!(head instanceof LispSymbol) || head.standardIndex < 0) return undefined;
  const name = head.name.toLowerCase();
  if (isSimpleTypeName(name)) return { kind: name };
  switch (name) {
    case "fixnum":
      return integers(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    case "bit":
      return integers(0, 1);
    case "integer":
      return integers(parseBound(first, 1), parseBound(second, -1));
    case "mod":
      return integers(0, parseBound(new Cons(first, NIL), -1));
    case "unsigned-byte":
    case "signed-byte":
      return parseByte(first, name === "signed-byte");
    case "short-float":
      return { kind: "single-float" };
    case "long-float":
      return { kind: "double-float" };
    case "simple-vector":
      return parseArray(symbol("t"), 1);
    case "simple-bit-vector":
      return parseArray(symbol("bit"), 1);
    case "simple-array":
      return first === symbol("character") && second instanceof Cons && second.cdr === NIL
        ? { kind: "simple-string" }
        : parseArray(first, second);
    default:
      return undefined;
  }
}
