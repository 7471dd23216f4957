// Arithmetic and comparison. Integers are left to the runtime; floats follow IEEE 754 and never signal.
import { type Integer, isInteger, type Value } from "@situ-lisp/reader";
import { DoubleFloat } from "@situ-lisp/reader/internal";
import { add, divideRounding, multiply, remainderRounding, subtract } from "@situ-lisp/runtime/internal";
import { asInteger, asNumber, type EmacsNumber, isEmacsNumber } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asIntegerOperand, asOperand, magnitudeOf, mostPositiveFixnum, toDouble, withinWidth } from "./operands.ts";

export const arithmetic = new Section();

type Operation = (a: Value, b: Value) => EmacsNumber;

function operation(
  onIntegers: (a: Integer, b: Integer) => Value,
  onFloats: (a: number, b: number) => number,
): Operation {
  return (first, second) => {
    const a = asOperand(first);
    const b = asOperand(second);
    if (isInteger(a) && isInteger(b)) return withinWidth(asInteger(onIntegers(a, b)));
    return new DoubleFloat(onFloats(toDouble(a), toDouble(b)));
  };
}

function floatModulus(a: number, b: number): number {
  const remainder = a % b;
  return (b < 0 ? remainder > 0 : remainder < 0) ? remainder + b : remainder;
}

export const sum = operation(add, (a, b) => a + b);
export const difference = operation(subtract, (a, b) => a - b);
export const product = operation(multiply, (a, b) => a * b);
const quotient = operation(
  (a, b) => divideRounding(a, b, "truncate")[0],
  (a, b) => a / b,
);
const modulus = operation((a, b) => remainderRounding(a, b, "floor"), floatModulus);

function fold(operate: Operation, numbers: readonly Value[], identity: number): EmacsNumber {
  let result = asOperand(numbers[0] ?? identity);
  for (let index = 1; index < numbers.length; index++) result = operate(result, numbers[index]);
  return result;
}

function negation(number: EmacsNumber): EmacsNumber {
  return number instanceof DoubleFloat ? new DoubleFloat(-number.value) : difference(0, number);
}

arithmetic.defineFunction("+", "&rest numbers", (_, numbers) => fold(sum, numbers, 0));
arithmetic.defineFunction("*", "&rest numbers", (_, numbers) => fold(product, numbers, 1));
arithmetic.defineFunction("-", "&rest numbers", (_, numbers) =>
  numbers.length === 1 ? negation(asOperand(numbers[0])) : fold(difference, numbers, 0),
);

arithmetic.defineFunction("/", "number &rest divisors", (_, number, divisors) => {
  if (divisors.length === 0) return quotient(1, number);
  // One float anywhere makes every step a division of floats.
  const hasFloat = divisors.some((divisor: Value) => divisor instanceof DoubleFloat);
  return divisors.reduce(quotient, hasFloat ? new DoubleFloat(toDouble(asOperand(number))) : number);
});

arithmetic.defineFunction("%", "x y", (_, x, y) =>
  remainderRounding(asIntegerOperand(x), asIntegerOperand(y), "truncate"),
);
arithmetic.defineFunction("mod", "x y", (_, x, y) => modulus(x, y));
arithmetic.defineFunction("1+", "number", (_, number) => sum(number, 1));
arithmetic.defineFunction("1-", "number", (_, number) => difference(number, 1));

arithmetic.defineFunction("abs", "number", (_, given) => {
  const number = asNumber(given);
  if (number instanceof DoubleFloat) return new DoubleFloat(Math.abs(number.value));
  return number < 0 ? negation(number) : number;
});

/** Negative, zero or positive; a NaN if either is one, so that every test of the result fails. */
export function compareNumbers(first: Value, second: Value): number {
  const a = magnitudeOf(asOperand(first));
  const b = magnitudeOf(asOperand(second));
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : Number.NaN;
}

function defineComparison(name: string, holds: (order: number) => boolean): void {
  arithmetic.defineFunction(name, "number &rest numbers", (_, number, numbers) =>
    numbers.every((next: Value, index: number) =>
      holds(compareNumbers(index === 0 ? number : numbers[index - 1], next)),
    ),
  );
}

defineComparison("=", (order) => order === 0);
defineComparison("<", (order) => order < 0);
defineComparison(">", (order) => order > 0);
defineComparison("<=", (order) => order <= 0);
defineComparison(">=", (order) => order >= 0);
arithmetic.defineFunction("/=", "a b", (_, a, b) => compareNumbers(a, b) !== 0);

function isNotANumber(value: Value): boolean {
  return value instanceof DoubleFloat && Number.isNaN(value.value);
}

/** The greatest number for the sign 1, and the least for -1. */
function extremum(sign: number, first: Value, others: readonly Value[]): Value {
  let best = asOperand(first);
  for (const other of others) {
    if (isNotANumber(other)) return other;
    if (compareNumbers(other, best) === sign) best = asOperand(other);
  }
  return best;
}

arithmetic.defineFunction("max", "number &rest numbers", (_, number, numbers) => extremum(1, number, numbers));
arithmetic.defineFunction("min", "number &rest numbers", (_, number, numbers) => extremum(-1, number, numbers));

function isFixnum(value: Value): boolean {
  return isInteger(value) && value <= mostPositiveFixnum && value >= -mostPositiveFixnum - 1n;
}

arithmetic.defineConstant("most-positive-fixnum", mostPositiveFixnum);
arithmetic.defineConstant("most-negative-fixnum", -mostPositiveFixnum - 1n);
arithmetic.defineFunction("numberp", "object", (_, object) => isEmacsNumber(object));
arithmetic.defineFunction("integerp", "object", (_, object) => isInteger(object));
arithmetic.defineFunction("floatp", "object", (_, object) => object instanceof DoubleFloat);
arithmetic.defineFunction("fixnump", "object", (_, object) => isFixnum(object));
arithmetic.defineFunction("bignump", "object", (_, object) => isInteger(object) && !isFixnum(object));
arithmetic.defineFunction("natnump", "object", (_, object) => isInteger(object) && object >= 0);
arithmetic.defineAlias("wholenump", "natnump");
arithmetic.defineFunction("zerop", "number", (_, number) => compareNumbers(number, 0) === 0);
