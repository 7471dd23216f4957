import type { Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { type ParsedType, parseType } from "./cache.ts";
import { makeTest, runTimePolicy, type TypeTest } from "./membership.ts";

export function testOf(image: Image, parsed: ParsedType, declaration: boolean): TypeTest {
  const known = declaration ? parsed.declarationTest : parsed.test;
  if (known !== undefined) return known;
  const test = makeTest(image, parsed.type, runTimePolicy(image, declaration));
  parsed[declaration ? "declarationTest" : "test"] = test;
  return test;
}

export function typep(image: Image, value: Value, specifier: Value, literal: boolean = false): boolean {
  return testOf(image, parseType(image, specifier, literal), false)(value);
}

/** Like `typep`, for a type that was declared: any function is taken to have the signature that it gives. */
export function hasDeclaredType(image: Image, value: Value, specifier: Value): boolean {
  return testOf(image, parseType(image, specifier), true)(value);
}

/** A test against a constant of the program. It looks the specifier up again only after some definition has changed. */
export function constantTypeTest(image: Image, specifier: Value, declaration: boolean): TypeTest {
  let test: TypeTest | undefined;
  let generation = -1;
  return (value: Value): boolean => {
    // An observer must be told of every use of a name.
    if (test === undefined || generation !== image.definitions.generation || image.observer !== undefined) {
      test = testOf(image, parseType(image, specifier, true), declaration);
      generation = image.definitions.generation;
    }
    return test(value);
  };
}

export function declaredTypeTest(image: Image, specifier: Value): TypeTest {
  return constantTypeTest(image, specifier, true);
}
