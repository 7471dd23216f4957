import {
  bitElements,
  doubleElements,
  type ElementType,
  generalElements,
  holdsCharacters,
  singleElements,
  wordElementTypes,
} from "@situ-lisp/reader/internal";

export type StorageField = "items" | "words" | "floats" | "codes" | "halves" | "integers";

/** The field in which a simple vector keeps such elements: see reader/src/data/arrays.ts. */
export function storageField(elements: ElementType): StorageField {
  if (elements === generalElements) return "items";
  if (elements === bitElements) return "words";
  if (elements === singleElements || elements === doubleElements) return "floats";
  if (holdsCharacters(elements)) return "codes";
  return wordElementTypes.some((each) => each === elements) ? "halves" : "integers";
}
