// What every definer shares: documentation strings.
import { type LispSymbol, NIL, type Value } from "@situ-lisp/reader";
import { Namespace } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";

/** By name, and then by the documentation type: FUNCTION, VARIABLE, TYPE and so on. */
const documentationStrings = new Namespace<ReadonlyMap<Value, Value>>("documentation");

export function documentationOf(image: Image, name: LispSymbol, type: Value): Value | undefined {
  return image.definitions.get(documentationStrings, name)?.get(type);
}

export function setDocumentation(image: Image, name: LispSymbol, type: Value, text: Value): void {
  const known = image.definitions.get(documentationStrings, name);
  if (known !== undefined || text !== NIL)
    image.definitions.set(documentationStrings, name, new Map(known).set(type, text));
}
