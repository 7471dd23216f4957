import { LispSymbol } from "../data/symbols.ts";
import { Cons, type Value } from "../data/values.ts";
import type { Range, Source } from "./source.ts";

/** Walks this long have met a circular form or a large literal, whose parts need no ranges. */
const longestWalk = 10_000;

/** All the walks for one top-level form. Past this, a macro's expansions are growing without end. */
const mostSteps = 5_000_000;

/** Visits a form's conses in the order of the text, and counts them. It goes past a cons only if `visit` returns true. */
function walk(form: Value, visit: (cell: Cons) => boolean): number {
  const pending: Cons[] = [];
  let steps = 0;
  for (let cell = form instanceof Cons ? form : undefined; cell !== undefined && steps < longestWalk; steps++) {
    const { car, cdr } = cell;
    if (!visit(cell)) cell = pending.pop();
    else if (car instanceof Cons) {
      if (cdr instanceof Cons) pending.push(cdr);
      cell = car;
    } else cell = cdr instanceof Cons ? cdr : pending.pop();
  }
  return steps;
}

/** Takes new entries itself, and answers for those of another map too. Iterating over it gives only its own. */
class Overlay extends Map<Cons, Range> {
  constructor(private readonly base: ReadonlyMap<Cons, Range>) {
    super();
  }

  override get(cell: Cons): Range | undefined {
    return this.base.get(cell) ?? super.get(cell);
  }

  override has(cell: Cons): boolean {
    return this.base.has(cell) || super.has(cell);
  }
}

/** Where the parts of forms were written. Ranges are kept by cons, since two uses of a symbol are one object. */
export class Ranges {
  /** @internal The range of the occurrence that is the car of each cons. */
  readonly elements: Map<Cons, Range>;
  /** @internal The range of each list, by its first cons, which still finds it after a macro has moved it. */
  readonly lists: Map<Cons, Range>;
  /** @internal The range of what follows a dot, by the cons whose cdr it is. */
  readonly tails: Map<Cons, Range>;
  /** @internal Those that the reader found. */
  readonly written: Ranges;
  readonly source: Source;

  private steps = 0;

  /** @internal */
  constructor(source: Source, base?: Ranges) {
    this.source = source;
    this.elements = base ? new Overlay(base.elements) : new Map();
    this.lists = base?.lists ?? new Map();
    this.tails = base ? new Overlay(base.tails) : new Map();
    this.written = base?.written ?? this;
  }

  /** Where the car of a cons was written. */
  ofElement(cell: Cons): Range | undefined {
    return this.elements.get(cell);
  }

  /** Where the list that starts with a cons was written. */
  ofList(first: Cons): Range | undefined {
    return this.lists.get(first);
  }

  /** @internal Ranges to which an expansion can add, while these stay as they are. */
  extended(): Ranges {
    return new Ranges(this.source, this);
  }

  /** @internal The range of what a call has expanded into, if that is a part of the call or some other written list. */
  ofExpansion(call: Value, expansion: Value): Range | undefined {
    if (expansion instanceof Cons) return this.lists.get(expansion);
    let found: Range | undefined;
    walk(call instanceof Cons && expansion instanceof LispSymbol ? call.cdr : 0, (cell: Cons): boolean => {
      if (cell.car === expansion) found ??= this.elements.get(cell);
      return found === undefined;
    });
    return found;
  }

  /**
   * @internal A macro puts the symbols among its arguments into new conses. This gives those the ranges of the conses that the
   * expansion dropped, matching the occurrences of each symbol in order. That is a quick guess; `traceSymbols` is exact.
   */
  followExpansion(call: Value, expansion: Value): void {
    if (this.steps > mostSteps) return;
    const kept = new Set<Cons>();
    const made: Cons[] = [];
    this.steps += walk(expansion, (cell: Cons): boolean => {
      const isWritten = this.elements.has(cell) || this.lists.has(cell);
      if (isWritten) kept.add(cell);
      else if (isOwnSymbol(cell.car)) made.push(cell);
      return !isWritten;
    });
    if (made.length === 0 || !(call instanceof Cons)) return;
    const dropped = new Map<Value, Range[]>();
    this.steps += walk(call.cdr, (cell: Cons): boolean => {
      if (kept.has(cell)) return false;
      const range = isOwnSymbol(cell.car) ? this.elements.get(cell) : undefined;
      if (range !== undefined && dropped.get(cell.car)?.push(range) === undefined) dropped.set(cell.car, [range]);
      return true;
    });
    for (const cell of made) {
      const ranges = dropped.get(cell.car);
      const range = ranges !== undefined && ranges.length > 1 ? ranges.shift() : ranges?.[0];
      if (range !== undefined) this.elements.set(cell, range);
    }
  }
}

/** A symbol of the program's own. Macros add shared and uninterned ones themselves. */
function isOwnSymbol(value: Value): boolean {
  return value instanceof LispSymbol && value.home?.shared === false;
}
