import type { Value } from "@situ-lisp/reader";
import { LispArray, LispObject } from "@situ-lisp/reader/internal";
import { equal, equalHash, equalp, hasEqualityKey, identityNumbering, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const equality = new Section();

equality.defineFunction("equal", "x y", (_, x, y) => equal(x, y));
equality.defineFunction("equalp", "x y", (_, x, y) => equalp(x, y));

const instanceNumbers = imageState(identityNumbering);

function isInstance(value: Value): value is LispObject {
  return value instanceof LispObject && !(value instanceof LispArray || hasEqualityKey(value));
}

equality.defineFunction("sxhash", "object", (image, object) => {
  return (isInstance(object) ? instanceNumbers(image)(object) : equalHash(object)) >>> 0;
});
