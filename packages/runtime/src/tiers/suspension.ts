// How translated code hands a function back to the interpreter, at the end of a loop that it took over or where a guess
// has failed.
import type { Value } from "@situ-lisp/reader";
import type { LinkedCode } from "./linked-code.ts";

/** How a region ends, besides with the label of a jump that leaves it. */
export const fellThrough = -1;
export const returned = -2;

/** A function in the middle of its work. While it is being translated, `Held` is what will compute each value. */
export interface Suspension<Held = Value | undefined> {
  readonly linked: LinkedCode;
  /** The instruction to go on with, unless `outcome` is the label of a jump to make instead. */
  readonly offset: number;
  readonly outcome: number;
  readonly registers: readonly (readonly [register: number, value: Held])[];
  /** The open regions that must be undone, outermost first, each with what undoing it takes. */
  readonly regions: readonly (readonly [offset: number, state: Held])[];
  /** If the instruction is a call that was inlined: the function that is to give its values. */
  readonly callee: Suspension<Held> | undefined;
}

/** Visits the values in a fixed order. */
export function mapSuspension<From, To>(suspension: Suspension<From>, change: (held: From) => To): Suspension<To> {
  const changeEntry = ([key, held]: readonly [number, From]): [number, To] => [key, change(held)];
  const { registers, regions, callee } = suspension;
  return {
    ...suspension,
    registers: registers.map(changeEntry),
    regions: regions.map(changeEntry),
    callee: callee && mapSuspension(callee, change),
  };
}
