// The bytecode interpreter. Blocks and loops cost nothing here: a jump names the instruction that opened its region,
// which says where to go. A region that must be undone (a binding, a cleanup, an exit point) runs in a nested call
// of `run`, inside a JavaScript `try`.

import {
  DoubleFloat,
  findKeyword,
  listOf,
  maximumArguments,
  NIL,
  programError,
  SingleFloat,
  type Value,
} from "@situ-lisp/reader/internal";
import { hasCheckedType } from "../bytecode/checked-types.ts";
import type { Code } from "../bytecode/code.ts";
import type { instructionSet, Opcode } from "../bytecode/instructions.ts";
import { hiddenFrame } from "../image/backtrace.ts";
import { ExitPoint } from "../image/exits.ts";
import type { Image, InterpreterFrame } from "../image/image.ts";
import { Box } from "../objects/box.ts";
import { translateRunningLoop } from "./javascript/translate.ts";
import type { LinkedCode } from "./linked-code.ts";
import { hotEnough, type LoopState } from "./linked-code.ts";
import * as operations from "./operations.ts";

/** A `switch` becomes a jump table only on literal numbers. This type holds each to the instruction set. */
type Op<Name extends Opcode> = (typeof instructionSet)[Name]["code"];

/** How `run` ends, besides with the label of a jump that leaves the region. */
const fellThrough = -1;
const returned = -2;

export type MakeClosure = (linked: LinkedCode, captured: Value[]) => Value;

function asBox(image: Image, value: Value): Box {
  if (value instanceof Box) return value;
  return image.signal(programError`The compiled code is corrupted: it takes something else for a box.`);
}

class Activation implements InterpreterFrame {
  offset = 0;
  result: Value = NIL;
  readonly code: Code;
  readonly caller: InterpreterFrame | undefined;
  private readonly image: Image;

  constructor(
    private readonly linked: LinkedCode,
    private readonly registers: (Value | undefined)[],
    private readonly makeClosure: MakeClosure,
  ) {
    this.code = linked.code;
    this.image = linked.image;
    this.caller = linked.image.frame;
  }

  /** The source operand at an offset. */
  private source(at: number): Value {
    const word = this.code.words[at];
    return word < 0 ? this.code.constants[~word] : (this.registers[word] ?? NIL);
  }

  /** The sources whose count is at an offset. */
  private sources(at: number): Value[] {
    const values: Value[] = [];
    for (let index = 1; index <= this.code.words[at]; index++) values.push(this.source(at + index));
    return values;
  }

  private call(callee: (...args: Value[]) => Value, at: number): Value {
    const count = this.code.words[at];
    if (count === 1) return callee(this.source(at + 1));
    if (count === 2) return callee(this.source(at + 1), this.source(at + 2));
    if (count === 3) return callee(this.source(at + 1), this.source(at + 2), this.source(at + 3));
    return callee(...this.sources(at));
  }

  run(start: number, end: number): number {
    const { linked, registers, image } = this;
    const { words, constants } = this.code;
    let at = start;
    while (at < end) {
      this.offset = at;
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
          registers[first] = this.makeClosure(linked.child(words[at + 2]), this.sources(at + 3));
          at += 4 + words[at + 3];
          continue;
        case 8 satisfies Op<"call">:
          registers[first] = this.call(image.toFunction(this.source(at + 2)), at + 3);
          at += 4 + words[at + 3];
          continue;
        case 9 satisfies Op<"callGlobal">:
          registers[first] = this.call(linked.cell(words[at + 2]).entry, at + 3);
          at += 4 + words[at + 3];
          continue;
        case 10 satisfies Op<"callWithLists">:
          registers[first] = operations.callWithLists(image, this.source(at + 2), this.sources(at + 3));
          at += 4 + words[at + 3];
          continue;
        case 11 satisfies Op<"primitive">: {
          const result = this.call(linked.cell(words[at + 2]).entry, at + 3);
          if (result instanceof DoubleFloat) linked.sawDoubles = true;
          else if (result instanceof SingleFloat) linked.sawSingles = true;
          registers[first] = result;
          at += 4 + words[at + 3];
          continue;
        }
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
        case 14 satisfies Op<"saveValues">:
          registers[first] = operations.saveValues(image, this.source(at + 2));
          at += 3;
          continue;
        case 15 satisfies Op<"restoreValues">:
          registers[first] = operations.restoreValues(image, this.source(at + 2));
          at += 3;
          continue;
        case 16 satisfies Op<"return">:
          this.result = this.source(at + 1);
          return returned;
        case 17 satisfies Op<"returnOne">:
          this.result = this.source(at + 1);
          image.valueCount = 1;
          return returned;
        case 18 satisfies Op<"block">:
        case 19 satisfies Op<"loop">:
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
          if ((this.call(linked.cell(words[at + 3]).entry, at + 4) === NIL) === (words[at + 2] === 0)) outcome = first;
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
          outcome = this.runBinding(at);
          at = words[at + 3];
          break;
        case 26 satisfies Op<"bindAll">:
          outcome = this.runBindings(at);
          at = words[at + 3];
          break;
        case 27 satisfies Op<"protect">:
          outcome = this.runProtected(at);
          at = words[at + 2];
          break;
        case 28 satisfies Op<"catch">:
          outcome = this.runExitable(at, new ExitPoint(this.source(at + 2), image.catchers), first);
          at = words[at + 3];
          break;
        case 29 satisfies Op<"throw">:
          throw operations.prepareThrow(image, this.source(at + 1), this.source(at + 2));
        case 30 satisfies Op<"exitPoint">: {
          const point = new ExitPoint(undefined, undefined);
          registers[first] = point;
          outcome = this.runExitable(at, point, words[at + 2]);
          at = words[at + 3];
          break;
        }
        case 31 satisfies Op<"exit">:
          throw operations.prepareExit(image, this.source(at + 1), this.source(at + 2));
        case 32 satisfies Op<"check">: {
          const type = linked.checkedType(words[at + 2]);
          const value = this.source(at + 1);
          if (type === undefined) operations.checkByDialect(image, value, constants[words[at + 2]]);
          else if (!hasCheckedType(value, type)) operations.failCheck(image, value, constants[words[at + 2]]);
          at += 3;
          continue;
        }
        case 33 satisfies Op<"fail">:
          return operations.fail(image, constants[first]);
        default:
          throw new Error(`The bytecode has the unknown opcode ${words[at]}.`);
      }
      if (outcome === fellThrough) continue;
      if (outcome >= start && words[outcome] === (19 satisfies Op<"loop">) && ++linked.heat >= hotEnough) {
        at = words[outcome + 1];
        outcome = this.finishLoop(outcome);
        if (outcome === fellThrough) continue;
      }
      if (outcome < start) return outcome;
      if (--image.fuel < 0) image.poll();
      at = words[outcome] === (19 satisfies Op<"loop">) ? outcome + 2 : words[outcome + 1];
    }
    return fellThrough;
  }

  /** Hands a hot loop to the JavaScript tier. If that cannot be done, the outcome is the jump that repeats the loop. */
  private finishLoop(label: number): number {
    const { linked, registers } = this;
    if (linked.untranslatable || linked.image.tier === "interpreter" || linked.isGuarded) return label;
    const state: LoopState = { registers, outcome: returned };
    const run = translateRunningLoop(linked, label, registers, fellThrough);
    if (run === undefined) return label;
    // The translation is a frame of its own in a backtrace, so this one must not show.
    this.offset = hiddenFrame;
    this.result = run(state);
    return state.outcome;
  }

  private runBinding(at: number): number {
    const { words } = this.code;
    const cell = this.linked.cell(words[at + 1]);
    const saved = cell.bind(this.source(at + 2));
    try {
      return this.run(at + 4, words[at + 3]);
    } finally {
      cell.unbind(saved);
    }
  }

  private runBindings(at: number): number {
    const unbind = operations.bindAll(this.image, this.source(at + 1), this.source(at + 2));
    try {
      return this.run(at + 4, this.code.words[at + 3]);
    } finally {
      unbind();
    }
  }

  private runProtected(at: number): number {
    const { words } = this.code;
    try {
      return this.run(at + 3, words[at + 1]);
    } finally {
      const values = this.image.valuesOf(this.result);
      const { result } = this;
      const outcome = this.run(words[at + 1], words[at + 2]);
      // biome-ignore lint/correctness/noUnsafeFinally: a cleanup that jumps out abandons the exit under way.
      if (outcome !== fellThrough) return outcome;
      this.image.produce(values);
      this.result = result;
    }
  }

  private runExitable(at: number, point: ExitPoint, target: number): number {
    const { image } = this;
    const { catchers } = image;
    if (point.tag !== undefined) image.catchers = point;
    try {
      return this.run(at + 4, this.code.words[at + 3]);
    } catch (thrown: unknown) {
      if (thrown !== point) throw thrown;
      this.registers[target] = image.produce(point.values);
      return fellThrough;
    } finally {
      point.live = false;
      image.catchers = catchers;
    }
  }
}

function loadRegisters(
  { image, code }: LinkedCode,
  captured: readonly Value[],
  args: readonly Value[],
): (Value | undefined)[] {
  const { signature } = code;
  if (args.length < signature.required || args.length > maximumArguments(signature)) {
    operations.wrongArgumentCount(image, code, args.length);
  }
  const registers = new Array<Value | undefined>(code.registerCount);
  const positional = signature.required + signature.optional;
  let next = 0;
  for (const value of captured) registers[next++] = value;
  for (let index = 0; index < positional && index < args.length; index++) registers[next + index] = args[index];
  next += positional;
  if (signature.rest) registers[next++] = listOf(args.slice(positional));
  if (signature.keys !== undefined) {
    const pairs = args.slice(positional);
    operations.checkKeywordArguments(image, code, pairs);
    for (const key of signature.keys) registers[next++] = findKeyword(key, pairs);
  }
  return registers;
}

export function interpret(
  linked: LinkedCode,
  captured: readonly Value[],
  args: readonly Value[],
  makeClosure: MakeClosure,
): Value {
  const activation = new Activation(linked, loadRegisters(linked, captured, args), makeClosure);
  if (--linked.image.fuel < 0) linked.image.poll();
  linked.image.frame = activation;
  try {
    activation.run(0, linked.code.words.length);
    return activation.result;
  } finally {
    linked.image.frame = activation.caller;
  }
}
