// The syntax of numbers (CLHS 2.3.1).

import { digitWeight } from "../data/characters.ts";
import { foreseeInteger } from "../data/checkpoints.ts";
import { errorOf } from "../data/faults.ts";
import { isBetweenSingles, makeInteger, makeRational, roundQuotient, singleFormat } from "../data/numbers.ts";
import { DoubleFloat, type Float, type Integer, type Rational, type Real, SingleFloat } from "../data/values.ts";

export type FloatFormatName = "single" | "double";

const [plus, minus, dot] = [43, 45, 46];
const readerError = errorOf("reader-error");

/** Digits of any radix up to this many make a safe integer. */
const safeDigits = 10;

/** The radixes that JavaScript reads. */
const radixPrefixes: Readonly<Record<number, string>> = { 2: "0b", 8: "0o", 10: "", 16: "0x" };

function parseDigits(digits: string, radix: number): bigint {
  foreseeInteger(digits.length);
  if (Object.hasOwn(radixPrefixes, radix)) return BigInt(radixPrefixes[radix] + digits);
  if (digits.length <= safeDigits) return BigInt(Number.parseInt(digits, radix));
  const half = digits.length >> 1;
  const scale = BigInt(radix) ** BigInt(digits.length - half);
  return parseDigits(digits.slice(0, half), radix) * scale + parseDigits(digits.slice(half), radix);
}

/** An optional sign and at least one digit. */
export function parseIntegerText(text: string, radix: number): Integer | undefined {
  const negative = text[0] === "-";
  const start = negative || text[0] === "+" ? 1 : 0;
  if (start >= text.length) return undefined;
  let value = 0;
  for (let index = start; index < text.length; index++) {
    const weight = digitWeight(text.charCodeAt(index), radix);
    if (weight < 0) return undefined;
    value = value * radix + weight;
  }
  if (Number.isSafeInteger(value)) return negative ? 0 - value : value;
  const magnitude = parseDigits(text.slice(start), radix);
  return makeInteger(negative ? -magnitude : magnitude);
}

export function parseRationalText(text: string, radix: number): Rational | undefined {
  const slash = text.indexOf("/");
  if (slash < 0) return parseIntegerText(text, radix);
  const numerator = parseIntegerText(text.slice(0, slash), radix);
  const below = text.slice(slash + 1);
  const denominator = /^[+-]/.test(below) ? undefined : parseIntegerText(below, radix);
  if (numerator === undefined || denominator === undefined) return undefined;
  if (denominator === 0) throw readerError`The ratio ${text} has a denominator of zero.`;
  return makeRational(BigInt(numerator), BigInt(denominator));
}

const floatSyntax = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:([esfdl])([+-]?\d+))?$/i;

function parseFloatText(text: string, defaultFormat: FloatFormatName): Float | undefined {
  const parts = floatSyntax.exec(text);
  if (parts === null) return undefined;
  const [, sign, whole, fraction = "", marker = "", exponent = "0"] = parts;
  if (fraction === "" && marker === "") return undefined;
  const isDouble = /[dl]/i.test(marker) || (!/[sf]/i.test(marker) && defaultFormat === "double");
  let value = Number(`${whole}.${fraction}0e${exponent}`);
  if (!isDouble && !isBetweenSingles(value)) value = Math.fround(value);
  else if (!isDouble && value !== 0 && Number.isFinite(value)) {
    // Going through a double would round twice.
    const power = Number(exponent) - fraction.length;
    const digits = BigInt(whole + fraction);
    const scale = 10n ** BigInt(Math.abs(power));
    value = power < 0 ? roundQuotient(digits, scale, singleFormat) : roundQuotient(digits * scale, 1n, singleFormat);
  }
  if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(whole + fraction))) {
    throw readerError`${text} is outside the range of ${isDouble ? "double" : "single"} floats.`;
  }
  const signed = sign === "-" ? -value : value;
  return isDouble ? new DoubleFloat(signed) : new SingleFloat(signed);
}

/** The number that a token without escapes denotes, if it denotes one. */
export function parseNumberToken(text: string, radix: number, defaultFormat: FloatFormatName): Real | undefined {
  const first = text.charCodeAt(0);
  if (digitWeight(first, Math.max(radix, 10)) < 0 && first !== plus && first !== minus && first !== dot)
    return undefined;
  if (text.endsWith(".")) return parseIntegerText(text.slice(0, -1), 10);
  return parseRationalText(text, radix) ?? parseFloatText(text, defaultFormat);
}
