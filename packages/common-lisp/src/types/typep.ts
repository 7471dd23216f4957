import type { Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { parseType } from "./cache.ts";
import { makeTest, runTimePolicy } from "./membership.ts";

export function typep(image: Image, value: Value, specifier: Value, literal: boolean = false): boolean {
  const parsed = parseType(image, specifier, literal);
  parsed.test ??= makeTest(image, parsed.type, runTimePolicy(image, false));
  return parsed.test(value);
}

/** Like `typep`, for a type that was declared: any function is taken to have the signature that it gives. */
export function hasDeclaredType(image: Image, value: Value, specifier: Value): boolean {
  const parsed = parseType(image, specifier);
  parsed.declarationTest ??= makeTest(image, parsed.type, runTimePolicy(image, true));
  return parsed.declarationTest(value);
}
