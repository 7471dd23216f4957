// Arithmetic on two complexes of one float format, without a box for each partial result. Each operation gives nothing
// for other complexes, or if a part is not finite; the general way then finds which step is at fault.
import { Complex, DoubleFloat, SingleFloat } from "@situ-lisp/reader/internal";

function doubleComplex(real: number, imaginary: number): Complex | undefined {
  return Number.isFinite(real + imaginary) ? new Complex(new DoubleFloat(real), new DoubleFloat(imaginary)) : undefined;
}

function singleComplex(wideReal: number, wideImaginary: number): Complex | undefined {
  const real = Math.fround(wideReal);
  const imaginary = Math.fround(wideImaginary);
  return Number.isFinite(real + imaginary) ? new Complex(new SingleFloat(real), new SingleFloat(imaginary)) : undefined;
}

function hasDoubles(complex: Complex): complex is Complex & Record<"real" | "imaginary", DoubleFloat> {
  return complex.real instanceof DoubleFloat;
}

function hasSingles(complex: Complex): complex is Complex & Record<"real" | "imaginary", SingleFloat> {
  return complex.real instanceof SingleFloat;
}

export function addFloatComplexes(a: Complex, b: Complex): Complex | undefined {
  if (hasDoubles(a) && hasDoubles(b))
    return doubleComplex(a.real.value + b.real.value, a.imaginary.value + b.imaginary.value);
  if (hasSingles(a) && hasSingles(b))
    return singleComplex(a.real.value + b.real.value, a.imaginary.value + b.imaginary.value);
  return undefined;
}

export function subtractFloatComplexes(a: Complex, b: Complex): Complex | undefined {
  if (hasDoubles(a) && hasDoubles(b))
    return doubleComplex(a.real.value - b.real.value, a.imaginary.value - b.imaginary.value);
  if (hasSingles(a) && hasSingles(b))
    return singleComplex(a.real.value - b.real.value, a.imaginary.value - b.imaginary.value);
  return undefined;
}

export function multiplyFloatComplexes(a: Complex, b: Complex): Complex | undefined {
  if (hasDoubles(a) && hasDoubles(b)) {
    return doubleComplex(
      a.real.value * b.real.value - a.imaginary.value * b.imaginary.value,
      a.real.value * b.imaginary.value + a.imaginary.value * b.real.value,
    );
  }
  if (hasSingles(a) && hasSingles(b)) {
    return singleComplex(
      Math.fround(a.real.value * b.real.value) - Math.fround(a.imaginary.value * b.imaginary.value),
      Math.fround(a.real.value * b.imaginary.value) + Math.fround(a.imaginary.value * b.real.value),
    );
  }
  return undefined;
}
