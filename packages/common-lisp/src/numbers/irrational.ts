// Roots, the circular and hyperbolic functions, and polar coordinates.
import { isFloat, type LispNumber, type Value } from "@situ-lisp/reader";
import { Complex, DoubleFloat, isRational } from "@situ-lisp/reader/internal";
import {
  absoluteReal,
  arithmeticError,
  asNumber,
  asReal,
  floatFormatOf,
  floatResult,
  hypotenuse,
  imaginaryPart,
  isZero,
  poleResult,
  realPart,
  signOf,
  widerFormat,
} from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { complexResult, toDouble, toPoint } from "./approximation.ts";
import * as plane from "./complex-plane.ts";

export const irrational = new Section();

interface Elementary {
  /** Gives a NaN where the result is not real. */
  readonly real: (x: number) => number;
  readonly complex: plane.PlaneFunction;
  /**
   * An exact zero has no sign to choose a side of a branch cut by, so the standard names a quadrant for each cut.
   * This says where that is the side of the negative zero.
   */
  readonly onNegativeSide?: (z: plane.Point) => boolean;
  /** An infinite result comes from a pole, not from overflow. */
  readonly hasPoles?: boolean;
}

const elementaryFunctions = {
  sqrt: { real: Math.sqrt, complex: plane.sqrt },
  sin: { real: Math.sin, complex: plane.sin },
  cos: { real: Math.cos, complex: plane.cos },
  tan: { real: Math.tan, complex: plane.tan },
  sinh: { real: Math.sinh, complex: plane.sinh },
  cosh: { real: Math.cosh, complex: plane.cosh },
  tanh: { real: Math.tanh, complex: plane.tanh },
  asin: { real: Math.asin, complex: plane.asin, onNegativeSide: ({ x }) => x > 1 },
  acos: { real: Math.acos, complex: plane.acos, onNegativeSide: ({ x }) => x > 1 },
  asinh: { real: Math.asinh, complex: plane.asinh, onNegativeSide: ({ y }) => y < -1 },
  acosh: { real: Math.acosh, complex: plane.acosh },
  atanh: { real: Math.atanh, complex: plane.atanh, onNegativeSide: ({ x }) => x < -1, hasPoles: true },
} satisfies Record<string, Elementary>;

const arcTangent: Elementary = {
  real: Math.atan,
  complex: plane.atan,
  onNegativeSide: ({ y }) => y > 1,
  hasPoles: true,
};

function applyElementary(name: string, definition: Elementary, number: LispNumber): LispNumber {
  const format = floatFormatOf(number);
  if (!(number instanceof Complex)) {
    const argument = toDouble(number);
    const result = definition.real(argument);
    if (definition.hasPoles && Math.abs(result) === Infinity) return poleResult(result, format, name, number);
    if (!Number.isNaN(result) || !Number.isFinite(argument)) return floatResult(result, format, name, number);
  }
  const z = toPoint(number);
  const zero = definition.onNegativeSide?.(z) ? -0 : 0;
  const result = definition.complex({
    x: realPart(number) === 0 ? zero : z.x,
    y: imaginaryPart(number) === 0 ? zero : z.y,
  });
  if (definition.hasPoles && !Number.isFinite(result.x + result.y))
    throw arithmeticError("division-by-zero", name, number);
  return complexResult(result, format, name, number);
}

for (const [name, definition] of Object.entries(elementaryFunctions)) {
  irrational.defineFunction(name, "number", (_, number) => applyElementary(name, definition, asNumber(number)));
}

irrational.defineFunction("atan", "y &optional x", (_, y, x) => {
  if (x === undefined) return applyElementary("atan", arcTangent, asNumber(y));
  return floatResult(Math.atan2(toDouble(asReal(y)), toDouble(asReal(x))), widerFormat(y, x), "atan", y, x);
});

irrational.defineConstant("pi", new DoubleFloat(Math.PI));

irrational.defineFunction("cis", "radians", (_, radians) => {
  return complexResult(plane.exp({ x: 0, y: toDouble(asReal(radians)) }), floatFormatOf(radians), "cis", radians);
});

irrational.defineFunction("abs", "number", (_, number) => {
  if (!(number instanceof Complex)) return absoluteReal(realPart(asNumber(number)));
  return floatResult(
    hypotenuse(toDouble(number.real), toDouble(number.imaginary)),
    floatFormatOf(number),
    "abs",
    number,
  );
});

irrational.defineFunction("phase", "number", (_, number) => {
  const { x, y } = isRational(number) ? { x: signOf(number), y: 0 } : toPoint(asNumber(number));
  return floatResult(Math.atan2(y, x), floatFormatOf(number), "phase", number);
});

function signum(number: LispNumber): Value {
  if (isRational(number)) return signOf(number);
  if (isZero(number)) return number;
  if (isFloat(number)) return floatResult(signOf(number), floatFormatOf(number), "signum", number);
  const { x, y } = toPoint(number);
  // The magnitude itself may be out of range.
  const scale = Math.max(Math.abs(x), Math.abs(y));
  const magnitude = hypotenuse(x / scale, y / scale);
  return complexResult({ x: x / scale / magnitude, y: y / scale / magnitude }, floatFormatOf(number), "signum", number);
}

irrational.defineFunction("signum", "number", (_, number) => signum(asNumber(number)));
