// Irrational functions are computed in doubles, whatever their arguments, and the result is rounded once.
import type { LispNumber, Real, Value } from "@situ-lisp/reader";
import { Complex, DoubleFloat, doubleFormat, type FloatFormat } from "@situ-lisp/reader/internal";
import { floatResult, floatValue, imaginaryPart, realPart } from "@situ-lisp/runtime/internal";
import type { Point } from "./complex-plane.ts";

export function toDouble(real: Real): number {
  return real instanceof DoubleFloat ? real.value : floatValue(real, doubleFormat);
}

export function toPoint(number: LispNumber): Point {
  return { x: toDouble(realPart(number)), y: toDouble(imaginaryPart(number)) };
}

/** Like `floatResult`, for a complex. */
export function complexResult({ x, y }: Point, format: FloatFormat, operation: string, a: Value, b?: Value): Complex {
  return new Complex(floatResult(x, format, operation, a, b), floatResult(y, format, operation, a, b));
}
