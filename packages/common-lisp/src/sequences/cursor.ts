import type { Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, type SimpleVector } from "@situ-lisp/reader/internal";
import { asList } from "../support/arguments.ts";
import type { Matcher } from "../support/matching.ts";

/**
 * Hands out the elements of a span one by one, and looks no further along a list than it is asked to. One class serves
 * lists and vectors, so that V8 can move `next` into the loop that calls it.
 */
export class Cursor {
  constructor(
    /** The conses that are still to come. It is not used if there is a `storage`. */
    private tail: Value,
    private readonly storage: SimpleVector | undefined,
    /** What to add to a position to get an index in the storage. */
    private readonly offset: number,
    /** Where in the whole sequence the last element that was handed out stands. */
    public position: number,
    /** The position that ends the walk, or -1 to walk to the end of a list. */
    private readonly stop: number,
    private readonly step: 1 | -1,
  ) {}

  /** Nothing at the end. */
  next(): Value | undefined {
    const position = this.position + this.step;
    if (position === this.stop) return undefined;
    const { storage, tail } = this;
    if (storage !== undefined) {
      this.position = position;
      return storage.get(this.offset + position);
    }
    if (!(tail instanceof Cons)) {
      asList(tail);
      return undefined;
    }
    checkpointAt(position);
    this.position = position;
    this.tail = tail.cdr;
    return tail.car;
  }

  /** The next element that matches. */
  seek(matcher: Matcher): Value | undefined {
    const { storage, offset, step } = this;
    if (storage !== undefined && matcher.seeksItemIn(storage)) {
      const index = storage.indexOf(matcher.item, offset + this.position + step, offset + this.stop, step);
      this.position = index < 0 ? this.stop - step : index - offset;
      return index < 0 ? undefined : matcher.item;
    }
    for (let element = this.next(); element !== undefined; element = this.next())
      if (matcher.matches(element)) return element;
    return undefined;
  }
}
