// Blocks, loops and the regions that must be undone.
import type { Instruction } from "../../../../bytecode/instructions.ts";
import type { Operand, Statement } from "../../ir.ts";
import { primitives } from "../../operator.ts";
import * as machine from "../../operators/machine.ts";
import { type Frame, type Join, nil } from "./frame.ts";
import { guessRegisters, leaveIfRetired } from "./speculation.ts";

export function emitPoll({ builder, linked }: Frame): void {
  const poll = machine.poll(linked.image);
  if (poll !== undefined) builder.emit(poll);
}

/** Whether anything in a loop has fast paths that a profile chose. */
function hasGuesses({ linked, liveness }: Frame, start: number, end: number): boolean {
  return liveness.instructions
    .slice(liveness.indexAt(start), liveness.indexAt(end))
    .some(
      ({ opcode, operands }: Instruction) =>
        opcode === "primitive" &&
        linked.image.definitions.get(primitives, linked.cell(operands[1]).name)?.guess !== undefined,
    );
}

/**
 * Every jump back goes to the end of a block, and from there to the loop. Made from within a region, it would change the
 * loop's parameters before the cleanup had read them.
 */
function lowerLoop(frame: Frame, label: number, end: number, done: Join): void {
  const { builder, liveness } = frame;
  guessRegisters(frame);
  if (liveness.areValuesLiveAt(label)) frame.flushValues();
  const carried = liveness.carriedBy(label).filter((register: number) => !frame.isPinned(register));
  const operands = frame.readAll(carried);
  const head = builder.label(carried.map(() => builder.variable()));
  const body = builder.nested((): void => {
    frame.values = undefined;
    for (const [index, register] of carried.entries()) frame.write(register, head.parameters[index]);
    emitPoll(frame);
    if (frame.loopDepth++ === 0 && hasGuesses(frame, label, end)) leaveIfRetired(frame);
    frame.block(label, (again: Join): void => {
      frame.joins.set(label, again);
      frame.translation.lowerRange(frame, label + 2, end);
      frame.jump(done);
    });
    frame.loopDepth--;
    builder.addLast({ kind: "jump", label: head, operands: frame.readAll(carried) });
  });
  builder.addLast({ kind: "loop", label: head, operands, body });
}

/** The body of a region that must be undone. `state` is what the interpreter would need to do that. */
function dynamicBody(frame: Frame, state: Operand, start: number, end: number, done: Join): Statement[] {
  return frame.builder.nested((): void => {
    frame.regions.push([frame.offset, state]);
    frame.dynamicDepth++;
    frame.translation.lowerRange(frame, start, end);
    frame.jump(done);
    frame.dynamicDepth--;
    frame.regions.pop();
  });
}

function lowerBinding(frame: Frame, { opcode, offset, operands: [first, second, end] }: Instruction, done: Join): void {
  const { builder, linked } = frame;
  const cell = opcode === "bind" ? linked.cell(first) : undefined;
  const saved = cell
    ? builder.emit(machine.bind(linked.image, cell), [frame.read(second)])
    : builder.emit(machine.bindAll, frame.readAll([first, second]));
  const cleanup = builder.nested(() =>
    builder.emit(cell ? machine.unbind(linked.image, cell) : machine.unbindAll, [saved]),
  );
  const body = dynamicBody(frame, saved, offset + 4, end, done);
  builder.addLast({ kind: "try", body, point: undefined, handler: [], cleanup });
}

/** Nothing is guessed in a cleanup: the interpreter could not be told what to do after it. */
function lowerProtect(frame: Frame, { offset, operands: [cleanupStart, end] }: Instruction, done: Join): void {
  const { builder, translation } = frame;
  const { speculates } = translation;
  const entry = [...frame.registers];
  const tailCalls = builder.emit(machine.load("image.tailCalls"));
  const body = dynamicBody(frame, nil, offset + 3, cleanupStart, done);
  const cleanup = builder.nested((): void => {
    frame.registers = entry;
    frame.values = undefined;
    translation.speculates = false;
    frame.dynamicDepth++;
    builder.emit(machine.store("image.tailCalls"), [tailCalls]);
    const held = builder.emit(machine.holdValues);
    translation.lowerRange(frame, cleanupStart, end);
    builder.emit(machine.releaseValues, [held]);
    frame.dynamicDepth--;
    translation.speculates = speculates;
  });
  builder.addLast({ kind: "try", body, point: undefined, handler: [], cleanup });
}

/** An exit lands after the region, whether it was thrown or is pending, and goes further unless it is for this point. */
function lowerExitPoint(
  frame: Frame,
  { opcode, offset, operands: [first, second, end] }: Instruction,
  done: Join,
): void {
  const { builder, unwind } = frame;
  const point =
    opcode === "catch" ? builder.emit(machine.enterCatch, [frame.read(second)]) : builder.emit(machine.enterExitPoint);
  if (opcode === "exitPoint") frame.write(first, point);
  const entry = [...frame.registers];
  const landed = builder.valueBlock((land): void => {
    const handler = builder.nested(() => land(point));
    const cleanup = builder.nested(() =>
      builder.emit(opcode === "catch" ? machine.leaveCatch : machine.leaveExitPoint, [point]),
    );
    frame.unwind = land;
    const body = dynamicBody(frame, point, offset + 4, end, done);
    frame.unwind = unwind;
    builder.addLast({ kind: "try", body, point, handler, cleanup });
  });
  const arrived = landed ?? point;
  frame.registers = entry;
  frame.values = undefined;
  frame.when(builder.emit(machine.areSame, [arrived, point]), false, () => unwind(arrived));
  frame.write(opcode === "catch" ? first : second, builder.emit(machine.arrive, [point]));
}

export function lowerRegion(frame: Frame, instruction: Instruction, end: number): void {
  const { opcode, offset } = instruction;
  frame.block(end, (done: Join): void => {
    if (opcode === "block") {
      frame.joins.set(offset, done);
      frame.translation.lowerRange(frame, offset + 2, end);
    } else if (opcode === "loop") lowerLoop(frame, offset, end, done);
    else if (opcode === "protect") lowerProtect(frame, instruction, done);
    else if (opcode === "bind" || opcode === "bindAll") lowerBinding(frame, instruction, done);
    else lowerExitPoint(frame, instruction, done);
  });
}
