// Irrational functions are computed in doubles, whatever their arguments, and the result is rounded once.
import { isFloat, type LispNumber, type Real, type Value } from "@situ-lisp/reader";
import { Complex, doubleFormat, type FloatFormat } from "@situ-lisp/reader/internal";
import { floatResult, floatValue, imaginaryPart, realPart } from "@situ-lisp/runtime/internal";
import type { Point } from "./complex-plane.ts";

export function toDouble(real: Real): number {
  if (typeof real === "number") return real + 0;
  return isFloat(real) ? real.value : floatValue(real, doubleFormat);
}

export function toPoint(number: LispNumber): Point {
  return { x: toDouble(realPart(number)), y: toDouble(imaginaryPart(number)) };
}

/** Like `floatResult`, for a complex. */
export function complexResult({ x, y }: Point, format: FloatFormat, operation: string, a: Value, b?: Value): Complex {
  return new Complex(floatResult(x, format, operation, a, b), floatResult(y, format, operation, a, b));
}
