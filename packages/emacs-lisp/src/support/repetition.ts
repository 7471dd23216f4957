// Runs of one element, whose length the program chooses.
import { checkpointAt, errorOf, plainArrayLimit } from "@situ-lisp/reader/internal";

/** Refuses an absurd length before any memory goes to it. */
export function admitLength(length: number): number {
  if (length <= plainArrayLimit) return length;
  throw errorOf("storage-condition")`A length of ${length} is beyond the limit of ${plainArrayLimit} elements.`;
}

/** The engine makes a longer array in one step only as a slow dictionary. */
const longestAtOnce = 2 ** 20;

/** A negative count gives none. */
export function copiesOf<Element>(element: Element, count: number): Element[] {
  const copies = new Array<Element>(Math.min(Math.max(0, admitLength(count)), longestAtOnce)).fill(element);
  while (copies.length < count) checkpointAt(copies.push(element));
  return copies;
}
