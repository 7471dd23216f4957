// The decimal digits of floats.
import { type Float, isFloat } from "@situ-lisp/reader";
import { isBetweenSingles, parseNumberToken, SingleFloat } from "@situ-lisp/reader/internal";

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
  let end = digits.length;
  while (end > 0 && digits[end - 1] === "0") end--;
  return end === 0 ? zero : { digits: digits.slice(0, end), point };
}

function parseExponential(text: string): Decimal {
  const marker = text.indexOf("e");
  return makeDecimal(text[0] + text.slice(2, marker), Number(text.slice(marker + 1)) + 1);
}

function readsAsSingle(text: string, single: number): boolean {
  const double = Number(text);
  if (!isBetweenSingles(double)) return Math.fround(double) === single;
  const read = parseNumberToken(text, 10, "single");
  return read !== undefined && isFloat(read) && read.value === single;
}

/** The product of any of these with a single is exact in a double. */
const powersOfTen: readonly number[] = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

/** Tries more and more places after the point, by arithmetic alone. Nothing for a single that is too large or small. */
function shortestByScaling(single: number): Decimal | undefined {
  if (single >= 1e6) return undefined;
  for (let places = 0; places < powersOfTen.length; places++) {
    const whole = Math.round(single * powersOfTen[places]);
    const double = whole / powersOfTen[places];
    if (isBetweenSingles(double)) return undefined;
    if (Math.fround(double) !== single) continue;
    const digits = `${whole}`;
    return makeDecimal(digits, digits.length - places);
  }
  return undefined;
}

function shortestSingle(magnitude: number): Decimal {
  const scaled = shortestByScaling(magnitude);
  if (scaled !== undefined) return scaled;
  // Any six digits survive the trip through a normal single, so a shorter answer shows up as trailing zeros.
  for (let places = magnitude < smallestNormalSingle ? 0 : 5; places < 8; places++) {
    const text = magnitude.toExponential(places);
    if (readsAsSingle(text, magnitude)) return parseExponential(text);
  }
  return parseExponential(magnitude.toExponential(8));
}

/** The fewest digits that read back as a finite float. */
export function shortestDecimal(float: Float): Decimal {
  const exact = Math.abs(float.value);
  if (exact === 0) return zero;
  const { digits, point } =
    float instanceof SingleFloat ? shortestSingle(exact) : parseExponential(exact.toExponential());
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
  let last = kept - 1;
  while (last >= 0 && digits[last] === "9") last--;
  if (last < 0) return { digits: "1", point: point + 1 };
  return { digits: digits.slice(0, last) + String.fromCharCode(digits.charCodeAt(last) + 1), point };
}

/** The digits before the point: none for a magnitude below one. */
export function wholeDigits({ digits, point }: Decimal): string {
  return point <= 0 || digits === "" ? "" : digits.slice(0, point).padEnd(point, "0");
}

/** The digits after the point, without trailing zeros. */
export function fractionDigits({ digits, point }: Decimal): string {
  return point >= 0 || digits === "" ? digits.slice(point) : "0".repeat(-point) + digits;
}
