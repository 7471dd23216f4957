// Comparisons of numbers, and predicates on them.
import { isFloat, isInteger, isNumber, type Value } from "@situ-lisp/reader";
import { Complex, DoubleFloat, isRational, isReal, mostNegativeFixnum, SingleFloat } from "@situ-lisp/reader/internal";
import {
  asNumber,
  asReal,
  compareReals,
  isOddInteger,
  isZero,
  numbersEqual,
  signOf,
} from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { defineAllDifferent, defineChain, defineFoldTransform, fold } from "./variadic.ts";

export const comparison = new Section();

defineChain(comparison, "=", "number &rest numbers", numbersEqual);
defineChain(comparison, "<", "number &rest numbers", (a, b) => compareReals(a, b) < 0);
defineChain(comparison, ">", "number &rest numbers", (a, b) => compareReals(a, b) > 0);
defineChain(comparison, "<=", "number &rest numbers", (a, b) => compareReals(a, b) <= 0);
defineChain(comparison, ">=", "number &rest numbers", (a, b) => compareReals(a, b) >= 0);
defineAllDifferent(comparison, "/=", "number &rest numbers", numbersEqual);

const greater = (a: Value, b: Value): Value => (compareReals(a, b) < 0 ? b : a);
const lesser = (a: Value, b: Value): Value => (compareReals(a, b) > 0 ? b : a);

comparison.defineFunction("max", "real &rest reals", (_, real, reals) => fold(greater, asReal(real), reals));
comparison.defineFunction("min", "real &rest reals", (_, real, reals) => fold(lesser, asReal(real), reals));
defineFoldTransform(comparison, "max");
defineFoldTransform(comparison, "min");

comparison.defineFunction("zerop", "number", (_, number) => isZero(asNumber(number)));
comparison.defineFunction("plusp", "real", (_, real) => signOf(asReal(real)) > 0);
comparison.defineFunction("minusp", "real", (_, real) => signOf(asReal(real)) < 0);
comparison.defineFunction("oddp", "integer", (_, integer) => isOddInteger(asInteger(integer)));
comparison.defineFunction("evenp", "integer", (_, integer) => !isOddInteger(asInteger(integer)));

comparison.defineFunction("numberp", "object", (_, object) => isNumber(object));
comparison.defineFunction("complexp", "object", (_, object) => object instanceof Complex);
comparison.defineFunction("realp", "object", (_, object) => isReal(object));
comparison.defineFunction("rationalp", "object", (_, object) => isRational(object));
comparison.defineFunction("integerp", "object", (_, object) => isInteger(object));
comparison.defineFunction("floatp", "object", (_, object) => isFloat(object));
comparison.defineFunction("%fixnump", "object", (_, object) => typeof object === "number");
comparison.defineFunction("%single-float-p", "object", (_, object) => object instanceof SingleFloat);
comparison.defineFunction("%double-float-p", "object", (_, object) => object instanceof DoubleFloat);

comparison.defineConstant("most-positive-fixnum", Number.MAX_SAFE_INTEGER);
comparison.defineConstant("most-negative-fixnum", mostNegativeFixnum);
