// What the interpreter has seen a function do, for the JavaScript tier to guess from. A profile only grows, so a guess
// that has failed once is not made again.
import { NIL, type Value } from "@situ-lisp/reader";
import { ArrayHeader, DoubleFloat, SingleFloat } from "@situ-lisp/reader/internal";
import { hasType, join, noType, type Type, typeOfValue, widen } from "../types/lattice.ts";

/** Whether a value is one that translated code does well to keep unboxed. */
function isCostlyToBox(value: Value): boolean {
  if (typeof value === "number") return (value | 0) !== value;
  if (value instanceof ArrayHeader) return value.rank > 1;
  return typeof value === "bigint" || value instanceof DoubleFloat || value instanceof SingleFloat;
}

/** The types of the operands of one instruction, or of the registers at the head of one loop. */
export class SiteProfile {
  readonly operands: Type[] = [];
  result: Type = noType;
  /** Goes up whenever a type grows. */
  version = 0;

  constructor(private readonly profile: Profile) {}

  noteOperands(values: readonly (Value | undefined)[]): void {
    for (let index = 0; index < values.length; index++) this.noteOperand(index, values[index] ?? NIL);
  }

  noteOperand(index: number, value: Value): void {
    this.operands[index] = this.including(index < this.operands.length ? this.operands[index] : noType, value);
  }

  noteResult(value: Value): void {
    this.result = this.including(this.result, value);
  }

  private including(seen: Type, value: Value): Type {
    if (hasType(value, seen)) return seen;
    this.version++;
    this.profile.isNumeric ||= isCostlyToBox(value);
    // Widening from zero rounds a range out to one that will not have to grow at every turn of a loop.
    return typeof value === "number" || typeof value === "bigint"
      ? widen(join(seen, typeOfValue(0)), typeOfValue(value))
      : join(seen, typeOfValue(value));
  }
}

/** What may be known of a call. */
export const callFacts = {
  made: 1,
  /** A non-local exit has passed through it. */
  exited: 2,
  /** What translated code assumed here was wrong: a function was redefined, say. */
  mistaken: 4,
} as const;

export class Profile {
  /** Whether the function has worked on floats, on integers of over 32 bits or on matrices. */
  isNumeric = false;
  // Both by offset. Most code is never run, so they are made on first use.
  private sites: (SiteProfile | undefined)[] | undefined = undefined;
  private calls: number[] | undefined = undefined;

  constructor(private readonly wordCount: number) {}

  site(offset: number): SiteProfile {
    this.sites ??= new Array<SiteProfile | undefined>(this.wordCount).fill(undefined);
    this.sites[offset] ??= new SiteProfile(this);
    return this.sites[offset];
  }

  noteCall(offset: number, fact: number): void {
    this.calls ??= new Array<number>(this.wordCount).fill(0);
    this.calls[offset] |= fact;
  }

  hasCall(offset: number, fact: number): boolean {
    return this.calls !== undefined && (this.calls[offset] & fact) !== 0;
  }
}
