// The digits of %f, %e and %g. They come from the float's exact value, with a tie going to the even digit, as in C.
import { makeInteger } from "@situ-lisp/reader";
import { DoubleFloat } from "@situ-lisp/reader/internal";
import { divideRounding, exactRational, multiplyReals } from "@situ-lisp/runtime/internal";

/** No double float has a digit other than zero beyond this many decimals. */
const mostDecimals = 1074;

/** The digits of the integer nearest to `magnitude` times ten to the `power`. */
function scaledDigits(magnitude: number, power: number): string {
  if (power > mostDecimals)
    return scaledDigits(magnitude, mostDecimals) + "0".repeat(magnitude === 0 ? 0 : power - mostDecimals);
  const exact = exactRational(new DoubleFloat(magnitude));
  const scale = makeInteger(10n ** BigInt(Math.abs(power)));
  return `${(power < 0 ? divideRounding(exact, scale, "round") : divideRounding(multiplyReals(exact, scale), 1, "round"))[0]}`;
}

function withPoint(digits: string, decimals: number): string {
  const padded = digits.padStart(decimals + 1, "0");
  return `${padded.slice(0, padded.length - decimals)}.${padded.slice(padded.length - decimals)}`;
}

/** The exponent that a number has once it is rounded to so many decimals in scientific notation. */
function roundedExponent(magnitude: number, decimals: number): number {
  const exponent = Number(magnitude.toExponential(100).split("e")[1]);
  return scaledDigits(magnitude, decimals - exponent).length > decimals + 1 ? exponent + 1 : exponent;
}

/** `magnitude` is finite and not negative. The `alternate` form keeps a final point and, for %g, final zeros. */
export function floatDigits(conversion: string, magnitude: number, precision: number, alternate: boolean): string {
  const decimals =
    conversion === "g" ? Math.min(Math.max(precision, 1) - 1, alternate ? Infinity : mostDecimals) : precision;
  const exponent = conversion === "f" ? 0 : roundedExponent(magnitude, decimals);
  const isScientific = conversion === "e" || exponent < -4 || exponent > decimals;
  const digits = withPoint(scaledDigits(magnitude, decimals - exponent), isScientific ? decimals : decimals - exponent);
  const trimmed = alternate ? digits : digits.replace(conversion === "g" ? /\.?0*$/ : /\.$/, "");
  return isScientific ? `${trimmed}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}` : trimmed;
}
