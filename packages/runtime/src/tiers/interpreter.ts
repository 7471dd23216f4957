// The bytecode interpreter. Blocks and loops cost nothing here: a jump names the instruction that opened its region,
// which says where to go. A region that must be undone (a binding, a cleanup, an exit point) runs in a nested call
// of `run`, inside a JavaScript `try`.
//
// It also keeps the profile, hands hot loops to the JavaScript tier, and takes over from that tier in the middle of a
// function when a guess has failed.

import { type LispFunction, listOf, NIL, type Value } from "@situ-lisp/reader";
import { findKeyword, maximumArguments, programError } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import type { instructionSet, Opcode } from "../bytecode/instructions.ts";
import { hiddenFrame } from "../image/backtrace.ts";
import { ExitPoint } from "../image/exits.ts";
import type { Image, InterpreterFrame } from "../image/image.ts";
import { Box } from "../objects/box.ts";
import { hasType } from "../types/lattice.ts";
import type { LinkedCode } from "./linked-code.ts";
import * as operations from "./operations.ts";
import { callFacts } from "./profile.ts";
import { fellThrough, returned, type Suspension } from "./suspension.ts";
import { callInTail, type Mark } from "./unwinding.ts";

/** A `switch` becomes a jump table only on literal numbers. This type holds each to the instruction set. */
type Op<Name extends Opcode> = (typeof instructionSet)[Name]["code"];

/** Finishes what translated code had begun in a region. It gives an outcome, and leaves `offset` where to go on. */
type Resumption = () => number;

function asBox(image: Image, value: Value): Box {
  if (value instanceof Box) return value;
  return image.signal(programError`The compiled code is corrupted: it takes something else for a box.`);
}

export class Activation implements InterpreterFrame {
  offset = 0;
  result: Value = NIL;
  readonly code: Code;
  readonly caller: InterpreterFrame | undefined;
  readonly depth: number;
  private readonly image: Image;
  readonly words: readonly number[];

  constructor(
    private readonly linked: LinkedCode,
    readonly registers: (Value | undefined)[],
    private readonly mark: Mark,
  ) {
    this.code = linked.code;
    this.image = linked.image;
    this.words = linked.words;
    this.caller = linked.image.frame;
    this.depth = (this.caller?.depth ?? 0) + 1;
  }

  get isTopLevel(): boolean {
    return this.linked.isTopLevel;
  }

  /** The constant whose index is at an offset. */
  private constant(at: number): Value {
    return this.linked.constants[this.words[at]] ?? NIL;
  }

  /** The source operand at an offset. */
  private source(at: number): Value {
    const word = this.words[at];
    return (word < 0 ? this.linked.constants[~word] : this.registers[word]) ?? NIL;
  }

  /** The sources whose count is at an offset. */
  private sources(at: number): Value[] {
    const values: Value[] = [];
    for (let index = 1; index <= this.words[at]; index++) values.push(this.source(at + index));
    return values;
  }

  private call(callee: LispFunction, at: number): Value {
    const count = this.words[at];
    if (count === 1) return callee(this.source(at + 1));
    if (count === 2) return callee(this.source(at + 1), this.source(at + 2));
    if (count === 3) return callee(this.source(at + 1), this.source(at + 2), this.source(at + 3));
    return callee(...this.sources(at));
  }

  /** Calls the function that the constant at an offset names. The sources follow it. */
  private callByName(at: number): Value {
    const { linked } = this;
    const name = this.words[at];
    if (!linked.isProfiled(name)) return this.call(linked.cell(name).entry, at + 1);
    const site = linked.profile.site(this.offset);
    for (let index = 0; index < this.words[at + 1]; index++) site.noteOperand(index, this.source(at + 2 + index));
    const result = this.call(linked.cell(name).entry, at + 1);
    site.noteResult(result);
    return result;
  }

  /** Whether the call at an offset is followed by the return of its values. `start` is that of the region. */
  private isTailCall(start: number, at: number): boolean {
    const { words } = this;
    const next = at + 4 + words[at + 3];
    if (start !== 0 || words[next] !== (16 satisfies Op<"return">)) return false;
    return words[next + 1] === words[at + 1] && this.image.dialect.tailCalls === true;
  }

  /** Only the loops of numeric code, since this is costly, and the types of other registers are of little use. */
  private profileLoop(label: number): void {
    const { profile } = this.linked;
    if (profile.isNumeric) profile.site(label).noteOperands(this.registers);
  }

  /** Gives `fellThrough`, `returned` or the label of a jump that leaves the region. */
  run(start: number, end: number, resumption?: Resumption): number {
    const { linked, registers, image, words } = this;
    let at = start;
    if (resumption !== undefined) {
      const outcome = resumption();
      if (outcome !== fellThrough && outcome < start) return outcome;
      at = outcome === fellThrough ? this.offset : linked.liveness.destination(outcome);
    }
    while (at < end) {
      this.offset = at;
      linked.heat++;
      const first = words[at + 1];
      let outcome = fellThrough;
      switch (words[at]) {
        case 0 satisfies Op<"move">:
          registers[first] = this.source(at + 2);
          at += 3;
          continue;
        case 1 satisfies Op<"getSpecial">: {
          const cell = linked.cell(words[at + 2]);
          registers[first] = cell.value ?? image.missingValue(cell.name);
          at += 3;
          continue;
        }
        case 2 satisfies Op<"setSpecial">:
          linked.cell(first).value = this.source(at + 2);
          at += 3;
          continue;
        case 3 satisfies Op<"getFunction">: {
          const cell = linked.cell(words[at + 2]);
          registers[first] = cell.function ?? image.missingFunction(cell.name);
          at += 3;
          continue;
        }
        case 4 satisfies Op<"makeBox">:
          registers[first] = new Box(this.source(at + 2));
          at += 3;
          continue;
        case 5 satisfies Op<"getBox">:
          registers[first] = asBox(image, this.source(at + 2)).value;
          at += 3;
          continue;
        case 6 satisfies Op<"setBox">:
          asBox(image, this.source(at + 1)).value = this.source(at + 2);
          at += 3;
          continue;
        case 7 satisfies Op<"closure">:
          registers[first] = linked.tiers.makeClosure(linked.child(words[at + 2]), ...this.sources(at + 3));
          at += 4 + words[at + 3];
          continue;
        case 8 satisfies Op<"call">:
        case 9 satisfies Op<"callGlobal">: {
          const isGlobal = words[at] === (9 satisfies Op<"callGlobal">);
          const callee = isGlobal ? linked.cell(words[at + 2]).entry : image.toFunction(this.source(at + 2));
          linked.profile.noteCall(at, callFacts.made);
          if (isGlobal && linked.isProfiled(words[at + 2])) registers[first] = this.callByName(at + 2);
          else if (!this.isTailCall(start, at)) registers[first] = this.call(callee, at + 3);
          else registers[first] = callInTail(image, this.mark, callee, ...this.sources(at + 3));
          at += 4 + words[at + 3];
          continue;
        }
        case 11 satisfies Op<"primitive">:
          registers[first] = this.callByName(at + 2);
          at += 4 + words[at + 3];
          continue;
        case 12 satisfies Op<"values">:
          registers[first] = image.produce(this.sources(at + 2));
          at += 3 + words[at + 2];
          continue;
        case 13 satisfies Op<"receive">: {
          const values = image.valuesOf(this.source(at + 1));
          const count = words[at + 2];
          for (let index = 0; index < count; index++)
            registers[words[at + 3 + index]] = index < values.length ? values[index] : NIL;
          at += 3 + count;
          continue;
        }
        case 16 satisfies Op<"return">:
          this.result = this.source(at + 1);
          return returned;
        case 17 satisfies Op<"returnOne">:
          this.result = this.source(at + 1);
          image.valueCount = 1;
          return returned;
        case 18 satisfies Op<"block">:
          at += 2;
          continue;
        case 19 satisfies Op<"loop">:
          this.profileLoop(at);
          at += 2;
          continue;
        case 20 satisfies Op<"jump">:
          outcome = first;
          break;
        case 21 satisfies Op<"jumpIf">:
          if ((this.source(at + 3) === NIL) === (words[at + 2] === 0)) outcome = first;
          at += 4;
          break;
        case 22 satisfies Op<"jumpIfPrimitive">:
          if ((this.callByName(at + 3) === NIL) === (words[at + 2] === 0)) outcome = first;
          at += 5 + words[at + 4];
          break;
        case 23 satisfies Op<"jumpIfSupplied">:
          if (registers[words[at + 2]] !== undefined) outcome = first;
          at += 3;
          break;
        case 24 satisfies Op<"jumpIfState">:
          if (this.source(at + 2) === this.source(at + 3)) outcome = first;
          at += 4;
          break;
        case 25 satisfies Op<"bind">:
        case 26 satisfies Op<"bindAll">:
        case 27 satisfies Op<"protect">:
        case 28 satisfies Op<"catch">:
        case 30 satisfies Op<"exitPoint">:
          outcome = this.runRegion(at);
          at = this.regionEnd(at);
          break;
        default:
          at = this.runUnusual(start, at);
          continue;
      }
      if (outcome === fellThrough) continue;
      if (outcome >= start && words[outcome] === (19 satisfies Op<"loop">) && linked.isHotForLoops) {
        outcome = this.finishLoop(outcome);
        at = this.offset;
        if (outcome === fellThrough) continue;
      }
      if (outcome < start) return outcome;
      if (--image.fuel < 0) image.poll();
      at = words[outcome] === (19 satisfies Op<"loop">) ? outcome : words[outcome + 1];
    }
    return fellThrough;
  }

  /**
   * Gives the next offset. V8 optimises `run` again, at length, each time that it first takes one of its branches, so
   * the instructions that a program may be slow to get to share one.
   */
  private runUnusual(start: number, at: number): number {
    const { registers, image, words } = this;
    const first = words[at + 1];
    switch (words[at]) {
      case 10 satisfies Op<"callWithLists">: {
        const args = operations.spreadLists(image, ...this.sources(at + 3));
        const callee = image.toFunction(this.source(at + 2));
        registers[first] = this.isTailCall(start, at) ? callInTail(image, this.mark, callee, ...args) : callee(...args);
        return at + 4 + words[at + 3];
      }
      case 14 satisfies Op<"saveValues">:
        registers[first] = operations.saveValues(image, this.source(at + 2));
        return at + 3;
      case 15 satisfies Op<"restoreValues">:
        registers[first] = operations.restoreValues(image, this.source(at + 2));
        return at + 3;
      case 29 satisfies Op<"throw">:
        throw operations.prepareThrow(image, this.source(at + 1), this.source(at + 2));
      case 31 satisfies Op<"exit">:
        throw operations.prepareExit(image, this.source(at + 1), this.source(at + 2));
      case 32 satisfies Op<"check">: {
        const type = this.linked.checkedType(words[at + 2]);
        const value = this.source(at + 1);
        if (type === undefined) operations.checkByDialect(image, this.constant(at + 2))(value);
        else if (!hasType(value, type)) operations.failCheck(image, value, this.constant(at + 2));
        return at + 3;
      }
      case 33 satisfies Op<"fail">:
        return operations.fail(image, this.constant(at + 1));
      default:
        throw new Error(`The bytecode has the unknown opcode ${words[at]}.`);
    }
  }

  /** Opens a region that must be undone, and gives its outcome. */
  private runRegion(at: number): number {
    const { image, words } = this;
    switch (words[at]) {
      case 25 satisfies Op<"bind">:
        return this.runBinding(at, this.linked.cell(words[at + 1]).bind(this.source(at + 2)));
      case 26 satisfies Op<"bindAll">:
        return this.runBindings(at, operations.bindAll(image, this.source(at + 1), this.source(at + 2)));
      case 27 satisfies Op<"protect">:
        return this.runProtected(at);
      case 28 satisfies Op<"catch">:
        return this.runExitable(at, image.catches.enter(this.source(at + 2), image.tailCalls));
      default: {
        const point = new ExitPoint(image.tailCalls);
        this.registers[words[at + 1]] = point;
        return this.runExitable(at, point);
      }
    }
  }

  private regionEnd(at: number): number {
    return this.words[at + (this.words[at] === (27 satisfies Op<"protect">) ? 2 : 3)];
  }

  /** Hands a hot loop to the JavaScript tier. If that cannot be done, the outcome is the jump that repeats the loop. */
  private finishLoop(label: number): number {
    this.profileLoop(label);
    const run = this.linked.tiers.translatedLoop(this.linked, label);
    if (run === undefined) return label;
    // The translation is a frame of its own in a backtrace, so this one must not show.
    this.offset = hiddenFrame;
    return run(this);
  }

  /** Takes over the registers and the regions that translated code had, and finishes those regions. */
  resume(suspension: Suspension, depth: number = 0): number {
    const { regions, offset, outcome, callee } = suspension;
    const { words } = this;
    if (depth === 0) for (const [register, value] of suspension.registers) this.registers[register] = value;
    if (depth < regions.length) {
      const [at, state] = regions[depth];
      const result = this.resumeRegion(at, state, () => this.resume(suspension, depth + 1));
      this.offset = this.regionEnd(at);
      return result;
    }
    this.offset = offset;
    if (callee === undefined) return outcome;
    this.registers[words[offset + 1]] = resumeFunction(callee);
    this.offset = offset + 4 + words[offset + 3];
    return fellThrough;
  }

  private resumeRegion(at: number, state: Value | undefined, resumption: Resumption): number {
    if (this.words[at] === (25 satisfies Op<"bind">)) return this.runBinding(at, state, resumption);
    if (state instanceof ExitPoint) return this.runExitable(at, state, resumption);
    return typeof state === "function" ? this.runBindings(at, state, resumption) : this.runProtected(at, resumption);
  }

  private runBinding(at: number, saved: Value | undefined, resumption?: Resumption): number {
    const { words } = this;
    const cell = this.linked.cell(words[at + 1]);
    try {
      return this.run(at + 4, words[at + 3], resumption);
    } finally {
      cell.unbind(saved);
    }
  }

  private runBindings(at: number, unbind: LispFunction, resumption?: Resumption): number {
    try {
      return this.run(at + 4, this.words[at + 3], resumption);
    } finally {
      unbind();
    }
  }

  private runProtected(at: number, resumption?: Resumption): number {
    const { words } = this;
    const { tailCalls } = this.image;
    try {
      return this.run(at + 3, words[at + 1], resumption);
    } finally {
      // An exit puts the count back when it arrives, but the cleanup may abandon it.
      this.image.tailCalls = tailCalls;
      const values = this.image.valuesOf(this.result);
      const { result, offset } = this;
      const outcome = this.run(words[at + 1], words[at + 2]);
      // biome-ignore lint/correctness/noUnsafeFinally: a cleanup that jumps out abandons the exit under way.
      if (outcome !== fellThrough) return outcome;
      this.image.produce(values);
      this.result = result;
      this.offset = offset;
    }
  }

  private runExitable(at: number, point: ExitPoint, resumption?: Resumption): number {
    const { words } = this;
    try {
      return this.run(at + 4, words[at + 3], resumption);
    } catch (thrown: unknown) {
      if (thrown !== point) throw thrown;
      this.noteExit();
      this.registers[words[at + (point.tag === undefined ? 2 : 1)]] = operations.arrive(this.image, point);
      return fellThrough;
    } finally {
      if (point.tag === undefined) point.live = false;
      else this.image.catches.depth = point.depth;
    }
  }

  /** Notes that the current instruction has not ended in the ordinary way. */
  noteExit(): void {
    if (this.offset !== hiddenFrame) this.linked.profile.noteCall(this.offset, callFacts.exited);
  }
}

function loadRegisters(
  { image, code, signature, registerCount }: LinkedCode,
  captured: readonly Value[],
  args: readonly Value[],
): (Value | undefined)[] {
  if (args.length < signature.required || args.length > maximumArguments(signature)) {
    operations.wrongArgumentCount(image, code, args.length);
  }
  const registers = new Array<Value | undefined>(registerCount);
  const positional = signature.required + signature.optional;
  let next = 0;
  for (const value of captured) registers[next++] = value;
  for (let index = 0; index < positional && index < args.length; index++) registers[next + index] = args[index];
  next += positional;
  if (signature.rest) registers[next++] = listOf(args.slice(positional));
  if (signature.keys !== undefined) {
    const pairs = args.slice(positional);
    operations.checkKeywordArguments(image, code, pairs);
    for (let index = 0; index < signature.keys.length; index++)
      registers[next++] = findKeyword(signature.keys[index], pairs);
  }
  return registers;
}

/** Backtraces find the interpreter's frames by this function's name. */
function interpretFrame(activation: Activation, image: Image, resumption?: Resumption): Value {
  let outcome = fellThrough;
  image.frame = activation;
  try {
    outcome = activation.run(0, activation.words.length, resumption);
    return activation.result;
  } finally {
    image.frame = activation.caller;
    if (outcome !== returned) activation.noteExit();
  }
}

/** `registers` has the captured values and the parameters, and is the activation's from then on. */
export function interpretRegisters(linked: LinkedCode, registers: (Value | undefined)[], mark: Mark): Value {
  const { image } = linked;
  const activation = new Activation(linked, registers, mark);
  if (--image.fuel < 0) image.poll();
  return interpretFrame(activation, image);
}

export function interpret(linked: LinkedCode, captured: readonly Value[], args: readonly Value[], mark: Mark): Value {
  return interpretRegisters(linked, loadRegisters(linked, captured, args), mark);
}

/** Runs the rest of a function that translated code began. */
export function resumeFunction(suspension: Suspension): Value {
  const { linked } = suspension;
  const activation = new Activation(linked, new Array<Value | undefined>(linked.registerCount), undefined);
  return interpretFrame(activation, linked.image, () => activation.resume(suspension));
}
