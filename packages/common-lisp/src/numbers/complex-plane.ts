// The elementary functions of a complex double. The sign of a zero says which side of a branch cut a point is on.
// The formulas are those of W. Kahan, "Branch Cuts for Complex Elementary Functions" (1987), which avoid the
// cancellation in the defining ones.
import { hasMinusSign, hypotenuse } from "@situ-lisp/runtime/internal";

/** The complex number x + iy. Either part may be infinite. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export type PlaneFunction = (z: Point) => Point;

function withSignOf(sign: number, magnitude: number): number {
  return hasMinusSign(sign) ? -magnitude : magnitude;
}

/** From f, the function that takes z to f(iz) / i. That relates each circular function to a hyperbolic one. */
function rotated(f: PlaneFunction): PlaneFunction {
  return (z) => {
    const { x, y } = f({ x: -z.y, y: z.x });
    return { x: y, y: -x };
  };
}

export function exp({ x, y }: Point): Point {
  const magnitude = Math.exp(x);
  return { x: magnitude * Math.cos(y), y: magnitude * Math.sin(y) };
}

export function log({ x, y }: Point): Point {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  const ratio = larger === 0 ? 0 : Math.min(Math.abs(x), Math.abs(y)) / larger;
  return { x: Math.log(larger) + Math.log1p(ratio * ratio) / 2, y: Math.atan2(y, x) };
}

export function sqrt({ x, y }: Point): Point {
  if (x === 0 && y === 0) return { x: 0, y };
  // Scaling by an even power of two keeps the sum clear of overflow and of denormals.
  const scale = Math.max(Math.abs(x), Math.abs(y)) > 1 ? 2 ** -2 : 2 ** 54;
  const larger = Math.sqrt((Math.abs(x * scale) + hypotenuse(x * scale, y * scale)) / 2) / Math.sqrt(scale);
  const smaller = Math.abs(y) / (2 * larger);
  return x >= 0 ? { x: larger, y: withSignOf(y, smaller) } : { x: smaller, y: withSignOf(y, larger) };
}

export function sinh({ x, y }: Point): Point {
  return { x: Math.sinh(x) * Math.cos(y), y: Math.cosh(x) * Math.sin(y) };
}

export function cosh({ x, y }: Point): Point {
  return { x: Math.cosh(x) * Math.cos(y), y: Math.sinh(x) * Math.sin(y) };
}

/** Beyond this, the hyperbolic tangent of a double rounds to 1. */
const tanhSaturation = 22;

export function tanh({ x, y }: Point): Point {
  if (Math.abs(x) > tanhSaturation)
    return { x: Math.sign(x), y: 4 * Math.sin(y) * Math.cos(y) * Math.exp(-2 * Math.abs(x)) };
  const tangent = Math.tan(y);
  const secantSquared = 1 + tangent * tangent;
  const sine = Math.sinh(x);
  const denominator = 1 + secantSquared * sine * sine;
  return { x: (secantSquared * Math.cosh(x) * sine) / denominator, y: tangent / denominator };
}

export function asin({ x, y }: Point): Point {
  const below = sqrt({ x: 1 - x, y: -y });
  const above = sqrt({ x: 1 + x, y });
  return {
    x: Math.atan2(x, below.x * above.x - below.y * above.y),
    y: Math.asinh(below.x * above.y - below.y * above.x),
  };
}

export function acos({ x, y }: Point): Point {
  const below = sqrt({ x: 1 - x, y: -y });
  const above = sqrt({ x: 1 + x, y });
  return { x: 2 * Math.atan2(below.x, above.x), y: Math.asinh(above.x * below.y - above.y * below.x) };
}

export function acosh({ x, y }: Point): Point {
  const below = sqrt({ x: x - 1, y });
  const above = sqrt({ x: x + 1, y });
  return { x: Math.asinh(below.x * above.x + below.y * above.y), y: 2 * Math.atan2(below.y, above.x) };
}

/** The square of anything larger may overflow. */
const largestSquarable = 2 ** 500;

export function atanh({ x, y }: Point): Point {
  const size = hypotenuse(x, y);
  if (size > largestSquarable) return { x: x / size / size, y: withSignOf(y, Math.PI / 2) };
  const right = Math.abs(x);
  const toPole = hypotenuse(1 - right, y);
  const real =
    toPole < 0.5
      ? (Math.log(hypotenuse(1 + right, y)) - Math.log(toPole)) / 2
      : Math.log1p((4 * right) / toPole ** 2) / 4;
  return { x: withSignOf(x, real), y: Math.atan2(2 * y, (1 - right) * (1 + right) - y * y) / 2 };
}

export const sin: PlaneFunction = rotated(sinh);
export const cos: PlaneFunction = ({ x, y }) => cosh({ x: -y, y: x });
export const tan: PlaneFunction = rotated(tanh);
export const asinh: PlaneFunction = rotated(asin);
export const atan: PlaneFunction = rotated(atanh);
