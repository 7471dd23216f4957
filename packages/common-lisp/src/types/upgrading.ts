import type { ElementType, Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { upgrade } from "./algebra.ts";
import { parseType } from "./cache.ts";

/** The element type of the most specialised array that can hold objects of a type. */
export function upgradedElementType(image: Image, specifier: Value): ElementType {
  const parsed = parseType(image, specifier);
  parsed.upgraded ??= upgrade(image, parsed.type);
  return parsed.upgraded;
}
