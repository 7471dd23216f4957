import { isLambdaExpression, macros, specialOperators } from "@situ-lisp/expander/internal";
import {
  type Float,
  isFloat,
  isList,
  isNumber,
  isString,
  isVector,
  lisp,
  NIL,
  type Real,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  approximate,
  Character,
  Complex,
  Cons,
  codesOfText,
  DoubleFloat,
  doubleFormat,
  errorOf,
  isReal,
  LispArray,
  LispObject,
  LispSymbol,
  makeComplex,
  parseFunctionName,
  SingleFloat,
  singleFormat,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { raiseFloatException } from "@situ-lisp/runtime/internal";
import { viewOf } from "../sequences/extended-sequences.ts";
import { convertSequence } from "../sequences/result-types.ts";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { type ParsedType, parseType } from "./cache.ts";
import { expandType } from "./derived-types.ts";
import { declaredTypeForm } from "./open-coding.ts";
import { subtypep } from "./subtypep.ts";
import { hasDeclaredType, testOf } from "./typep.ts";

export const coercion = new Section();

const FLOAT = symbol("float");
const LIST = symbol("list");
const STRING = symbol("string");
const VECTOR = symbol("vector");

const floatPrototypes: ReadonlyMap<Value, Float> = new Map<Value, Float>([
  [symbol("short-float"), new SingleFloat(1)],
  [symbol("single-float"), new SingleFloat(1)],
  [symbol("double-float"), new DoubleFloat(1)],
  [symbol("long-float"), new DoubleFloat(1)],
]);

function toFloat(value: Real, double: boolean): Float {
  const result = approximate(value, double ? doubleFormat : singleFormat);
  if (!Number.isFinite(result) && !(isFloat(value) && !Number.isFinite(value.value))) {
    raiseFloatException("floating-point-overflow", "coerce", value);
  }
  return double ? new DoubleFloat(result) : new SingleFloat(result);
}

function toFunction(image: Image, object: Value): Value | undefined {
  if (isLambdaExpression(object)) return image.call("eval", lisp`#'${object}`);
  const name = parseFunctionName(object);
  if (name === undefined) return undefined;
  return specialOperators.has(name) || image.definitions.get(macros, name) ? undefined : image.toFunction(name);
}

function toCharacter(object: Value): Value | undefined {
  const codes = object instanceof LispSymbol ? codesOfText(object.name) : isString(object) ? stringCodes(object) : [];
  return codes.length === 1 ? Character.of(codes[0]) : undefined;
}

function toNumber(object: Real | Complex, within: (type: Value) => boolean): Value | undefined {
  if (isReal(object) && within(symbol("float"))) {
    if (within(symbol("double-float"))) return toFloat(object, true);
    return isFloat(object) && !within(symbol("single-float")) ? object : toFloat(object, false);
  }
  if (!within(symbol("complex"))) return undefined;
  const [real, imaginary] = object instanceof Complex ? [object.real, object.imaginary] : [object, 0];
  const double = within(lisp`(complex double-float)`);
  const floats = double || within(isFloat(real) ? lisp`(complex single-float)` : lisp`(complex float)`);
  return floats ? makeComplex(toFloat(real, double), toFloat(imaginary, double)) : makeComplex(real, imaginary);
}

function isSequenceType(image: Image, { type, specifier }: ParsedType): boolean {
  if (type.kind === "array" && type.dimensions?.length === 1 && type.elements.length > 0) return true;
  return subtypep(image, specifier, symbol("sequence"))[0] && !subtypep(image, specifier, NIL)[0];
}

function coerceAny(image: Image, object: Value, type: Value): Value {
  const parsed = parseType(image, type);
  if (testOf(image, parsed, true)(object)) return object;
  const isSequence = object instanceof LispArray ? object.rank === 1 : isList(object) || viewOf(object) !== undefined;
  return isSequence && isSequenceType(image, parsed)
    ? convertSequence(image, type, object)
    : coerceAtom(image, object, type);
}

function coerceAtom(image: Image, object: Value, type: Value): Value {
  const within = (supertype: Value): boolean => subtypep(image, type, supertype)[0];
  let result: Value | undefined;
  if (isNumber(object)) {
    result = toNumber(object, within);
    // A rational stays one, as there is no complex with an exact zero for its imaginary part.
    if (result === object && isReal(object) && !isFloat(object)) return object;
  } else if (within(symbol("function"))) result = toFunction(image, object);
  else if (within(symbol("character"))) result = toCharacter(object);
  if (result !== undefined && hasDeclaredType(image, result, type)) return result;
  throw errorOf("type-error", {
    datum: object,
    "expected-type": type,
  })`${object} cannot be coerced to the type ${type}.`;
}

/** Nothing, unless the object is a real and the type is the name of a kind of float. */
function coerceToFloat(object: Value, type: Value): Float | undefined {
  if (!isReal(object)) return undefined;
  if (type === FLOAT) return isFloat(object) ? object : toFloat(object, false);
  const prototype = floatPrototypes.get(type);
  return prototype && toFloat(object, prototype instanceof DoubleFloat);
}

function coerce(image: Image, object: Value, type: Value): Value {
  if (type === LIST && isList(object)) return object;
  if (type === LIST && isVector(object)) return convertSequence(image, type, object);
  if ((type === STRING || type === VECTOR) && object instanceof Cons) return convertSequence(image, type, object);
  const float = object instanceof LispObject ? undefined : coerceToFloat(object, type);
  return float ?? coerceAny(image, object, type);
}

coercion.defineFunction("coerce", "object result-type", coerce);

/** What is left of a `coerce` whose test for the type has been open coded. */
coercion.defineFunction("%coerce", "object result-type", coerce);

/** The heads of types that an object most often has already, and that are tested with no effects. */
const testedFirst: readonly Value[] = [
  "function",
  "character",
  "list",
  "vector",
  "simple-vector",
  "string",
  "simple-string",
  "simple-base-string",
  "simple-array",
].map(symbol);

coercion.defineTransform("coerce", "object result-type", ({ environment }, object, typeForm) => {
  const written = literalValue(typeForm);
  if (written === undefined) return undefined;
  const type = expandType(environment.definitions, written);
  const prototype = floatPrototypes.get(type);
  if (prototype !== undefined) return lisp`(float ${object} ${prototype})`;
  if (!(object instanceof LispSymbol && testedFirst.includes(type instanceof Cons ? type.car : type))) return undefined;
  return lisp`(if ${declaredTypeForm(object, written, environment)} ${object} (%coerce ${object} ${typeForm}))`;
});
