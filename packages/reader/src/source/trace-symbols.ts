// Which occurrence did a symbol in an expansion come from? In `(dolist (x (f x) x) ...)` all are one object, so this
// runs the macro again on a copy of the call in which each occurrence is a twin: a symbol of its own, of the same name.
// Where a twin comes out, that occurrence went. Twins that change the expansion, as one of `values` does in a place,
// are found by halving and left out.
import { LispArray } from "../data/arrays.ts";
import { Fault } from "../data/faults.ts";
import { NIL, symbol, T } from "../data/shared-symbols.ts";
import { LispSymbol } from "../data/symbols.ts";
import { Cons, eql, isKeyword, type Value } from "../data/values.ts";
import type { Ranges } from "./ranges.ts";
import type { Range } from "./source.ts";

const largestForm = 20_000;
const mostAttempts = 48;
const DECLARE = symbol("declare");

/** The conses of a form, parents first, but for those in `known`. Nothing if there are too many. */
export function consesOf(form: Value, known?: ReadonlySet<Value>, most: number = largestForm): Set<Cons> | undefined {
  const found = new Set<Cons>(form instanceof Cons && !known?.has(form) ? [form] : []);
  for (const { car, cdr } of found) {
    if (found.size > most) return undefined;
    if (car instanceof Cons && !known?.has(car)) found.add(car);
    if (cdr instanceof Cons && !known?.has(cdr)) found.add(cdr);
  }
  return found;
}

function canBeAName(value: Value): value is LispSymbol {
  if (!(value instanceof LispSymbol) || isKeyword(value)) return false;
  return value.standardIndex < 0 || !(value === NIL || value === T || value === DECLARE || value.name[0] === "&");
}

const sides = ["car", "cdr"] as const;

interface Occurrence {
  readonly cell: Cons;
  readonly side: "car" | "cdr";
  readonly name: LispSymbol;
}

/** Runs the macro on another call, in which each twin must mean what the symbol that it is mapped to means. */
export type ExpandAgain = (call: Value, twins: ReadonlyMap<Value, { readonly name: LispSymbol }>) => Value;

class SymbolTracer {
  private attempts = 0;

  constructor(
    private readonly ranges: Ranges,
    private readonly call: Cons,
    private readonly parts: ReadonlySet<Cons>,
    private readonly expansion: Value,
    private readonly expandAgain: ExpandAgain,
  ) {}

  trace(occurrences: readonly Occurrence[]): void {
    if (occurrences.length === 0 || this.attempts++ >= mostAttempts) return;
    if (this.attempt(occurrences) || occurrences.length === 1) return;
    const half = occurrences.length >> 1;
    this.trace(occurrences.slice(0, half));
    this.trace(occurrences.slice(half));
  }

  private rangesOf({ side }: Occurrence): Map<Cons, Range> {
    return side === "car" ? this.ranges.elements : this.ranges.tails;
  }

  private attempt(occurrences: readonly Occurrence[]): boolean {
    const copies = new Map<Value, Cons>([...this.parts].map((cell: Cons) => [cell, new Cons(cell.car, cell.cdr)]));
    for (const copy of copies.values()) for (const side of sides) copy[side] = copies.get(copy[side]) ?? copy[side];
    const twins = new Map<Value, Occurrence>();
    for (const occurrence of occurrences) {
      const { cell, side, name } = occurrence;
      const [copy, twin] = [copies.get(cell), new LispSymbol(name.name, name.home)];
      if (copy !== undefined) copy[side] = twin;
      twins.set(twin, occurrence);
    }
    try {
      const moves = this.compare(this.expandAgain(copies.get(this.call) ?? NIL, twins), twins);
      for (const [from, to] of moves ?? []) {
        const range = this.rangesOf(from).get(from.cell);
        if (range !== undefined) this.rangesOf(to).set(to.cell, range);
      }
      return moves !== undefined;
    } catch (thrown: unknown) {
      if (thrown instanceof Fault) return false;
      throw thrown;
    }
  }

  /** Where in the call each occurrence in a new cons came from. Nothing if the expansions differ. */
  private compare(
    other: Value,
    twins: ReadonlyMap<Value, Occurrence>,
  ): [from: Occurrence, to: Occurrence][] | undefined {
    const moves: [Occurrence, Occurrence][] = [];
    const seen = new Set<Cons>();
    const pending: [Value, Value][] = [[this.expansion, other]];
    for (const [real, again] of pending) {
      if (!(real instanceof Cons && again instanceof Cons)) {
        if (!isAlike(real, twins.get(again)?.name ?? again)) return undefined;
      } else if (real !== again && !this.parts.has(real) && !seen.has(real)) {
        seen.add(real);
        for (const side of sides) {
          const from = twins.get(again[side]);
          if (from !== undefined) moves.push([from, { cell: real, side, name: from.name }]);
          pending.push([real[side], again[side]]);
        }
      }
    }
    return moves;
  }
}

/** Each run of a macro makes new strings and new uninterned symbols. */
function isAlike(a: Value, b: Value): boolean {
  if (a instanceof LispSymbol && b instanceof LispSymbol) return a === b || (a.home ?? b.home) === undefined;
  return eql(a, b) || (a instanceof LispArray && b instanceof LispArray);
}

/** Gives the symbols that a macro has copied the ranges of their occurrences. The macro must be safe to run again. */
export function traceSymbols(ranges: Ranges, call: Value, expansion: Value, expandAgain: ExpandAgain): void {
  if (!(call instanceof Cons)) return;
  const parts = consesOf(call);
  const made = parts && consesOf(expansion, parts);
  if (parts === undefined || made === undefined) return;
  const copied = new Set<Value>();
  for (const { car, cdr } of made) copied.add(car).add(cdr);
  const occurrences: Occurrence[] = [];
  for (const cell of parts) {
    for (const side of sides) {
      const name = cell[side];
      if (cell !== call && canBeAName(name) && copied.has(name)) occurrences.push({ cell, side, name });
    }
  }
  const tracer = new SymbolTracer(ranges, call, parts, expansion, expandAgain);
  // It is the standard's symbols that macros look for, so they are kept from spoiling the attempt for the rest.
  tracer.trace(occurrences.filter(({ name }: Occurrence) => name.standardIndex < 0));
  tracer.trace(occurrences.filter(({ name }: Occurrence) => name.standardIndex >= 0));
}

/** For a macro that is not run again: of each symbol that it took out of several places of the call, those places. */
export function guessedOccurrences(ranges: Ranges, call: Value, expansion: Value): Range[][] {
  const inExpansion = consesOf(expansion) ?? new Set<Cons>();
  const dropped = new Map<Value, Range[]>();
  for (const cell of consesOf(call, inExpansion) ?? []) {
    const range = cell !== call && canBeAName(cell.car) ? ranges.elements.get(cell) : undefined;
    if (range !== undefined) dropped.set(cell.car, [...(dropped.get(cell.car) ?? []), range]);
  }
  return [...dropped.values()].filter((places: Range[]) => places.length > 1);
}
