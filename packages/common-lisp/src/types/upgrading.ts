import { isProperList, listItems, T, type Value } from "@situ-lisp/reader";
import { Cons, type ElementType, generalElements, LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { upgrade } from "./algebra.ts";
import { lastingSpecifier } from "./byte-types.ts";
import { parseType } from "./cache.ts";
import { realTypeParsers } from "./real-types.ts";

/** For the specifiers that mean the same in every image. */
const lastingUpgrades = new Map<Value, ElementType>();

/** The element type of the most specialised array that can hold objects of a type. */
export function upgradedElementType(image: Image, specifier: Value): ElementType {
  if (specifier === T) return generalElements;
  const lasting =
    specifier instanceof LispSymbol && specifier.standardIndex >= 0 ? specifier : lastingSpecifier(specifier);
  if (lasting === undefined) return upgradeAny(image, specifier);
  let upgraded = lastingUpgrades.get(lasting);
  if (upgraded === undefined) {
    upgraded = upgradeAny(image, lasting);
    lastingUpgrades.set(lasting, upgraded);
  }
  return upgraded;
}

function upgradeAny(image: Image, specifier: Value): ElementType {
  // A range of numbers is often built for the one call, and is quicker to parse than to cache.
  const parseReals = specifier instanceof Cons && isProperList(specifier) && realTypeParsers.get(specifier.car);
  if (parseReals) return upgrade(image, parseReals(listItems(specifier.cdr), specifier));
  const parsed = parseType(image, specifier);
  parsed.upgraded ??= upgrade(image, parsed.type);
  return parsed.upgraded;
}
