import { isFloat, isInteger, isKeyword, lisp, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  baseCharacterElements,
  baseCharacterLimit,
  bitElements,
  Character,
  Complex,
  Cons,
  generalElements,
  LispArray,
  LispSymbol,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { classOf, findClass } from "../objects/classes.ts";
import { realKindOf } from "./real-types.ts";

function integerType(value: number | bigint): Value {
  if (value === 0 || value === 1) return symbol("bit");
  if (typeof value === "number") return value > 0 ? lisp`(integer 0 ${Number.MAX_SAFE_INTEGER})` : symbol("fixnum");
  return value > 0n ? lisp`(integer ${BigInt(Number.MAX_SAFE_INTEGER) + 1n})` : symbol("bignum");
}

function characterType({ code }: Character): Value {
  if (code === 10 || (code >= 32 && code < 127)) return symbol("standard-char");
  return symbol(code < baseCharacterLimit ? "base-char" : "extended-char");
}

function arrayType(array: LispArray): Value {
  const { elementType, rank, size } = array;
  const simple = !(array instanceof ArrayHeader) || array.isSimple;
  if (rank === 1) {
    if (elementType === bitElements) return lisp`(${symbol(simple ? "simple-bit-vector" : "bit-vector")} ${size})`;
    if (elementType === baseCharacterElements)
      return lisp`(${symbol(simple ? "simple-base-string" : "base-string")} ${size})`;
    if (!simple) return lisp`(vector ${elementType.specifier()} ${size})`;
    if (elementType === generalElements) return lisp`(simple-vector ${size})`;
  }
  return lisp`(${symbol(simple ? "simple-array" : "array")} ${elementType.specifier()} ${listOf(array.dimensions)})`;
}

/** A type that is within every built-in type of the object. */
export function typeOf(image: Image, value: Value): Value {
  if (isInteger(value)) return integerType(value);
  if (value instanceof Cons) return symbol("cons");
  if (value instanceof LispSymbol)
    return symbol(value === NIL ? "null" : value === T ? "boolean" : isKeyword(value) ? "keyword" : "symbol");
  if (value instanceof Character) return characterType(value);
  if (value instanceof LispArray) return arrayType(value);
  if (value instanceof Complex) {
    const integral = isInteger(value.real) && isInteger(value.imaginary);
    return lisp`(complex ${isFloat(value.real) ? typeOf(image, value.real) : symbol(integral ? "integer" : "rational")})`;
  }
  if (typeof value === "function" && value.instance === undefined) return symbol("compiled-function");
  const kind = realKindOf(value);
  if (kind !== undefined) return symbol(kind);
  const found = classOf(image, value);
  const { name } = found;
  return name instanceof LispSymbol && findClass(image, name) === found ? name : found;
}
