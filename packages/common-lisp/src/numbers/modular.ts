// `(mod (+ (* a b) c) m)` and the same under a mask, as hash functions and random number generators have it. The
// product is often a bignum though the result is small, so these become one operation that need not make it.
import type { Environment } from "@situ-lisp/expander/internal";
import { Cons, isProperList, lisp, listItems, symbol, type Value } from "@situ-lisp/reader/internal";
import { add, multiply } from "@situ-lisp/runtime/internal";
import { constantValue } from "../evaluation/functions.ts";
import { Section } from "../support/section.ts";
import { foldedCall } from "./variadic.ts";

export const modular = new Section();

const word = 2 ** 32;
/** With a modulus up to this, a residue times half a residue's bits is still a fixnum. */
const largestSplit = 2 ** 34;
const half = 2 ** 17;

function multiplyModulo(a: number, b: number, modulus: number): number {
  const [x, y] = [a % modulus, b % modulus];
  return (((x * Math.floor(y / half)) % modulus) * half + x * (y % half)) % modulus;
}

modular.defineFunction("%multiply-add-modulo", "a b c modulus", (image, a, b, c, modulus) => {
  const areFixnums =
    typeof a === "number" && typeof b === "number" && typeof c === "number" && typeof modulus === "number";
  if (areFixnums && Math.min(a, b, c) >= 0 && modulus > 0 && modulus <= largestSplit)
    return (multiplyModulo(a, b, modulus) + (c % modulus)) % modulus;
  const product = multiply(a, b);
  return image.call("mod", c === 0 ? product : add(product, c), modulus);
});

/** The two arguments of a call to one of the standard's functions. */
function operandsOf(form: Value, name: string, environment: Environment): Value[] | undefined {
  const isCall = form instanceof Cons && form.car === symbol(name) && isProperList(form);
  const operands = isCall && environment.lookup("functions", form.car) === undefined ? listItems(form.cdr) : [];
  return operands.length === 2 ? operands : undefined;
}

/** The forms a, b and c of `(* a b)` or `(+ (* a b) c)`. */
function multiplyAdd(form: Value, environment: Environment): Value[] | undefined {
  const [product, addend] = operandsOf(form, "+", environment) ?? [form, 0];
  const factors = operandsOf(product, "*", environment);
  return factors && [...factors, addend];
}

modular.defineTransform("mod", "number divisor", (environment, number, divisor) => {
  const parts = multiplyAdd(number, environment);
  return parts && lisp`(%multiply-add-modulo ${parts} ${divisor})`;
});

modular.defineTransform("logand", "a b &rest more", (environment, a, b, more) => {
  if (more.length > 0) return foldedCall("logand", [a, b, ...more]);
  for (const [number, maskForm] of [
    [a, b],
    [b, a],
  ]) {
    const mask = constantValue(maskForm, environment);
    const parts = typeof mask === "number" && mask >= 0 && mask < word ? multiplyAdd(number, environment) : undefined;
    if (parts !== undefined) return lisp`(logand (%multiply-add-modulo ${parts} ${word}) ${maskForm})`;
  }
  return undefined;
});
