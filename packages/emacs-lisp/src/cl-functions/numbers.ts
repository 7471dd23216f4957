// cl-lib's functions on numbers. Where Common Lisp has two values, these return a list.
import { type Integer, isInteger, list, NIL, type Value } from "@situ-lisp/reader";
import { DoubleFloat, digitWeight, textOfCodes } from "@situ-lisp/reader/internal";
import {
  divideRounding,
  integerGcd,
  integerSquareRoot,
  isOddInteger,
  negateInteger,
  type Rounding,
} from "@situ-lisp/runtime/internal";
import { compareNumbers, difference, product } from "../numbers/arithmetic.ts";
import { roundedQuotient, roundings } from "../numbers/floats.ts";
import { asIntegerOperand, asOperand, toDouble } from "../numbers/operands.ts";
import { randomBelow } from "../numbers/random.ts";
import { asCodes, asFixnum, asInteger, asNumber, asText } from "../support/arguments.ts";
import { argsOutOfRange, error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { parseInRadix } from "../syntax/numbers.ts";
import { rangeOf } from "./keywords.ts";

export const clNumbers = new Section();

clNumbers.defineFunction("cl-plusp", "number", (_, number) => compareNumbers(number, 0) > 0);
clNumbers.defineFunction("cl-minusp", "number", (_, number) => compareNumbers(number, 0) < 0);
clNumbers.defineFunction("cl-signum", "number", (_, number) => compareNumbers(number, 0) || 0);
clNumbers.defineFunction("cl-oddp", "integer", (_, integer) => isOddInteger(asIntegerOperand(integer)));
clNumbers.defineFunction("cl-evenp", "integer", (_, integer) => !isOddInteger(asIntegerOperand(integer)));

function divide(number: Value, divisor: Value, rounding: Rounding): [quotient: Value, remainder: Value] {
  const quotient = roundedQuotient(asOperand(number), divisor === NIL ? NIL : asOperand(divisor), rounding);
  return [quotient, difference(number, divisor === NIL ? quotient : product(divisor, quotient))];
}

for (const rounding of roundings) {
  clNumbers.defineFunction(`cl-${rounding}`, "number &optional divisor", (_, number, divisor) =>
    list(...divide(number, divisor, rounding)),
  );
}

clNumbers.defineFunction("cl-mod", "number divisor", (_, number, divisor) => divide(number, divisor, "floor")[1]);
clNumbers.defineFunction("cl-rem", "number divisor", (_, number, divisor) => divide(number, divisor, "truncate")[1]);

function leastCommonMultiple(a: Integer, b: Integer): Integer {
  if (a === 0 || b === 0) return 0;
  return asInteger(product(a, divideRounding(b < 0 ? negateInteger(b) : b, integerGcd(a, b), "truncate")[0]));
}

clNumbers.defineFunction("cl-gcd", "&rest integers", (_, integers) =>
  integers.map(asIntegerOperand).reduce(integerGcd, 0),
);
clNumbers.defineFunction("cl-lcm", "&rest integers", (_, integers) =>
  integers.map(asIntegerOperand).reduce(leastCommonMultiple, 1),
);

clNumbers.defineFunction("cl-isqrt", "integer", (_, integer) => {
  if (!isInteger(integer) || integer < 0) throw signal("arith-error");
  return integerSquareRoot(integer);
});

clNumbers.defineFunction("cl-random", "limit", (image, limit) => {
  if (isInteger(limit) && limit <= 0) throw signal("arith-error");
  return isInteger(limit)
    ? randomBelow(image, limit)
    : new DoubleFloat((toDouble(asNumber(limit)) * Number(randomBelow(image, 2 ** 52))) / 2 ** 52);
});

function asRadix(radix: Value = NIL): number {
  const base = radix === NIL ? 10 : asFixnum(radix, "number-or-marker-p");
  if (base < 2 || base > 36) throw argsOutOfRange(el("radix"), radix, list(2, 36));
  return base;
}

clNumbers.defineFunction("cl-digit-char-p", "character &optional radix", (_, character, radix) => {
  const weight = digitWeight(asFixnum(character), asRadix(radix));
  return weight >= 0 && weight;
});

clNumbers.defineFunction(
  "cl-parse-integer",
  "string &key start end radix junk-allowed",
  (_, string, { start, end, radix, junkAllowed = NIL }) => {
    const codes = asCodes(string);
    const text = textOfCodes(codes, ...rangeOf(codes.length, start, end)).trim();
    const digits = "0123456789abcdefghijklmnopqrstuvwxyz".slice(0, asRadix(radix));
    const token = new RegExp(`^[+-]?[${digits}]*`, "i").exec(text)?.[0] ?? "";
    const integer = parseInRadix(token, digits.length);
    if (junkAllowed === NIL && (integer === undefined || token !== text))
      throw error`Not an integer string: ‘${asText(string)}’`;
    return integer ?? NIL;
  },
);
