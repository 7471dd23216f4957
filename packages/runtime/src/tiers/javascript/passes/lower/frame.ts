// One function as it is being lowered: the routine's own, or one that is inlined in it. It keeps the operand that each
// register holds at the current instruction, which is how registers become variables that are assigned once.
//
// The value register is kept in the same way while it is known. It is really filled only where something else is to
// read it.
import { NIL } from "@situ-lisp/reader";
import type { Instruction } from "../../../../bytecode/instructions.ts";
import type { Liveness } from "../../../../bytecode/liveness.ts";
import type { CodePoint } from "../../../../image/backtrace.ts";
import type { Type } from "../../../../types/lattice.ts";
import type { LinkedCode } from "../../../linked-code.ts";
import { fellThrough, type Suspension } from "../../../suspension.ts";
import type { Label, Operand, Statement, Variable } from "../../ir.ts";
import { load, setValues, store } from "../../operators/machine.ts";
import { constant } from "../../traverse.ts";
import type { Builder } from "./builder.ts";

/** What all the frames of a routine share. */
export interface Translation {
  readonly builder: Builder;
  /** The code that the routine is for. */
  readonly linked: LinkedCode;
  /** How many of its translations had been retired when this one was begun. */
  readonly generation: number;
  /** Whether it is a loop that takes over from the interpreter. */
  readonly isLoop: boolean;
  /** Whether code may guess, and leave the rest to the interpreter if it was wrong. */
  speculates: boolean;
  inlinedWords: number;
  /** The operands that may be empty: optional parameters, and whatever is loaded from a pinned register. */
  readonly optional: Set<Operand>;
  /** Lowers the instructions of a frame between two offsets. */
  lowerRange(frame: Frame, start: number, end: number): void;
}

/** How a function is left. */
export interface Exits {
  /** Returns the current values, given the first. */
  finish(frame: Frame, first: Operand): void;
  /** Goes on with an exit that is pending. */
  unwind(unfinished: Operand): void;
  /** Whether `finish` ends the routine, so that a call just before it is a tail call. */
  readonly isLast: boolean;
  /** Starts the function again with other arguments, if it can be. */
  readonly restart?: (args: readonly Operand[]) => void;
}

/** A place where ways meet, and the registers that each has brought so far. */
export interface Join {
  readonly label: Label;
  readonly destination: number;
  readonly edges: { readonly registers: readonly Operand[]; readonly operands: Operand[] }[];
}

export const nil: Operand = constant(NIL);

export class Frame {
  readonly builder: Builder;
  readonly liveness: Liveness;
  registers: Operand[];
  /** The current values, if they are not in the value register. */
  values: readonly Operand[] | undefined = undefined;
  offset = 0;
  /** By the offset of the block or loop. */
  readonly joins = new Map<number, Join>();
  readonly regions: (readonly [offset: number, state: Operand])[] = [];
  /** How many regions that must be undone, and cleanups, the instruction is in. */
  dynamicDepth = 0;
  loopDepth = 0;
  unwind: Exits["unwind"];
  /** For a loop that takes over from the interpreter: what it found in the registers. */
  taken: readonly Operand[] = [];
  /** Where each pinned register is kept. */
  private readonly places = new Map<number, string>();

  constructor(
    readonly translation: Translation,
    readonly linked: LinkedCode,
    readonly exits: Exits,
    readonly caller: Frame | undefined,
  ) {
    this.builder = translation.builder;
    this.liveness = linked.liveness;
    this.registers = new Array<Operand>(linked.code.registerCount).fill(nil);
    this.unwind = exits.unwind;
    // The handlers and cleanups around a loop are the interpreter's, and look in its registers.
    for (const register of this.liveness.pinned)
      this.places.set(register, this.sharesRegisters ? `registers[${register}]` : `s${this.builder.slotCount++}`);
  }

  get sharesRegisters(): boolean {
    return this.translation.isLoop && this.caller === undefined;
  }

  get point(): CodePoint {
    const { code, isTopLevel } = this.linked;
    return { code, offset: this.offset, isTopLevel, inlinedAt: this.caller?.point };
  }

  read(word: number): Operand {
    if (word < 0) return constant(this.linked.code.constants[~word]);
    const place = this.places.get(word);
    if (place === undefined) return this.registers[word];
    const loaded = this.builder.emit(load(place));
    this.translation.optional.add(loaded);
    return loaded;
  }

  readAll(words: readonly number[]): Operand[] {
    return words.map((word: number) => this.read(word));
  }

  write(register: number, operand: Operand): void {
    const place = this.places.get(register);
    if (place === undefined) this.registers[register] = operand;
    else this.builder.emit(store(place), [operand]);
  }

  isPinned(register: number): boolean {
    return this.places.has(register);
  }

  flushValues(): void {
    if (this.values !== undefined) this.builder.emit(setValues, this.values);
    this.values = undefined;
  }

  /** The statements of a way that control may take, after which it is as if it had not. */
  aside(body: () => void): Statement[] {
    const { values } = this;
    const statements = this.builder.nested(body);
    this.values = values;
    return statements;
  }

  when(test: Operand, sense: boolean, body: () => void): void {
    if (test.kind === "variable") this.builder.add({ kind: "if", test, sense, body: this.aside(body) });
    else if ((test.value !== NIL) === sense) body();
  }

  /** From here on, every register that holds the operand is known to have the type. */
  guard(operand: Operand, type: Type, yields: boolean, otherwise: () => void): Operand {
    if (this.builder.isGuarded(operand, type)) return operand;
    const refined = this.builder.guard(operand, type, yields, this.aside(otherwise));
    if (operand.kind === "constant") return operand;
    this.rename(operand, refined);
    return refined;
  }

  rename(operand: Operand, refined: Operand): void {
    this.registers = this.registers.map((held: Operand) => (held === operand ? refined : held));
  }

  /** Whether a register that holds the operand is read after the current instruction. */
  usesLater(operand: Operand): boolean {
    const { liveness } = this;
    const next: Instruction | undefined = liveness.instructions[liveness.indexAt(this.offset) + 1];
    return next !== undefined && liveness.registersLiveAt(next.offset).some((each) => this.registers[each] === operand);
  }

  jump({ label, destination, edges }: Join): void {
    if (!this.builder.reachable) return;
    if (this.liveness.areValuesLiveAt(destination)) this.flushValues();
    const operands: Operand[] = [];
    edges.push({ registers: [...this.registers], operands });
    this.builder.addLast({ kind: "jump", label, operands });
  }

  /** Lowers a body that may jump to its end, where control goes on with the instruction at `destination`. */
  block(destination: number, body: (join: Join) => void): void {
    const parameters: Variable[] = [];
    const join: Join = { label: this.builder.label(parameters), destination, edges: [] };
    const entry = [...this.registers];
    const lowerBody = (): boolean => {
      body(join);
      if (join.edges.length > 0) this.jump(join);
      return join.edges.length > 0;
    };
    if (!this.builder.block(join.label, lowerBody)) return;
    this.values = undefined;
    this.registers = entry;
    for (const register of this.liveness.registersLiveAt(destination)) {
      const brought = join.edges.map(({ registers }) => registers[register]);
      const original = this.builder.original(entry[register]);
      if (brought.every((operand: Operand) => operand === brought[0])) entry[register] = brought[0];
      else if (brought.some((operand: Operand) => this.builder.original(operand) !== original)) {
        const parameter = this.builder.variable();
        parameters.push(parameter);
        entry[register] = parameter;
        for (const [index, { operands }] of join.edges.entries()) operands.push(brought[index]);
      }
    }
  }

  /** What the interpreter needs to go on at an offset, in this function and in those that it is inlined in. */
  suspend(offset: number, outcome: number = fellThrough, callee?: Suspension<Operand>): Suspension<Operand> {
    const { linked, liveness } = this;
    const next = liveness.instructions[liveness.indexAt(offset) + 1]?.offset;
    const resumed = callee !== undefined ? next : outcome === fellThrough ? offset : liveness.destination(outcome);
    if (callee === undefined && liveness.areValuesLiveAt(resumed)) this.flushValues();
    const registers = liveness
      .registersLiveAt(resumed)
      .filter((register: number) => !this.isInInterpreter(register))
      .map((register: number) => [register, this.read(register)] as const);
    const suspension = { linked, offset, outcome, registers, regions: [...this.regions], callee };
    return this.caller?.suspend(this.caller.offset, fellThrough, suspension) ?? suspension;
  }

  /** Whether the interpreter, from which a loop has taken over, has a register's value already. */
  private isInInterpreter(register: number): boolean {
    if (!this.sharesRegisters) return false;
    return this.isPinned(register) || this.builder.original(this.registers[register]) === this.taken[register];
  }
}
