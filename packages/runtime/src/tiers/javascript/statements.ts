// Translates the instructions of one function. Regions become JavaScript's labelled blocks, loops and `try`s.

import { DoubleFloat, SingleFloat } from "@situ-lisp/reader/internal";
import { decodeInstructions, type Instruction, instructionSet } from "../../bytecode/instructions.ts";
import type { Cell } from "../../image/image.ts";
import { LibraryDescription } from "../../library/functions.ts";
import type { LinkedCode } from "../linked-code.ts";
import { passesCheck } from "./checks.ts";
import { directCaller } from "./direct-calls.ts";
import { boxed, type Expression, numberLiteral, type Operand, type Test } from "./expressions.ts";
import type { Flow } from "./flow.ts";
import { type Primitive, type PrimitiveCall, primitives } from "./primitive.ts";
import {
  anyType,
  doubleType,
  functionType,
  narrow,
  type StaticType,
  singleType,
  typeOfConstant,
} from "./static-types.ts";
import type { Unit } from "./unit.ts";

/** What a function's statements can use of the code around them. */
export interface Surroundings {
  /** Code that makes a closure of a nested function from captured values. */
  closure(child: number, captured: string): string;
  /** The function's own cell, if it has a `twin` for its calls to itself. */
  readonly twinned: Cell | undefined;
}

/** For the entry of a function and the head of a loop. A poll heeds the alarm too, so code that counts need not. */
export function writePoll(flow: Flow, unit: Unit): void {
  const { watchdog, alarm } = unit.image;
  if (watchdog !== undefined) flow.write("if (--image.fuel < 0) image.poll();");
  else if (alarm !== undefined) flow.write(`if (${unit.refer(alarm)}[0] !== 0) image.poll();`);
}

/** Going straight to a closure's translation lets V8 see which function each call site calls. */
function calleeOf({ object, type }: Operand): string {
  const checked =
    type.kind === "function" ? object : `(typeof ${object} === "function" ? ${object} : image.toFunction(${object}))`;
  return `(${object}.translation ?? ${checked})`;
}

export class StatementTranslator {
  private readonly instructions: readonly Instruction[];
  private readonly indexAt: ReadonlyMap<number, number>;

  constructor(
    private readonly linked: LinkedCode,
    private readonly unit: Unit,
    private readonly flow: Flow,
    private readonly surroundings: Surroundings,
  ) {
    this.instructions = decodeInstructions(linked.code.words);
    this.indexAt = new Map(this.instructions.map(({ offset }: Instruction, index: number) => [offset, index]));
  }

  translateAll(): void {
    this.translateRange(0, this.instructions.length);
  }

  translateRegionAt(offset: number): void {
    this.translateRange(this.index(offset), this.index(this.linked.code.words[offset + 1]));
  }

  private index(offset: number): number {
    return this.indexAt.get(offset) ?? this.instructions.length;
  }

  private translateRange(first: number, end: number): void {
    for (let index = first; index < end && this.flow.reachable; ) {
      const instruction = this.instructions[index];
      this.flow.point = { code: this.linked.code, offset: instruction.offset };
      if (instructionSet[instruction.opcode].operands.at(-1) === "offset") {
        const regionEnd = this.index(instruction.operands[instruction.operands.length - 1]);
        this.translateRegion(instruction, index + 1, regionEnd);
        index = regionEnd;
      } else {
        this.translateSimple(instruction);
        index++;
      }
    }
  }

  private source(word: number): Operand {
    if (word >= 0) return this.flow.read(word);
    const constant = this.linked.code.constants[~word];
    const object = typeof constant === "number" ? numberLiteral(constant) : this.unit.refer(constant);
    const code =
      constant instanceof DoubleFloat || constant instanceof SingleFloat ? numberLiteral(constant.value) : object;
    return { code, object, constant, type: typeOfConstant(constant) };
  }

  private object(word: number): string {
    return this.source(word).object;
  }

  private objects(words: readonly number[]): string {
    return words.map((word: number) => this.object(word)).join(", ");
  }

  private cell(constant: number): string {
    return this.unit.refer(this.linked.cell(constant));
  }

  private primitiveCall(constant: number, words: readonly number[]): PrimitiveCall {
    const constants = words.map((word: number) => (word < 0 ? this.linked.code.constants[~word] : undefined));
    const direct = directCaller(this.linked.image, this.linked.cell(constant), constants);
    const general = `${direct === undefined ? `${this.cell(constant)}.entry` : this.unit.refer(direct, this.linked.cell(constant).name)}(${this.objects(words)})`;
    const { image, sawDoubles, sawSingles } = this.linked;
    // With nothing interpreted to go by, anything is likely.
    const likelyFloats = [doubleType, singleType].filter(
      (type: StaticType) => image.tier === "eager" || (type === doubleType ? sawDoubles : sawSingles),
    );
    return {
      general,
      likelyFloats,
      definitions: image.definitions,
      refer: (object: object) => this.unit.refer(object),
    };
  }

  private primitiveRow(constant: number, words: readonly number[]): Primitive | undefined {
    const row = this.linked.image.definitions.get(primitives, this.linked.cell(constant).name);
    return row?.arity.includes(words.length) ? row : undefined;
  }

  private primitive(constant: number, words: readonly number[]): Expression | Test {
    const call = this.primitiveCall(constant, words);
    const operands = words.map((word: number) => this.source(word));
    return this.primitiveRow(constant, words)?.open(call, ...operands) ?? { type: anyType, code: call.general };
  }

  private globalCall(constant: number, words: readonly number[]): string {
    const call = this.primitiveCall(constant, words);
    const cell = this.linked.cell(constant);
    const opened = this.primitiveRow(constant, words)?.openValues?.(
      call,
      ...words.map((word: number) => this.source(word)),
    );
    if (opened !== undefined) return opened;
    if (cell === this.surroundings.twinned && words.length === this.linked.code.signature.required)
      return `${this.cell(constant)}.entry === closure ? twin(${this.objects(words)}) : ${call.general}`;
    if (cell.settled || cell.entry.description instanceof LibraryDescription) return call.general;
    // V8 never inlines at a call site that has seen two functions, so the calls made while the callee is cold get their own.
    return `${this.cell(constant)}.settled ? ${call.general} : ${call.general}`;
  }

  private translateSimple({ opcode, operands: [first, second, third], list }: Instruction): void {
    const { flow } = this;
    const set = (code: string): void => flow.assign(first, { type: anyType, code });
    const operation = (name: string, ...words: number[]): string => `operations.${name}(image, ${this.objects(words)})`;
    switch (opcode) {
      case "move":
        flow.assign(first, this.source(second));
        break;
      case "getSpecial":
        set(`${this.cell(second)}.value ?? image.missingValue(${this.cell(second)}.name)`);
        break;
      case "setSpecial":
        flow.write(`${this.cell(first)}.value = ${this.object(second)};`);
        break;
      case "getFunction":
        flow.assign(first, {
          type: functionType,
          code: `${this.cell(second)}.function ?? image.missingFunction(${this.cell(second)}.name)`,
        });
        break;
      case "makeBox":
        set(`new Box(${this.object(second)})`);
        break;
      case "getBox":
        set(`${this.object(second)}.value`);
        break;
      case "setBox":
        flow.write(`${this.object(first)}.value = ${this.object(second)};`);
        break;
      case "closure":
        flow.assign(first, { type: functionType, code: this.surroundings.closure(second, this.objects(list)) });
        break;
      case "call":
        set(`${calleeOf(this.source(second))}(${this.objects(list)})`);
        break;
      case "callGlobal":
        set(this.globalCall(second, list));
        break;
      case "callWithLists":
        set(`operations.callWithLists(image, ${this.object(second)}, [${this.objects(list)}])`);
        break;
      case "primitive": {
        const result = this.primitive(second, list);
        flow.assign(first, "test" in result ? { type: anyType, code: `(${result.test}) ? T : NIL` } : result);
        break;
      }
      case "values":
        flow.write(
          `${list.map((word, index) => (index === 0 ? "" : `values[${index}] = ${this.object(word)}; `)).join("")}image.valueCount = ${list.length};`,
        );
        flow.assign(first, list.length === 0 ? { type: anyType, code: "NIL" } : this.source(list[0]));
        break;
      case "receive":
        for (const [index, target] of list.entries()) {
          flow.assign(
            target,
            index === 0
              ? this.source(first)
              : { type: anyType, code: `image.valueCount > ${index} ? values[${index}] : NIL` },
          );
        }
        break;
      case "saveValues":
      case "restoreValues":
        set(operation(opcode, second));
        break;
      case "return":
        flow.end(`return ${this.object(first)};`);
        break;
      case "returnOne":
        flow.end(`image.valueCount = 1; return ${this.object(first)};`);
        break;
      case "jump":
        flow.jump(first);
        break;
      case "jumpIf":
        flow.jump(first, `${this.object(third)} ${second === 0 ? "===" : "!=="} NIL`);
        break;
      case "jumpIfPrimitive": {
        const result = this.primitive(third, list);
        const test = "test" in result ? result.test : `(${boxed(result)}) !== NIL`;
        flow.jump(first, second === 0 ? `!(${test})` : test);
        break;
      }
      case "jumpIfSupplied":
        flow.jump(first, `${this.object(second)} !== undefined`);
        break;
      case "jumpIfState":
        flow.jump(first, `${this.object(second)} === ${this.object(third)}`);
        break;
      case "throw":
      case "exit":
        flow.end(`throw ${operation(opcode === "throw" ? "prepareThrow" : "prepareExit", first, second)};`);
        break;
      case "check":
        this.translateCheck(first, second);
        break;
      case "fail":
        flow.end(`${operation("fail", ~first)};`);
        break;
      default:
        throw new Error(`${opcode} opens a region.`);
    }
  }

  private translateCheck(word: number, constant: number): void {
    const type = this.linked.checkedType(constant);
    if (type === undefined) {
      this.flow.write(`operations.checkByDialect(image, ${this.objects([word, ~constant])});`);
      return;
    }
    const operand = this.source(word);
    const passes = passesCheck(operand, type, this.unit);
    if (passes === true) return;
    const failure = `operations.failCheck(image, ${operand.object}, ${this.object(~constant)});`;
    if (passes === false) this.flow.end(failure);
    else this.flow.write(`if (!(${passes})) ${failure}`);
    if (word >= 0) this.flow.learn(word, narrow(operand.type, type));
  }

  private registersWritten(first: number, end: number): Set<number> {
    const written = new Set<number>();
    for (const { opcode, operands, list } of this.instructions.slice(first, end)) {
      for (const [index, kind] of instructionSet[opcode].operands.entries()) {
        if (kind === "target") written.add(operands[index]);
        else if (kind === "targets") for (const register of list) written.add(register);
      }
    }
    return written;
  }

  private translateRegion(
    { opcode, offset, operands: [first, second] }: Instruction,
    start: number,
    end: number,
  ): void {
    const { flow } = this;
    const body = (): void => this.translateRange(start, end);
    const saved = `saved${offset}`;
    switch (opcode) {
      case "block":
        flow.block(offset, body);
        break;
      case "loop":
        flow.loop(offset, () => {
          writePoll(flow, this.unit);
          body();
        });
        break;
      case "bind":
        if (this.linked.image.observer !== undefined || this.linked.image.dialect.customBindings) {
          flow.write(`const ${saved} = ${this.cell(first)}.bind(${this.object(second)});`);
          flow.nest("try {", body, `} finally { ${this.cell(first)}.unbind(${saved}); }`);
          break;
        }
        flow.write(`const ${saved} = ${this.cell(first)}.value; ${this.cell(first)}.value = ${this.object(second)};`);
        flow.nest("try {", body, `} finally { ${this.cell(first)}.value = ${saved}; }`);
        break;
      case "bindAll":
        flow.write(`const ${saved} = operations.bindAll(image, ${this.objects([first, second])});`);
        flow.nest("try {", body, `} finally { ${saved}(); }`);
        break;
      case "protect": {
        const cleanup = this.index(first);
        flow.guarded(
          this.registersWritten(start, end),
          () => this.translateRange(start, cleanup),
          false,
          () =>
            flow.nest("} finally {", () => {
              flow.write(`const ${saved} = image.valueCount === 1 ? undefined : image.valuesOf(NIL);`);
              this.translateRange(cleanup, end);
              if (flow.reachable)
                flow.write(`if (${saved} === undefined) image.valueCount = 1; else image.produce(${saved});`);
            }),
        );
        break;
      }
      default: {
        const isCatch = opcode === "catch";
        flow.write(
          `const ${saved} = ${isCatch ? `image.catchers = new ExitPoint(${this.object(second)}, image.catchers)` : "new ExitPoint(undefined, undefined)"};`,
        );
        if (!isCatch) flow.assign(first, { type: anyType, code: saved });
        const target = isCatch ? first : second;
        flow.guarded(this.registersWritten(start, end).add(target), body, true, () => {
          flow.write(
            `} catch (thrown) { if (thrown !== ${saved}) throw thrown; r${target} = image.produce(${saved}.values);`,
          );
          flow.write(`} finally { ${isCatch ? `image.catchers = ${saved}.outer` : `${saved}.live = false`}; }`);
        });
      }
    }
  }
}
