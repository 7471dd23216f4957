// Conversions between integers and floats, and the mathematical functions.
import { type Integer, isInteger, makeInteger, NIL, type Rational, type Value } from "@situ-lisp/reader";
import { Cons, DoubleFloat } from "@situ-lisp/reader/internal";
import {
  binaryExponent,
  divideRounding,
  exactRational,
  floatPower,
  hasMinusSign,
  integerLength,
  type Rounding,
  timesPowerOfTwo,
} from "@situ-lisp/runtime/internal";
import { asFixnum, asNumber, type EmacsNumber } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { asFloat, integerWidth, toDouble, withinWidth } from "./operands.ts";

export const floats = new Section();

function asDouble(value: Value): number {
  return toDouble(asNumber(value));
}

function exactly(number: EmacsNumber): Rational {
  if (number instanceof DoubleFloat && !Number.isFinite(number.value)) throw signal("overflow-error");
  return exactRational(number);
}

/** The exact quotient is rounded, so a divisor that is a float adds no error. */
export function roundedQuotient(number: Value, divisor: Value, rounding: Rounding): Integer {
  const [a, b] = [asNumber(number), divisor === NIL ? 1 : asNumber(divisor)];
  if (toDouble(b) === 0) throw signal("arith-error");
  const dividend = exactly(a);
  return b instanceof DoubleFloat && Math.abs(b.value) === Infinity
    ? 0
    : divideRounding(dividend, exactly(b), rounding)[0];
}

export const roundings: readonly Rounding[] = ["floor", "ceiling", "truncate", "round"];

for (const rounding of roundings) {
  floats.defineFunction(rounding, "number &optional divisor", (_, number, divisor) =>
    roundedQuotient(number, divisor, rounding),
  );
  floats.defineFunction(`f${rounding}`, "float", (_, float) => {
    const value = asFloat(float);
    if (!Number.isFinite(value)) return float;
    const magnitude = Math.abs(Number(roundedQuotient(float, NIL, rounding)));
    return new DoubleFloat(hasMinusSign(value) ? -magnitude : magnitude);
  });
}

floats.defineConstant("float-pi", new DoubleFloat(Math.PI));
floats.defineConstant("float-e", new DoubleFloat(Math.E));
floats.defineFunction("float", "number", (_, number) =>
  number instanceof DoubleFloat ? number : new DoubleFloat(asDouble(number)),
);

for (const name of ["sin", "cos", "tan", "asin", "acos", "exp", "sqrt"] as const) {
  floats.defineFunction(name, "number", (_, number) => new DoubleFloat(Math[name](asDouble(number))));
}

floats.defineFunction(
  "atan",
  "y &optional x",
  (_, y, x) => new DoubleFloat(x === NIL ? Math.atan(asDouble(y)) : Math.atan2(asDouble(y), asDouble(x))),
);

function logarithm(number: number, base: number): number {
  return base === 10 ? Math.log10(number) : base === 2 ? Math.log2(number) : Math.log(number) / Math.log(base);
}

floats.defineFunction(
  "log",
  "number &optional base",
  (_, number, base) => new DoubleFloat(logarithm(asDouble(number), base === NIL ? Math.E : asDouble(base))),
);
floats.defineFunction("log10", "number", (_, number) => new DoubleFloat(Math.log10(asDouble(number))));

/** IEEE 754 gives 1 in these cases, where JavaScript gives a NaN. */
function raise(base: number, power: number): number {
  return base === 1 || (base === -1 && Math.abs(power) === Infinity) ? 1 : floatPower(base, power);
}

floats.defineFunction("expt", "base power", (_, base, power) => {
  if (isInteger(base) && isInteger(power) && power >= 0) {
    if ((integerLength(base) - 1) * Number(power) > integerWidth || (base === -2 && power > integerWidth))
      throw signal("overflow-error");
    return withinWidth(makeInteger(BigInt(base) ** BigInt(power)));
  }
  return new DoubleFloat(raise(asDouble(base), asDouble(power)));
});

floats.defineFunction("isnan", "float", (_, float) => Number.isNaN(asFloat(float)));

floats.defineFunction(
  "copysign",
  "magnitude sign",
  (_, magnitude, sign) => new DoubleFloat(Math.abs(asFloat(magnitude)) * (hasMinusSign(asFloat(sign)) ? -1 : 1)),
);

floats.defineFunction("frexp", "number", (_, number) => {
  const value = asDouble(number);
  const exponent = value === 0 || !Number.isFinite(value) ? 0 : binaryExponent(value);
  return new Cons(new DoubleFloat(timesPowerOfTwo(value, -exponent)), exponent);
});

floats.defineFunction("ldexp", "significand exponent", (_, significand, exponent) => {
  const [power, value] = [asFixnum(exponent), asDouble(significand)];
  return new DoubleFloat(Number.isFinite(value) ? timesPowerOfTwo(value, power) : value);
});

floats.defineFunction("logb", "number", (_, number) => {
  if (typeof number === "bigint") return integerLength(number < 0n ? -number : number) - 1;
  const value = Math.abs(asDouble(number));
  return value === 0 || !Number.isFinite(value) ? new DoubleFloat(Math.log2(value)) : binaryExponent(value) - 1;
});
