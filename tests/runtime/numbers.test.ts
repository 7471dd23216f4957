// The fast paths and fast methods, against plain BigInt arithmetic.
import { makeInteger } from "@situ-lisp/reader";
import {
  approximate,
  bigGcd,
  Complex,
  DoubleFloat,
  doubleFormat,
  makeRational,
  roundQuotient,
  SingleFloat,
  singleFormat,
} from "@situ-lisp/reader/internal";
import {
  add,
  binaryExponent,
  bitwiseAnd,
  bitwiseNot,
  bitwiseOr,
  bitwiseXor,
  compareReals,
  countBits,
  divide,
  divideRounding,
  exactRational,
  integerGcd,
  integerLength,
  integerSquareRoot,
  lowBits,
  multiply,
  remainderRounding,
  shiftInteger,
  subtract,
  timesPowerOfTwo,
} from "@situ-lisp/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

const ofBits = (bits) => fc.bigInt({ min: -(1n << bits), max: 1n << bits });
const nearBoundary = fc
  .tuple(fc.constantFrom(0n, 31n, 32n, 52n, 53n, 64n, 106n), fc.bigInt({ min: -2n, max: 2n }), fc.constantFrom(1n, -1n))
  .map(([power, offset, sign]) => sign * ((1n << power) + offset));
const integer = fc.oneof(nearBoundary, ofBits(8n), ofBits(53n), ofBits(120n), ofBits(900n));
const nonZero = integer.filter((value) => value !== 0n);
const magnitude = (value) => (value < 0n ? -value : value);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 12, numRuns: 1000 });

test("integer operations give canonical results", () => {
  const operations = [
    [add, (a, b) => a + b],
    [subtract, (a, b) => a - b],
    [multiply, (a, b) => a * b],
    [bitwiseAnd, (a, b) => a & b],
    [bitwiseOr, (a, b) => a | b],
    [bitwiseXor, (a, b) => a ^ b],
    [bitwiseNot, (a) => ~a],
  ];
  check(integer, integer, (a, b) => {
    for (const [ours, plain] of operations) expect(ours(makeInteger(a), makeInteger(b))).toBe(makeInteger(plain(a, b)));
  });
});

test("shifts, fields and counts of bits", () => {
  check(integer, fc.integer({ min: -70, max: 70 }), (a, count) => {
    const digits = (a < 0n ? ~a : a).toString(2).replace(/^0/, "");
    expect(shiftInteger(makeInteger(a), count)).toBe(makeInteger(a << BigInt(count)));
    expect(lowBits(makeInteger(a), Math.abs(count))).toBe(makeInteger(BigInt.asUintN(Math.abs(count), a)));
    expect(integerLength(makeInteger(a))).toBe(digits.length);
    expect(countBits(makeInteger(a))).toBe(digits.replaceAll("0", "").length);
  });
});

test("each rounding leaves the remainder that defines it", () => {
  const isRight = {
    floor: (_, b, remainder) => remainder * b >= 0n,
    ceiling: (_, b, remainder) => remainder * b <= 0n,
    truncate: (a, _, remainder) => remainder * a >= 0n,
    round: (_, b, remainder) => 2n * magnitude(remainder) <= magnitude(b),
  };
  check(integer, nonZero, fc.constantFrom(...Object.keys(isRight)), (a, b, rounding) => {
    const [quotient, remainder] = divideRounding(makeInteger(a), makeInteger(b), rounding);
    expect(remainder).toBe(makeInteger(a - BigInt(quotient) * b));
    expect(magnitude(BigInt(remainder)) < magnitude(b) && isRight[rounding](a, b, BigInt(remainder))).toBe(true);
    if (rounding === "floor" || rounding === "truncate")
      expect(remainderRounding(makeInteger(a), makeInteger(b), rounding)).toBe(remainder);
  });
});

test("Lehmer's greatest common divisor is Euclid's", () => {
  check(integer, integer, integer, (a, b, factor) => {
    expect(integerGcd(makeInteger(a * factor), makeInteger(b * factor))).toBe(
      makeInteger(bigGcd(a * factor, b * factor)),
    );
  });
});

test("greatest common divisors of long numbers, with many twos or with quotients of any size", () => {
  const twos = fc.bigInt({ min: 0n, max: 300n });
  check(ofBits(2500n), integer, integer, twos, twos, (a, b, factor, aTwos, bTwos) => {
    const [x, y] = [(a * factor) << aTwos, (b * factor) << bTwos];
    expect(integerGcd(makeInteger(x), makeInteger(y))).toBe(makeInteger(bigGcd(x, y)));
  });
  const quotient = fc.oneof(fc.constant(1n), ofBits(4n), ofBits(26n), nearBoundary).map(magnitude);
  check(fc.array(quotient, { maxLength: 60, size: "max" }), nonZero, (quotients, divisor) => {
    const [x, y] = quotients.reduce(([large, small], each) => [large * each + small, large], [divisor, 0n]);
    expect(integerGcd(makeInteger(x), makeInteger(y))).toBe(makeInteger(magnitude(divisor)));
  });
});

test("the lengths of integers next to a power of two", () => {
  for (let power = 2; power < 70000; power += power < 4200 ? 1 : 100) {
    const lengths = [-1n, 0n, 1n].map((offset) => integerLength(makeInteger((1n << BigInt(power)) + offset)));
    expect(lengths.join()).toBe([power, power + 1, power + 1].join());
  }
});

test("integer square roots, at both ends of their range", () => {
  check(integer.map(magnitude), (root) => {
    for (const square of [root * root, root * root + root, root * root + 2n * root])
      expect(integerSquareRoot(makeInteger(square))).toBe(makeInteger(root));
  });
});

test("ratios come out in lowest terms", () => {
  check(integer, nonZero, nonZero, nonZero, (a, b, c, d) => {
    const [x, y] = [makeRational(a, b), makeRational(c, d)];
    expect(add(x, y)).toEqual(makeRational(a * d + c * b, b * d));
    expect(multiply(x, y)).toEqual(makeRational(a * c, b * d));
    expect(compareReals(x, y)).toBe(Math.sign(Number((a * d - c * b) * b * d)));
    expect(divide(x, y)).toEqual(makeRational(a * d, b * c));
  });
});

test("a ratio that is divided to a whole number leaves a remainder in lowest terms", () => {
  check(integer, nonZero, nonZero, fc.constantFrom("floor", "ceiling", "truncate", "round"), (a, b, c, rounding) => {
    const [quotient, remainder] = divideRounding(makeRational(a, b), makeInteger(c), rounding);
    expect(quotient).toBe(divideRounding(makeInteger(a), makeInteger(b * c), rounding)[0]);
    expect(remainder).toEqual(makeRational(a - BigInt(quotient) * b * c, b));
  });
});

test("complexes of floats give what the operations on their parts give, errors too", () => {
  const outcome = (compute) => {
    try {
      return compute();
    } catch (fault) {
      return fault;
    }
  };
  const four = (part) => fc.tuple(part, part, part, part);
  const doubles = four(fc.double({ noNaN: true }).map((value) => new DoubleFloat(value)));
  const singles = four(fc.float({ noNaN: true }).map((value) => new SingleFloat(value)));
  check(fc.oneof(doubles, singles), ([a, b, c, d]) => {
    const operations = [
      [add, () => new Complex(add(a, c), add(b, d))],
      [subtract, () => new Complex(subtract(a, c), subtract(b, d))],
      [multiply, () => new Complex(subtract(multiply(a, c), multiply(b, d)), add(multiply(a, d), multiply(b, c)))],
    ];
    for (const [ours, plain] of operations)
      expect(outcome(() => ours(new Complex(a, b), new Complex(c, d)))).toStrictEqual(outcome(plain));
  });
});

test("the exponent of a double, denormal or not", () => {
  check(
    fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => value !== 0),
    (value) => {
      const exponent = binaryExponent(value);
      const fraction = Math.abs(timesPowerOfTwo(value, -exponent));
      expect(fraction >= 0.5 && fraction < 1).toBe(true);
      expect(fraction * 2 * 2 ** (exponent - 1)).toBe(Math.abs(value));
    },
  );
});

test("a bignum is rounded to a single once", () => {
  const nearTie = fc
    .tuple(ofBits(25n), fc.bigInt({ min: 30n, max: 110n }), ofBits(1n))
    .map(([a, shift, b]) => (a << shift) + b);
  check(fc.oneof(integer, nearTie), (value) => {
    expect(approximate(makeInteger(value), singleFormat)).toBe(roundQuotient(value, 1n, singleFormat) + 0);
  });
});

test("a double is equal to its rational, which converts back to it", () => {
  check(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    const rational = exactRational(new DoubleFloat(value));
    expect(approximate(rational, doubleFormat)).toBe(value + 0);
    expect(compareReals(add(rational, makeRational(1n, 1n << 1100n)), new DoubleFloat(value))).toBe(1);
  });
});
