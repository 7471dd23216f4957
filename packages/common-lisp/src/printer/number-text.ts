// How numbers are printed (CLHS 22.1.3.1).

import { type Float, type Integer, isFloat, type LispNumber, NIL, symbol, T } from "@situ-lisp/reader";
import { Complex, DoubleFloat, Fault, Ratio } from "@situ-lisp/reader/internal";
import { hasMinusSign } from "@situ-lisp/runtime/internal";
import { fractionDigits, shortestDecimal, wholeDigits } from "./decimal.ts";
import type { Printer } from "./printer.ts";
import { symbolText } from "./symbol-text.ts";

const DOUBLE_FLOAT = symbol("double-float");
const READ_EVAL = symbol("*read-eval*");
const LONG_FLOAT = symbol("long-float");
const digitCharacters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const radixPrefixes: Readonly<Record<number, string>> = { 2: "#b", 8: "#o", 16: "#x" };

export function integerDigits(integer: Integer, base: number): string {
  if (base === 10) return `${integer}`;
  if (typeof integer === "bigint" || integer <= 0) return integer.toString(base).toUpperCase();
  // This spares a fixnum two calls into the engine.
  let digits = "";
  for (let rest = integer; rest > 0; rest = (rest - (rest % base)) / base)
    digits = digitCharacters[rest % base] + digits;
  return digits;
}

/** "e" for a float of the format that the reader assumes, and otherwise the marker of its own format. */
export function exponentMarker(printer: Printer, float: Float): string {
  const format = printer.cells.floatFormat.value;
  const readsDouble = format === DOUBLE_FLOAT || format === LONG_FLOAT;
  if (float instanceof DoubleFloat) return readsDouble ? "e" : "d";
  return readsDouble ? "f" : "e";
}

/** An infinity is written as SB-EXT's constant, once there is that package. */
function nonFiniteText(printer: Printer, float: Float): string {
  const { image } = printer;
  const type = float instanceof DoubleFloat ? "DOUBLE-FLOAT" : "SINGLE-FLOAT";
  const name = Number.isNaN(float.value)
    ? `${type} quiet NaN`
    : `${type}-${float.value < 0 ? "NEGATIVE" : "POSITIVE"}-INFINITY`;
  const constant = image.packages.find("SB-EXT")?.find(name);
  if (constant !== undefined && image.value(READ_EVAL) !== NIL)
    return `#.${image.bind(printer.cells.escape.name, T, () => symbolText(printer, constant))}`;
  if (printer.readably) throw new Fault(symbol("print-not-readable"), { object: float }, undefined);
  return `#<${name}>`;
}

function floatText(printer: Printer, float: Float): string {
  if (!Number.isFinite(float.value)) return nonFiniteText(printer, float);
  const sign = hasMinusSign(float.value) ? "-" : "";
  const marker = exponentMarker(printer, float);
  const decimal = shortestDecimal(float);
  const { digits, point } = decimal;
  if (point < -2 || point > 7) return `${sign}${digits[0]}.${digits.slice(1) || "0"}${marker}${point - 1}`;
  return `${sign}${wholeDigits(decimal) || "0"}.${fractionDigits(decimal) || "0"}${marker === "e" ? "" : `${marker}0`}`;
}

export function numberText(printer: Printer, number: LispNumber): string {
  if (typeof number === "object") {
    if (isFloat(number)) return floatText(printer, number);
    if (number instanceof Complex) {
      return `#C(${numberText(printer, number.real)} ${numberText(printer, number.imaginary)})`;
    }
  }
  const { base } = printer;
  const digits =
    number instanceof Ratio
      ? `${integerDigits(number.numerator, base)}/${integerDigits(number.denominator, base)}`
      : integerDigits(number, base);
  if (printer.cells.radix.value === NIL) return digits;
  return base === 10 && !(number instanceof Ratio) ? `${digits}.` : (radixPrefixes[base] ?? `#${base}r`) + digits;
}
