// An operator is a row that says what type its result has and what JavaScript computes it. A primitive is the operator
// of a library function. Whatever its fast paths do not cover, errors included, is a call to the function itself, which
// is also what the interpreter runs.
import type { Value } from "@situ-lisp/reader";
import { Namespace } from "@situ-lisp/reader/internal";
import type { ExitPoint } from "../../image/exits.ts";
import type { Image } from "../../image/image.ts";
import { anyType, symbolType, type Type } from "../../types/lattice.ts";
import type { SiteProfile } from "../profile.ts";
import { all, type Guard } from "./guards.ts";
import type { Input } from "./input.ts";
import type { Representation } from "./representations.ts";

/** The code for when a guard holds. A pair has code for its high half too, which may read the low one as `$low`. */
export type Case = readonly [guard: Guard, code: string, high?: string];

/** The first case whose guard holds gives the result. Code may use the scratch variables `t`, `u` and `x`. */
export interface Lowering {
  readonly representation: Representation;
  readonly cases: readonly Case[];
  /** In place of the call of the library function. It gives a tagged value. */
  readonly otherwise?: string;
}

/** One use of an operator. */
export interface Site {
  /** That of the result. */
  readonly type: Type;
  readonly profile: SiteProfile | undefined;
  /** Code that calls the library function. */
  general(): string;
  /** The name by which the code can refer to an object. */
  refer(object: unknown): string;
}

/** How to compute the low 32 or 64 bits of a result from the same bits of operands that are all integers. */
export interface WordRule {
  /** Whether JavaScript has no better way for fixnums of over 32 bits. */
  readonly isBitwise: boolean;
  /** How many low bits of each operand the low `bits` of the result depend on. Nothing if the rule does not apply. */
  needs(bits: number, ...operands: Type[]): number[] | undefined;
  /** Only the low `bits` of the two halves need be right. */
  low(bits: number, ...operands: Input[]): string;
  high(bits: number, ...operands: Input[]): string;
}

/**
 * What an operation does besides giving its result or calling the library function.
 * - "write": it changes something, so it stays even if nothing uses its result.
 * - "call": it may run any Lisp code.
 * - "resume": a guess has failed, and the interpreter takes over the open regions.
 */
export type Effect = "write" | "call" | "resume";

export interface Operator {
  /** A primitive goes by the name of its function instead. */
  readonly name?: string;
  readonly effect?: Effect;
  /** For a test that the routine gives up without: what it is about. Only a call can change its answer. */
  readonly assumes?: object;
  /** What the result is if there is one, on any path. */
  type(...operands: Type[]): Type;
  /** Nothing where there is no fast path. */
  lower(site: Site, ...operands: Input[]): Lowering | undefined;
  readonly words?: WordRule;
  /** Whether the types of its operands are profiled, though nothing is guessed from them and no path counts as a miss. */
  readonly observes?: boolean;
}

/** Adds an operation at the same place, with the same function to fall back on. */
export type Emit<Operand> = (operator: Operator, operands: readonly Operand[]) => Operand;

/** Something that stays true of an object, so that one test of it serves all the operations that follow. */
export interface Premise {
  /** Which operand it is about. */
  readonly position: number;
  readonly fact: object;
  followsFrom(known: object): boolean;
  readonly test: Operator;
  /** The operator for where it holds. */
  readonly given: Operator;
}

/** An operator for some constant operands. */
export interface Specialised extends Operator {
  readonly premise?: Premise;
}

export interface Primitive extends Operator {
  readonly arity: readonly number[];
  /** The result is the operand at this index, and the lowering is only for its effect. */
  readonly gives?: number;
  /** The function has further values, so the operator serves only where one is wanted. */
  readonly multipleValues?: boolean;
  /** For where all the values are wanted. Nothing if the function is to be called instead. */
  allValues?<Operand>(
    emit: Emit<Operand>,
    operands: readonly Operand[],
    profile: SiteProfile | undefined,
  ): Operand[] | undefined;
  /** The operator to use instead, given the operands that are constants. */
  specialise?(image: Image, ...constants: (Value | undefined)[]): Specialised | undefined;
  /** For each operand, the type that is worth a guard, if any. The calls of a primitive that has this are profiled. */
  guess?(profile: SiteProfile): (Type | undefined)[];
}

export const primitives = new Namespace<Primitive>("primitive");

/**
 * For a library function that always ends in a non-local exit, as `error` does: the same, but returning the exit point
 * if it can, for translated code to go on with.
 */
export const exitPreparers = new Namespace<(image: Image, ...args: Value[]) => ExitPoint>("exit preparer");

export function wantsProfile(row: Primitive | undefined): boolean {
  return row !== undefined && (row.guess !== undefined || row.observes === true);
}

/** Rows by the name of the Common Lisp function that they are fast paths for. */
export type PrimitiveTable = Readonly<Record<string, Primitive>>;

/** The case of code that gives undefined where it does not apply. */
export function attempt(guard: Guard, code: string, result: string = "t"): Case {
  return [all(guard, `(t = ${code}) !== undefined`), result];
}

export function tagged(...cases: Case[]): Lowering {
  return { representation: "tagged", cases };
}

export function test(...cases: Case[]): Lowering {
  return { representation: "boolean", cases };
}

export const givesAnything = (): Type => anyType;
export const givesBoolean = (): Type => symbolType;

/** A row with no fast path, to start from. */
export const plain: Operator = { type: givesAnything, lower: () => undefined };

/** The numbers from `first` to `last`, for an `arity`. */
export function counts(first: number, last: number): number[] {
  return Array.from({ length: last + 1 - first }, (_, index: number) => first + index);
}
