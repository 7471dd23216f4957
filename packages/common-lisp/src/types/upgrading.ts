import { Cons, type ElementType, isProperList, listItems, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { upgrade } from "./algebra.ts";
import { parseType } from "./cache.ts";
import { realTypeParsers } from "./real-types.ts";

/** The element type of the most specialised array that can hold objects of a type. */
export function upgradedElementType(image: Image, specifier: Value): ElementType {
  // Specifiers such as (unsigned-byte 8) are built afresh all the time, and are quicker to parse than to cache.
  const parseReals = specifier instanceof Cons && isProperList(specifier) && realTypeParsers.get(specifier.car);
  if (parseReals) return upgrade(image, parseReals(listItems(specifier.cdr), specifier));
  const parsed = parseType(image, specifier);
  parsed.upgraded ??= upgrade(image, parsed.type);
  return parsed.upgraded;
}
