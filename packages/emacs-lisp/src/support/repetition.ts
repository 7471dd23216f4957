// Runs of one element, whose length the program chooses.
import { checkPlainLength, checkpointAt } from "@situ-lisp/reader/internal";

/** The engine makes a longer array in one step only as a slow dictionary. */
const longestAtOnce = 2 ** 20;

/** A negative count gives none. */
export function copiesOf<Element>(element: Element, count: number): Element[] {
  checkPlainLength(count);
  const copies = new Array<Element>(Math.min(Math.max(0, count), longestAtOnce)).fill(element);
  while (copies.length < count) checkpointAt(copies.push(element));
  return copies;
}
