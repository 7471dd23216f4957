import { isProperList, listItems, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, characterElements, type ElementType, generalElements, octetElements } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { upgrade } from "./algebra.ts";
import { lastingSpecifier } from "./byte-types.ts";
import { parseType } from "./cache.ts";
import { realTypeParsers } from "./real-types.ts";

const CHARACTER = symbol("character");
const OCTET = lastingSpecifier(octetElements.specifier());

/** The element type of the most specialised array that can hold objects of a type. */
export function upgradedElementType(image: Image, specifier: Value): ElementType {
  if (specifier === T) return generalElements;
  if (specifier === CHARACTER) return characterElements;
  if (specifier instanceof Cons) {
    const lasting = lastingSpecifier(specifier);
    if (lasting === OCTET) return octetElements;
    // A range of numbers is often built for the one call, and is quicker to parse than to cache.
    const parseReals = lasting === undefined && isProperList(specifier) && realTypeParsers.get(specifier.car);
    if (parseReals) return upgrade(image, parseReals(listItems(specifier.cdr), specifier));
  }
  const parsed = parseType(image, specifier);
  parsed.upgraded ??= upgrade(image, parsed.type);
  return parsed.upgraded;
}
