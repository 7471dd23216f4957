import { type Integer, makeInteger } from "@situ-lisp/reader";
import { checkpoint, DoubleFloat, foreseeInteger } from "@situ-lisp/reader/internal";

/** The number that a whole token spells, if it spells one. */
export function parseNumber(token: string): Integer | DoubleFloat | undefined {
  if (/^[+-]?\d+\.?$/.test(token)) {
    foreseeInteger(token.length);
    return makeInteger(BigInt(token.replace(/^\+|\.$/g, "")));
  }
  if (!/^[+-]?(\d*\.\d+(e([+-]?\d+|\+INF|\+NaN))?|\d+\.?e([+-]?\d+|\+INF|\+NaN))$/.test(token.replace("E", "e")))
    return undefined;
  if (token.endsWith("INF")) return new DoubleFloat(token.startsWith("-") ? -Infinity : Infinity);
  return new DoubleFloat(token.endsWith("NaN") ? Number.NaN : Number(token));
}

export function parseInRadix(token: string, radix: number): Integer | undefined {
  const digits = [...token.replace(/^[+-]/, "")].map((digit: string) => Number.parseInt(digit, radix));
  if (digits.length === 0 || digits.some(Number.isNaN)) return undefined;
  let magnitude = 0n;
  for (const digit of digits) {
    checkpoint();
    magnitude = magnitude * BigInt(radix) + BigInt(digit);
  }
  return makeInteger(token.startsWith("-") ? -magnitude : magnitude);
}

/** The shortest text that reads back as the float, laid out as C's `%g` would with at least 15 digits. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "0.0e+NaN";
  if (!Number.isFinite(value)) return value > 0 ? "1.0e+INF" : "-1.0e+INF";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const [mantissa, power] = value.toExponential().split("e");
  const exponent = Number(power);
  if (exponent < -4 || exponent >= Math.max(15, mantissa.replace(/\D/g, "").length))
    return `${mantissa}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}
