import type { Cons } from "../data/values.ts";
import type { Range, Source } from "./source.ts";

/** Where the parts of forms were written. Ranges are kept by cons, since two uses of a symbol are one object. */
export class Ranges {
  /** The range of the occurrence that is the car of each cons. */
  readonly elements = new Map<Cons, Range>();
  /** The range of each list, by its first cons, which still finds it after a macro has moved it. */
  readonly lists = new Map<Cons, Range>();

  constructor(readonly source: Source) {}
}
