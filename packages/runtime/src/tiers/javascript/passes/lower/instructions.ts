// Lowers the instructions of one function, in order.
import { T } from "@situ-lisp/reader";
import { type Instruction, instructionSet } from "../../../../bytecode/instructions.ts";
import { checkByDialect } from "../../../operations.ts";
import type { Operand } from "../../ir.ts";
import type { Operator } from "../../operator.ts";
import { closure } from "../../operators/calls.ts";
import * as machine from "../../operators/machine.ts";
import { constant } from "../../traverse.ts";
import { lowerCall, lowerPrimitiveCall } from "./calls.ts";
import { type Frame, nil } from "./frame.ts";
import { lowerRegion } from "./regions.ts";
import { readSpecial } from "./speculation.ts";

function jumpIf(frame: Frame, label: number, test: Operand, sense: boolean): void {
  const join = frame.joins.get(label);
  if (join === undefined) throw new Error("The bytecode jumps to a region that it is not in.");
  frame.when(test, sense, () => frame.jump(join));
}

function isSupplied({ builder, translation }: Frame, parameter: Operand): Operand {
  if (translation.optional.has(parameter)) return builder.emit(machine.isSupplied, [parameter]);
  return parameter.kind === "constant" && parameter.value === undefined ? nil : constant(T);
}

function lowerCheck(frame: Frame, word: number, index: number): void {
  const { builder, linked } = frame;
  const operand = frame.read(word);
  const specifier = linked.code.constants[index];
  const type = linked.checkedType(index);
  if (type === undefined) builder.emit(machine.checkBy(checkByDialect(linked.image, specifier)), [operand]);
  else frame.guard(operand, type, false, () => builder.end(machine.failCheck, [operand, constant(specifier)]));
}

function lowerReceive(frame: Frame, first: Operand, targets: readonly number[]): void {
  const { builder, values } = frame;
  for (const [index, target] of targets.entries())
    frame.write(
      target,
      index === 0 ? first : values === undefined ? builder.emit(machine.getValue(index)) : (values[index] ?? nil),
    );
}

function lowerSimple(frame: Frame, instruction: Instruction): void {
  const { builder, linked } = frame;
  const {
    opcode,
    operands: [first, second, third],
    list,
  } = instruction;
  const emit = (operator: Operator, ...words: number[]): Operand => builder.emit(operator, frame.readAll(words));
  switch (opcode) {
    case "move":
      frame.write(first, frame.read(second));
      break;
    case "getSpecial":
      frame.write(first, readSpecial(frame, linked.cell(second)));
      break;
    case "setSpecial":
      emit(machine.setSpecial(linked.cell(first)), second);
      break;
    case "getFunction":
      frame.write(first, emit(machine.getFunction(linked.cell(second))));
      break;
    case "makeBox":
    case "getBox":
      frame.write(first, emit(opcode === "makeBox" ? machine.makeBox : machine.getBox, second));
      break;
    case "setBox":
      emit(machine.setBox, first, second);
      break;
    case "closure":
      frame.write(first, emit(closure(linked.child(second)), ...list));
      break;
    case "call":
    case "callGlobal":
    case "callWithLists":
      lowerCall(frame, instruction);
      break;
    case "primitive":
      frame.write(first, lowerPrimitiveCall(frame, linked.cell(second), frame.readAll(list)));
      break;
    case "values":
      frame.values = frame.readAll(list);
      frame.write(first, frame.values[0] ?? nil);
      break;
    case "receive":
      lowerReceive(frame, frame.read(first), list);
      break;
    case "saveValues":
    case "restoreValues":
      frame.flushValues();
      frame.write(first, emit(opcode === "saveValues" ? machine.saveValues : machine.restoreValues, second));
      break;
    case "return":
      frame.exits.finish(frame, frame.read(first));
      break;
    case "returnOne":
      frame.values = [frame.read(first)];
      frame.exits.finish(frame, frame.values[0]);
      break;
    case "jump":
      jumpIf(frame, first, nil, false);
      break;
    case "jumpIf":
      jumpIf(frame, first, frame.read(third), second !== 0);
      break;
    case "jumpIfPrimitive":
      jumpIf(frame, first, lowerPrimitiveCall(frame, linked.cell(third), frame.readAll(list)), second !== 0);
      break;
    case "jumpIfSupplied":
      jumpIf(frame, first, isSupplied(frame, frame.read(second)), true);
      break;
    case "jumpIfState":
      jumpIf(frame, first, emit(machine.areSame, second, third), true);
      break;
    case "throw":
    case "exit":
      frame.flushValues();
      frame.unwind(emit(opcode === "throw" ? machine.prepareThrow : machine.prepareExit, first, second));
      break;
    case "check":
      lowerCheck(frame, first, second);
      break;
    case "fail":
      builder.end(machine.fail, [frame.read(~first)]);
      break;
    default:
      throw new Error(`${opcode} opens a region.`);
  }
}

export function lowerRange(frame: Frame, start: number, end: number): void {
  const { builder, liveness } = frame;
  const last = liveness.indexAt(end);
  for (let index = liveness.indexAt(start); index < last && builder.reachable; ) {
    const instruction = liveness.instructions[index];
    frame.offset = instruction.offset;
    builder.point = frame.point;
    if (instructionSet[instruction.opcode].operands.at(-1) === "offset") {
      const regionEnd = instruction.operands[instruction.operands.length - 1];
      lowerRegion(frame, instruction, regionEnd);
      index = liveness.indexAt(regionEnd);
    } else {
      lowerSimple(frame, instruction);
      index++;
    }
  }
}
