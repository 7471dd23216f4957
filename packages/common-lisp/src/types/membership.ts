// Turns a type into the function that tests an object against it.

import { eql, isKeyword, isNumber, NIL, type Real, symbol, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Character,
  Complex,
  Cons,
  elementTypes,
  isReal,
  isWideElementType,
  LispArray,
  LispObject,
  LispSymbol,
  simpleError,
  systemPackage,
} from "@situ-lisp/reader/internal";
import { compareReals, type Image, isEarlyLiteral, Structure } from "@situ-lisp/runtime/internal";
import { classOf } from "../objects/classes.ts";
import { isSubclass, type LispClass } from "../objects/model.ts";
import { realKindOf } from "./real-types.ts";
import type { Bound, OpaqueType, Type, TypeOf } from "./type-tree.ts";

export type TypeTest = (value: Value) => boolean;

/** The test to use for an opaque type. `positive` is false under a `not`. */
export type OpaquePolicy = (type: OpaqueType, positive: boolean) => TypeTest;

/** Calls predicates, as `typep` does. In a `declaration`, the signature of a function is taken on trust. */
export function runTimePolicy(image: Image, declaration: boolean): OpaquePolicy {
  return (type, positive) => {
    if (type.kind === "satisfies") return (value) => image.call(type.predicate, value) !== NIL;
    if (type.kind === "signature" && declaration) return () => positive;
    if (type.kind === "signature")
      throw simpleError`${type.specifier} is for declarations only; an object cannot be tested against it.`;
    return (value) => {
      // The library's internal objects need no class to be named in a type error.
      if (type.specifier instanceof LispSymbol && type.specifier.home === systemPackage)
        return value instanceof LispObject && symbol(value.typeName) === type.specifier;
      throw simpleError`${type.specifier} is not a defined type.`;
    };
  };
}

function realsTest({ kinds, low, high }: TypeOf<"reals">): TypeTest {
  const within = (value: Real, bound: Bound | undefined, side: 1 | -1): boolean => {
    if (bound === undefined) return true;
    const limit = bound.value;
    const order =
      (typeof value === "number" && typeof limit === "number" ? value - limit : compareReals(value, limit)) * side;
    return order > 0 || (order === 0 && !bound.exclusive);
  };
  const integers = kinds.includes("integer");
  return (value) => {
    if (typeof value === "number") return integers && within(value, low, 1) && within(value, high, -1);
    const kind = realKindOf(value);
    return (
      kind !== undefined && kinds.includes(kind) && isReal(value) && within(value, low, 1) && within(value, high, -1)
    );
  };
}

function arrayTest({ simpleOnly, elements, dimensions }: TypeOf<"array">): TypeTest {
  const anyElements = elements.length === elementTypes.length;
  const isWide = elements.some(isWideElementType);
  const anySize = dimensions === undefined || dimensions.every((size) => size === undefined);
  // The last is the widest, and so the likeliest.
  const likeliest = elements.at(-1);
  const hasElements = (array: LispArray): boolean =>
    array.elementType === likeliest || elements.includes(array.elementType) || (isWide && isEarlyLiteral(array));
  const hasSizes = (array: LispArray): boolean =>
    array.dimensions.every((size: number, axis: number) => (dimensions?.[axis] ?? size) === size);
  return (value) => {
    if (!(value instanceof LispArray)) return false;
    const header = value instanceof ArrayHeader ? value : undefined;
    if (simpleOnly && header !== undefined && !header.isSimple) return false;
    if (dimensions !== undefined && dimensions.length !== (header === undefined ? 1 : header.rank)) return false;
    return (anyElements || hasElements(value)) && (anySize || hasSizes(value));
  };
}

const FUNCTION = symbol("function");
const STRUCTURE_OBJECT = symbol("structure-object");

/** Finding the class of an object that is no instance takes a look-up, which the commonest tests can do without. */
function classTest(image: Image, wanted: LispClass): TypeTest {
  const layout = wanted.structureLayout;
  if (layout !== undefined) return (value) => value instanceof Structure && value.layout.extends(layout);
  const libraryName = wanted.isFromLibrary ? wanted.name : undefined;
  if (libraryName === FUNCTION) return (value) => typeof value === "function";
  if (wanted.kind === "built-in") return (value) => isSubclass(classOf(image, value), wanted);
  const hasAllStructures = libraryName === STRUCTURE_OBJECT;
  return (value) => {
    if (!(value instanceof LispObject || typeof value === "function")) return false;
    return value instanceof Structure ? hasAllStructures : isSubclass(classOf(image, value), wanted);
  };
}

function memberTest(objects: readonly Value[]): TypeTest {
  const numbers = objects.filter((object: Value) => typeof object === "object" && isNumber(object));
  const [only] = objects;
  if (objects.length === 1 && numbers.length === 0) return (value) => value === only;
  const identical = new Set(objects);
  if (numbers.length === 0) return (value) => identical.has(value);
  return (value) => identical.has(value) || numbers.some((number: Value) => eql(number, value));
}

export function makeTest(image: Image, type: Type, policy: OpaquePolicy, positive: boolean = true): TypeTest {
  const testOf = (part: Type): TypeTest => makeTest(image, part, policy, positive);
  switch (type.kind) {
    case "and":
    case "or": {
      const tests = type.types.map(testOf);
      const decisive = type.kind === "or";
      return (value) => {
        for (let index = 0; index < tests.length; index++) if (tests[index](value) === decisive) return decisive;
        return !decisive;
      };
    }
    case "not": {
      const test = makeTest(image, type.type, policy, !positive);
      return (value) => !test(value);
    }
    case "member":
      return memberTest(type.objects);
    case "reals":
      return realsTest(type);
    case "complex": {
      const test = testOf(type.part);
      return (value) => value instanceof Complex && test(value.real) && test(value.imaginary);
    }
    case "characters":
      return (value) => value instanceof Character && value.code >= type.start && value.code < type.end;
    case "symbol":
      return type.keywordsOnly ? isKeyword : (value) => value instanceof LispSymbol;
    case "cons": {
      const [car, cdr] = [testOf(type.car), testOf(type.cdr)];
      return (value) => value instanceof Cons && car(value.car) && cdr(value.cdr);
    }
    case "array":
      return arrayTest(type);
    case "class":
      return classTest(image, type.class);
    case "satisfies":
    case "signature":
    case "undefined":
      return policy(type, positive);
  }
}
