import { DoubleFloat, doubleFormat, roundQuotient } from "@situ-lisp/reader/internal";
import { denominatorOf, exactRational, floatPower, hypotenuse, numeratorOf } from "@situ-lisp/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

function roundedPower(base: number, power: number) {
  const exact = exactRational(new DoubleFloat(base));
  const [above, below] = [numeratorOf(exact), denominatorOf(exact)].map((part) => part ** BigInt(Math.abs(power)));
  return power < 0 ? roundQuotient(below, above, doubleFormat) : roundQuotient(above, below, doubleFormat);
}

test("every power of ten is the float that its literal is", () => {
  for (let power = -323; power <= 308; power++) expect(floatPower(10, power)).toBe(Number(`1e${power}`));
});

test("a whole power is the exact one, rounded", () => {
  const bases = fc.integer({ min: 1, max: 2 ** 40 }).map((each) => 0.7 + (each / 2 ** 40) * 0.7);
  const property = fc.property(bases, fc.integer({ min: -1500, max: 1500 }), (base, power) => {
    expect(floatPower(base, power)).toBe(roundedPower(base, power));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a fractional power that a float can hold is exact", () => {
  for (let root = 2; root < 300; root++)
    for (const power of [-5, -3, -1, 1, 3, 5])
      expect(floatPower(root ** 2 * root ** 2, power / 4)).toBe(roundedPower(root, power));
});

test.each([
  [-2, 3, -8],
  [-2, 0.5, NaN],
  [0, -1, Infinity],
  [-0, 3, -0],
  [Infinity, -1, 0],
  [-1, 1e300, 1],
  [10, 309, Infinity],
  [2, -1074, Number.MIN_VALUE],
  [Number.MAX_VALUE, 1, Number.MAX_VALUE],
  [Number.MIN_VALUE, 1, Number.MIN_VALUE],
])("%d to the %d is %d", (base, power, expected) => expect(floatPower(base, power)).toBe(expected));

test("the hypotenuse of a Pythagorean triple is exact, at any scale", () => {
  for (const scale of [1, 2 ** 1000, 2 ** -1060])
    for (let m = 2; m < 40; m++)
      for (let n = 1; n < m; n++)
        expect(hypotenuse((m * m - n * n) * scale, 2 * m * n * scale)).toBe((m * m + n * n) * scale);
});
