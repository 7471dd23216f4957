// The pass from bytecode and its profile to the IR. It also decides what to guess and what to inline, since both need the
// state of the interpreter at an instruction, which only this pass knows.
import { parseFunctionName } from "@situ-lisp/reader/internal";
import { parameterCount } from "../../../bytecode/code.ts";
import { type Instruction, instructionSet } from "../../../bytecode/instructions.ts";
import type { LinkedCode } from "../../linked-code.ts";
import { returned } from "../../suspension.ts";
import type { Operand, Routine, Statement, Variable } from "../ir.ts";
import * as machine from "../operators/machine.ts";
import { Builder } from "./lower/builder.ts";
import { isReturned } from "./lower/calls.ts";
import { type Exits, Frame, type Join, type Translation } from "./lower/frame.ts";
import { lowerRange } from "./lower/instructions.ts";
import { emitPoll } from "./lower/regions.ts";
import { leaveLoop, mostRetirements } from "./lower/speculation.ts";

function begin(linked: LinkedCode, isLoop: boolean): Translation {
  const generation = linked.retirements;
  const speculates = generation < mostRetirements;
  return {
    builder: new Builder(),
    linked,
    generation,
    isLoop,
    speculates,
    inlinedWords: 0,
    optional: new Set(),
    lowerRange,
  };
}

function routineOf(
  { variableCount, slotCount }: Builder,
  parameters: readonly Variable[],
  body: readonly Statement[],
): Routine {
  return { parameters, body, variableCount, slotCount };
}

/** What ends a routine with an operator, once the values are in the value register. */
function finishingWith(ending: typeof machine.returnValue): Exits["finish"] {
  return (frame: Frame, first: Operand): void => {
    frame.flushValues();
    frame.builder.end(ending, [first]);
  };
}

function callsItselfLast(linked: LinkedCode): boolean {
  const { code, image, liveness } = linked;
  const name = code.name === undefined ? undefined : parseFunctionName(code.name);
  const isSelfCall = (each: Instruction): boolean =>
    each.opcode === "callGlobal" && code.constants[each.operands[1]] === name && isReturned({ liveness }, each);
  return image.dialect.tailCalls === true && code.capturedCount === 0 && liveness.instructions.some(isSelfCall);
}

function lowerBody(translation: Translation, parameters: readonly Variable[], exits: Exits): void {
  const { linked } = translation;
  const { capturedCount, signature, words } = linked.code;
  const frame = new Frame(translation, linked, exits, undefined);
  for (const [register, parameter] of parameters.entries()) {
    if (register >= capturedCount + signature.required) translation.optional.add(parameter);
    frame.write(register, parameter);
  }
  if (exits.restart !== undefined) emitPoll(frame);
  lowerRange(frame, 0, words.length);
}

export function lowerFunction(linked: LinkedCode): Routine {
  const translation = begin(linked, false);
  const { builder } = translation;
  const { code, image } = linked;
  const parameters = Array.from({ length: code.capturedCount + parameterCount(code.signature) }, () =>
    builder.variable(),
  );
  const restarts = callsItselfLast(linked);
  builder.point = { code, offset: 0 };
  const body = builder.nested((): void => {
    const unfinished = builder.valueBlock((unwind): void => {
      const exits: Exits = { finish: finishingWith(machine.returnValue), unwind, isLast: true };
      if (!restarts) {
        lowerBody(translation, parameters, exits);
        return;
      }
      const label = builder.label(parameters.map(() => builder.variable()));
      const restart = (operands: readonly Operand[]): void => builder.addLast({ kind: "jump", label, operands });
      const turn = builder.nested(() => lowerBody(translation, label.parameters, { ...exits, restart }));
      builder.addLast({ kind: "loop", label, operands: parameters, body: turn });
    });
    if (unfinished !== undefined) builder.end(machine.passOn, [unfinished]);
  });
  // A function that calls no other cannot run for long but in a loop, which polls for itself.
  const poll = !restarts && (builder.makesCalls || image.watchdog !== undefined) ? machine.poll(image) : undefined;
  return routineOf(
    builder,
    parameters,
    poll === undefined ? body : [...builder.nested(() => builder.emit(poll)), ...body],
  );
}

/** The blocks and loops around a loop that it jumps to. */
function outerLabels({ liveness, code }: LinkedCode, label: number): number[] {
  const inside = liveness.instructions.slice(liveness.indexAt(label), liveness.indexAt(code.words[label + 1]));
  const jumps = inside.filter(({ opcode }: Instruction) => instructionSet[opcode].operands[0] === "label");
  return [...new Set(jumps.map(({ operands }: Instruction) => operands[0]))].filter((target: number) => target < label);
}

/** The loop at `label`, which takes its registers from the interpreter and gives them back. */
export function lowerLoop(linked: LinkedCode, label: number): Routine {
  const translation = begin(linked, true);
  const { builder } = translation;
  const { liveness } = linked;
  const end = linked.code.words[label + 1];
  const finish = finishingWith(
    machine.ending("return", (_, first) => `activation.result = ${first}; return ${returned}`),
  );
  // Each label further out becomes a block here, after which the interpreter is told to make the real jump.
  const lowerWithin = (frame: Frame, [outer, ...others]: readonly number[]): void => {
    if (outer === undefined) lowerRange(frame, label, end);
    else {
      frame.block(liveness.destination(outer), (join: Join): void => {
        frame.joins.set(outer, join);
        lowerWithin(frame, others);
      });
    }
    leaveLoop(frame, end, outer);
  };
  const body = builder.nested((): void => {
    const unfinished = builder.valueBlock((unwind): void => {
      const frame = new Frame(translation, linked, { finish, unwind, isLast: false }, undefined);
      for (const register of liveness.registersLiveAt(label))
        if (!frame.isPinned(register))
          frame.write(register, builder.emit(machine.load(`registers[${register}] ?? NIL`)));
      frame.taken = [...frame.registers];
      lowerWithin(frame, outerLabels(linked, label));
    });
    if (unfinished !== undefined) builder.end(machine.throwExit, [unfinished]);
  });
  return routineOf(builder, [], body);
}
