import { symbol, type Value } from "@situ-lisp/reader";
import { parseCheckedType, parseExactType } from "@situ-lisp/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  anyType,
  hasType,
  integersIn,
  isSubtype,
  join,
  meet,
  showType,
  type Type,
  typeOfValue,
  widen,
} from "../../../packages/runtime/src/types/lattice.ts";
import { bitwise, difference, product, shifted, sum } from "../../../packages/runtime/src/types/ranges.ts";
import { read } from "../../support/forms.ts";

const type = (text: string) => parseCheckedType(read(text).form) as Type;

test.each([
  ["fixnum", "-9007199254740992..9007199254740991"],
  ["(unsigned-byte 64)", "0..18446744073709551615"],
  ["(integer (0) *)", "1..*"],
  ["(mod 0)", "none"],
  ["list", "null|cons"],
  ["(double-float 0d0 1d0)", "double"],
  ["(simple-array (integer 0 200) (* *))", "simpleArray(unsigned-byte 8, rank 2)"],
  ["simple-array", "simpleArray(*, rank *)"],
])("%s is checked as %s", (text, shown) => expect(showType(type(text))).toBe(shown));

test.each(["(or null fixnum)", "real", "(simple-array standard-object (*))", "(integer a b)"])(
  "%s is left to the dialect",
  (text) => expect(type(text)).toBeUndefined(),
);

test.each([
  ["(unsigned-byte 8)", true],
  ["(simple-array double-float (* *))", true],
  ["(simple-array double-float (3))", false],
  ["(simple-array character (*))", false],
  ["(double-float 0d0)", false],
])("whether %s is known exactly", (text, exact) => expect(parseExactType(read(text).form) !== undefined).toBe(exact));

test.each([
  ["bit", "(integer 5 9)", "0..9", "none", "0..2147483647"],
  ["(integer 0 9)", "(integer -1 4294967295)", "-1..4294967295", "0..9", "-2147483648..4294967295"],
  ["list", "symbol", "null|symbol|cons", "null", "null|symbol|cons"],
  ["cons", "bit", "0..1|cons", "none", "0..1|cons"],
  ["simple-vector", "(simple-array t (* *))", "simpleArray(t, rank *)", "none", "simpleArray(t, rank *)"],
])("the join, meet and widening of %s and %s", (a, b, ...shown) => {
  expect([join, meet, widen].map((operation) => showType(operation(type(a), type(b))))).toEqual(shown);
});

const samples: Value[] = [
  "0",
  "-7",
  "4294967296",
  "18446744073709551616",
  "1.5",
  "1d0",
  "1/2",
  "#\\a",
  "nil",
  "(1)",
  '"a"',
  "#(1)",
  "#*1",
]
  .map((text) => read(text).form)
  .concat(symbol("t"));
const types = fc.oneof(
  fc.constantFrom(anyType, ...["fixnum", "string", "list", "integer", "simple-array"].map(type)),
  fc.uniqueArray(fc.constantFrom(...samples), { minLength: 1 }).map((values) => values.map(typeOfValue).reduce(join)),
);

test("the operations agree with membership", () => {
  const agree = fc.property(types, types, fc.constantFrom(...samples), (a, b, value) => {
    expect(hasType(value, meet(a, b))).toBe(hasType(value, a) && hasType(value, b));
    expect(hasType(value, a)).toBe(isSubtype(typeOfValue(value), a));
    expect([isSubtype(a, join(a, b)), isSubtype(b, join(a, b)), isSubtype(join(a, b), widen(a, b))]).toEqual([
      true,
      true,
      true,
    ]);
  });
  fc.assert(agree, { seed: 1, numRuns: 500 });
});

test.each([
  ["sum", (a: bigint, b: bigint) => a + b],
  ["difference", (a: bigint, b: bigint) => a - b],
  ["product", (a: bigint, b: bigint) => a * b],
  ["bitwise", (a: bigint, b: bigint) => a ^ b],
  ["shifted", (a: bigint, b: bigint) => a << b],
] as const)("the range of a %s has every result", (name, operate) => {
  const three = (limit: bigint) =>
    fc
      .array(fc.bigInt(-limit, limit), { minLength: 3, maxLength: 3 })
      .map((each) => each.toSorted((a, b) => Number(a - b)));
  const holds = fc.property(three(2n ** 70n), three(name === "shifted" ? 90n : 2n ** 70n), ([a, x, b], [c, y, d]) => {
    expect(
      hasType(
        operate(x, y),
        integersIn({ sum, difference, product, bitwise, shifted }[name]({ low: a, high: b }, { low: c, high: d })),
      ),
    ).toBe(true);
  });
  fc.assert(holds, { seed: 1 });
});
