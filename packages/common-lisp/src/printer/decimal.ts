// The decimal digits of floats.
import { type Float, isFloat, parseNumberToken, SingleFloat } from "@situ-lisp/reader/internal";

/** The magnitude 0.digits × 10^point. The digits neither start nor end with a zero, so zero has none. */
export interface Decimal {
  readonly digits: string;
  readonly point: number;
  /** The binary number that the digits stand for, which settles what looks like a tie in rounding. */
  readonly exact?: number;
}

const zero: Decimal = { digits: "", point: 0 };
const smallestNormalSingle = 2 ** -126;

export function makeDecimal(digits: string, point: number): Decimal {
  const trimmed = digits.replace(/0+$/, "");
  return trimmed === "" ? zero : { digits: trimmed, point };
}

function parseExponential(text: string): Decimal {
  const marker = text.indexOf("e");
  return makeDecimal(text[0] + text.slice(2, marker), Number(text.slice(marker + 1)) + 1);
}

function readsAsSingle(text: string, single: number): boolean {
  const double = Number(text);
  const mirror = 2 * double - single;
  // A double that is halfway between two singles may have been rounded there from either side.
  if (double === single || Math.fround(mirror) !== mirror) return Math.fround(double) === single;
  const read = parseNumberToken(text, 10, "single");
  return read !== undefined && isFloat(read) && read.value === single;
}

function shortestSingle(magnitude: number): string {
  // Any six digits survive the trip through a normal single, so a shorter answer shows up as trailing zeros.
  for (let places = magnitude < smallestNormalSingle ? 0 : 5; places < 8; places++) {
    const text = magnitude.toExponential(places);
    if (readsAsSingle(text, magnitude)) return text;
  }
  return magnitude.toExponential(8);
}

/** The fewest digits that read back as a finite float. */
export function shortestDecimal(float: Float): Decimal {
  const exact = Math.abs(float.value);
  if (exact === 0) return zero;
  const { digits, point } = parseExponential(
    float instanceof SingleFloat ? shortestSingle(exact) : exact.toExponential(),
  );
  return { digits, point, exact };
}

/** Rounds to a number of significant digits, which may be zero or negative. A true tie goes away from zero. */
export function roundDecimal(decimal: Decimal, kept: number): Decimal {
  const { digits, point, exact } = decimal;
  if (digits.length <= kept) return decimal;
  if (kept < 0) return zero;
  const looksTied = digits.length === kept + 1 && digits[kept] === "5" && exact !== undefined;
  const next = looksTied ? parseExponential(exact.toExponential(60)).digits[kept] : digits[kept];
  if (next < "5") return makeDecimal(digits.slice(0, kept), point);
  const head = digits.slice(0, kept).replace(/9+$/, "");
  if (head === "") return { digits: "1", point: point + 1 };
  return { digits: head.slice(0, -1) + (Number(head.at(-1)) + 1), point };
}

/** The digits before the point: none for a magnitude below one. */
export function wholeDigits({ digits, point }: Decimal): string {
  return point <= 0 || digits === "" ? "" : digits.slice(0, point).padEnd(point, "0");
}

/** The digits after the point, without trailing zeros. */
export function fractionDigits({ digits, point }: Decimal): string {
  return point >= 0 || digits === "" ? digits.slice(point) : "0".repeat(-point) + digits;
}
