// The declared types that the `check` instruction tests by itself: those that are cheap to test and that the
// JavaScript tier can make use of. It leaves any other type to the dialect.
import { type Integer, isInteger, isProperList, listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Cons,
  doubleElements,
  type ElementType,
  elementsForRange,
  elementTypes,
  generalElements,
  holdsCharacters,
  isWideElementType,
  LispSymbol,
  singleElements,
} from "@situ-lisp/reader/internal";
import {
  arraysOf,
  characterType,
  consType,
  doubleType,
  elementTypesOf,
  fixnumType,
  functionType,
  integersIn,
  kinds,
  listType,
  simpleStringType,
  singleType,
  stringType,
  symbolType,
  type Type,
} from "./lattice.ts";
import { bitRange, plus } from "./ranges.ts";

const ANY = symbol("*");

/** Their parameters, such as the bounds of a float or the length of a string, are not checked. */
const namedTypes: ReadonlyMap<string, Type> = new Map(
  Object.entries({
    fixnum: fixnumType,
    bit: integersIn({ low: 0, high: 1 }),
    "double-float": doubleType,
    "long-float": doubleType,
    "single-float": singleType,
    "short-float": singleType,
    character: characterType,
    cons: consType,
    list: listType,
    symbol: symbolType,
    function: functionType,
    string: stringType,
    "simple-string": simpleStringType,
  }),
);

function integers(low: Integer | undefined, high: Integer | undefined): Type | undefined {
  return low === undefined || high === undefined ? undefined : integersIn({ low, high });
}

/** An inclusive bound. `inward` is the step from an exclusive bound to an inclusive one. */
function parseBound(bound: Value, inward: 1 | -1): Integer | undefined {
  if (bound === ANY) return -inward * Infinity;
  if (bound instanceof Cons && isInteger(bound.car)) return plus(bound.car, inward);
  return isInteger(bound) ? bound : undefined;
}

function parseByte(size: Value, signed: boolean): Type | undefined {
  if (size === ANY) return integers(signed ? -Infinity : 0, Infinity);
  return typeof size === "number" && size >= 1 && size <= 1024 ? integersIn(bitRange(size, signed)) : undefined;
}

function parseArray(specifier: Value, dimensions: Value): Type | undefined {
  const element = parseCheckedType(specifier);
  const elements =
    element?.kinds === kinds.integer
      ? elementsForRange(element.low, element.high)
      : [generalElements, singleElements, doubleElements].find((type: ElementType) => type.specifier() === specifier);
  const rank =
    typeof dimensions === "number" ? dimensions : isProperList(dimensions) ? listItems(dimensions).length : undefined;
  return specifier === ANY ? arraysOf(elementTypes, rank) : elements && arraysOf([elements], rank);
}

function takeApart(specifier: Value): Value[] {
  return specifier !== NIL && isProperList(specifier) ? listItems(specifier) : [specifier];
}

/** A type that contains every value of a specifier, if there is one worth checking. */
export function parseCheckedType(specifier: Value): Type | undefined {
  const [head, first = ANY, second = ANY] = takeApart(specifier);
  if (!(head instanceof LispSymbol) || head.standardIndex < 0) return undefined;
  const name = head.name.toLowerCase();
  switch (name) {
    case "integer":
      return integers(parseBound(first, 1), parseBound(second, -1));
    case "mod":
      return integers(0, parseBound(new Cons(first, NIL), -1));
    case "unsigned-byte":
    case "signed-byte":
      return parseByte(first, name === "signed-byte");
    case "simple-vector":
      return parseArray(symbol("t"), 1);
    case "simple-bit-vector":
      return parseArray(symbol("bit"), 1);
    case "simple-array":
      return first === symbol("character") && second instanceof Cons && second.cdr === NIL
        ? simpleStringType
        : parseArray(first, second);
    default:
      return namedTypes.get(name);
  }
}

/** The type that has just the values of a specifier, for one of integers, or of simple arrays of numbers of any size. */
export function parseExactType(specifier: Value): Type | undefined {
  const [head, , dimensions = ANY] = takeApart(specifier);
  const type = parseCheckedType(specifier);
  if (head !== symbol("simple-array")) return type?.kinds === kinds.integer ? type : undefined;
  const isAnySize = !(dimensions instanceof Cons) || takeApart(dimensions).every((size: Value) => size === ANY);
  // The early literals of early-arrays.ts pass for wide arrays.
  const isPlain = (elements: ElementType): boolean => !holdsCharacters(elements) && !isWideElementType(elements);
  return type !== undefined && isAnySize && elementTypesOf(type).every(isPlain) ? type : undefined;
}
