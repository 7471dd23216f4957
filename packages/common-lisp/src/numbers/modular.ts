import { add, multiply } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const modular = new Section();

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
