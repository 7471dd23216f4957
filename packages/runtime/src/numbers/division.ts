// Division to a whole quotient and a remainder.

import { type Float, type Integer, isInteger, makeInteger, type Real } from "@situ-lisp/reader";
import { doubleFormat, isRational } from "@situ-lisp/reader/internal";
import { multiplyReals, negateInteger, signOf, subtractReals } from "./arithmetic.ts";
import { assertFinite, floatResult, floatValue, integerOfWhole, widerFormat } from "./floats.ts";
import { toBigInt } from "./integers.ts";
import { arithmeticError } from "./operands.ts";
import { denominatorOf, numeratorOf } from "./rationals.ts";

/** Each is the name of the function that rounds so. "round" takes a tie to the even neighbour. */
export type Rounding = "floor" | "ceiling" | "truncate" | "round";

type Division = [quotient: Integer, remainder: Real];

/** What to add to a truncated quotient that has left a remainder other than zero. */
function correction<Whole extends Integer>(
  rounding: Rounding,
  quotient: Whole,
  remainder: Whole,
  divisor: Whole,
): number {
  const outward = remainder < 0 === divisor < 0 ? 1 : -1;
  switch (rounding) {
    case "truncate":
      return 0;
    case "floor":
      return outward < 0 ? -1 : 0;
    case "ceiling":
      return outward > 0 ? 1 : 0;
    case "round": {
      const twice = typeof remainder === "bigint" ? remainder * 2n : remainder * 2;
      const excess = twice < 0 ? -twice : twice;
      const size = divisor < 0 ? -divisor : divisor;
      if (excess !== size) return excess > size ? outward : 0;
      return (typeof quotient === "bigint" ? quotient % 2n === 0n : quotient % 2 === 0) ? 0 : outward;
    }
  }
}

function divideFixnums(dividend: number, divisor: number, rounding: Rounding): Division {
  const remainder = dividend % divisor;
  const quotient = (dividend - remainder) / divisor + 0;
  if (remainder === 0) return [divisor === -1 ? negateInteger(dividend) : quotient, 0];
  const step = correction(rounding, quotient, remainder, divisor);
  return [quotient + step, remainder - step * divisor];
}

function divideBignums(dividend: bigint, divisor: bigint, rounding: Rounding): Division {
  const quotient = dividend / divisor;
  const remainder = dividend - quotient * divisor;
  const step = remainder === 0n ? 0 : correction(rounding, quotient, remainder, divisor);
  if (step === 0) return [makeInteger(quotient), makeInteger(remainder)];
  return [makeInteger(quotient + BigInt(step)), makeInteger(step > 0 ? remainder - divisor : remainder + divisor)];
}

/** The quotient comes from a division of floats, so that 1.0 divided by 0.1 is 10, as it is for `/`. */
function divideFloats(a: Real, b: Real, rounding: Rounding): [Integer, Float] {
  const format = widerFormat(a, b);
  const dividend = floatValue(a, format);
  const divisor = floatValue(b, format);
  const quotient =
    Math.trunc(assertFinite(floatResult(dividend / divisor, format, rounding, a, b), rounding).value) + 0;
  const product = quotient === 0 ? 0 : quotient * divisor;
  const remainder = dividend - (format === doubleFormat ? product : Math.fround(product));
  const step = remainder === 0 ? 0 : correction(rounding, quotient, remainder, divisor);
  return [
    integerOfWhole(quotient + step),
    floatResult(step === 0 ? remainder : remainder - step * divisor, format, rounding, a, b),
  ];
}

export function divideRounding(a: Real, b: Real, rounding: Rounding): Division {
  if (typeof a === "number" && typeof b === "number" && b !== 0) return divideFixnums(a, b, rounding);
  if (signOf(b) === 0) throw arithmeticError("division-by-zero", rounding, a, b);
  if (isInteger(a) && isInteger(b)) return divideBignums(toBigInt(a), toBigInt(b), rounding);
  if (!(isRational(a) && isRational(b))) return divideFloats(a, b, rounding);
  const [quotient] = divideBignums(numeratorOf(a) * denominatorOf(b), denominatorOf(a) * numeratorOf(b), rounding);
  return [quotient, subtractReals(a, multiplyReals(quotient, b))];
}

/** The remainder alone, which for bignums saves the multiplication that goes with the quotient. */
export function remainderRounding(a: Real, b: Real, rounding: "floor" | "truncate"): Real {
  if (typeof a === "number" && typeof b === "number" && b !== 0) {
    const remainder = a % b;
    return rounding === "floor" && remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
  }
  if (!(isInteger(a) && isInteger(b)) || b === 0) return divideRounding(a, b, rounding)[1];
  const divisor = toBigInt(b);
  const remainder = toBigInt(a) % divisor;
  return makeInteger(
    rounding === "floor" && remainder !== 0n && remainder < 0n !== divisor < 0n ? remainder + divisor : remainder,
  );
}
