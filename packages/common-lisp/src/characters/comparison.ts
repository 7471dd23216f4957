// Characters are ordered by their codes. Where case is ignored, a letter stands at its lower case, as in SBCL.
import type { Value } from "@situ-lisp/reader";
import { downcase } from "@situ-lisp/reader/internal";
import { defineAllDifferent, defineChain } from "../numbers/variadic.ts";
import { asCharacter } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const comparison = new Section();

const lambdaList = "character &rest characters";

function difference(a: Value, b: Value): number {
  return asCharacter(a).code - asCharacter(b).code;
}

function caselessDifference(a: Value, b: Value): number {
  return downcase(asCharacter(a).code) - downcase(asCharacter(b).code);
}

defineChain(comparison, "char=", lambdaList, (a, b) => difference(a, b) === 0);
defineChain(comparison, "char<", lambdaList, (a, b) => difference(a, b) < 0);
defineChain(comparison, "char>", lambdaList, (a, b) => difference(a, b) > 0);
defineChain(comparison, "char<=", lambdaList, (a, b) => difference(a, b) <= 0);
defineChain(comparison, "char>=", lambdaList, (a, b) => difference(a, b) >= 0);
defineAllDifferent(comparison, "char/=", lambdaList, (a, b) => difference(a, b) === 0);

defineChain(comparison, "char-equal", lambdaList, (a, b) => caselessDifference(a, b) === 0);
defineChain(comparison, "char-lessp", lambdaList, (a, b) => caselessDifference(a, b) < 0);
defineChain(comparison, "char-greaterp", lambdaList, (a, b) => caselessDifference(a, b) > 0);
defineChain(comparison, "char-not-greaterp", lambdaList, (a, b) => caselessDifference(a, b) <= 0);
defineChain(comparison, "char-not-lessp", lambdaList, (a, b) => caselessDifference(a, b) >= 0);
defineAllDifferent(comparison, "char-not-equal", lambdaList, (a, b) => caselessDifference(a, b) === 0);
