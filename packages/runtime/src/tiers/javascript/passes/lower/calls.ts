// Calls: of library functions, of functions that are known well enough to be inlined, and of any other.
import type { LispFunction, Value } from "@situ-lisp/reader";
import { maximumArguments } from "@situ-lisp/reader/internal";
import type { Instruction } from "../../../../bytecode/instructions.ts";
import type { Cell } from "../../../../image/image.ts";
import { LibraryDescription } from "../../../../library/functions.ts";
import { type LinkedCode, linkedCodeOf } from "../../../linked-code.ts";
import { callFacts } from "../../../profile.ts";
import { directCaller } from "../../direct-calls.ts";
import { type InlineCache, inlineCaches, withInlineCache } from "../../inline-caches.ts";
import type { Operand } from "../../ir.ts";
import { exitPreparers, type Operator } from "../../operator.ts";
import {
  type Convention,
  callApplying,
  callConstant,
  callGlobal,
  callLibrary,
  callPrimitives,
  callSpreading,
  callValue,
  findCallee,
  isClosureOperator,
  isStillDefinedAs,
  spreadLists,
} from "../../operators/calls.ts";
import { isPending, operator, takePending } from "../../operators/machine.ts";
import { constantOf } from "../../traverse.ts";
import type { Frame } from "./frame.ts";
import { isWorthInlining, lowerInline, matchParameters } from "./inlining.ts";
import { lowerAllValues, lowerPrimitive, rowOf } from "./primitives.ts";
import { giveUpUnless, leaveLoop, mayAssume } from "./speculation.ts";

/** What the instruction after a call wants of it. */
interface Continuation {
  readonly isTail: boolean;
  readonly allValues: boolean;
}

const firstValue: Continuation = { isTail: false, allValues: false };

/** Whether the values of a call are returned at once. */
export function isReturned({ liveness }: Pick<Frame, "liveness">, { offset, operands }: Instruction): boolean {
  const next: Instruction | undefined = liveness.instructions[liveness.indexAt(offset) + 1];
  return next?.opcode === "return" && next.operands[0] === operands[0];
}

function hasSeenExits({ linked, offset }: Frame): boolean {
  return linked.profile.hasCall(offset, callFacts.exited) || linked.image.tier === "eager";
}

function emitCall(
  frame: Frame,
  make: (convention: Convention) => Operator,
  operands: readonly Operand[],
  { isTail }: Continuation,
): Operand {
  const { builder, linked } = frame;
  const acceptsExits = hasSeenExits(frame);
  const result = builder.emit(
    make({ isTail: isTail && linked.image.dialect.tailCalls === true, acceptsExits }),
    operands,
  );
  frame.values = undefined;
  if (acceptsExits) frame.when(builder.emit(isPending, [result]), true, () => frame.unwind(builder.emit(takePending)));
  return result;
}

/** For a call that relies on what a name is defined as now. */
function assumeDefinition(frame: Frame, cell: Cell, definition: LispFunction): void {
  giveUpUnless(frame, frame.builder.emit(isStillDefinedAs(cell, definition)));
}

/** The definition of a name, if code may rely on it. */
function knownDefinition(frame: Frame, cell: Cell): [LispFunction, LinkedCode] | undefined {
  // Merely translating a call must not count as a use of the function.
  if (!mayAssume(frame) || frame.linked.image.observer !== undefined) return undefined;
  const code = cell.function && linkedCodeOf(cell.function);
  return cell.function !== undefined && code?.soleClosure === cell.function ? [cell.function, code] : undefined;
}

/** A function and its inline cache, if it has one. An observer would take a look at the function for a use of it. */
function withCache(
  { linked: { image } }: Frame,
  find: () => Value | undefined,
): [LispFunction, InlineCache] | undefined {
  const callee = image.observer === undefined ? find() : undefined;
  if (typeof callee !== "function") return undefined;
  const cache = inlineCaches(image).get(callee);
  return cache && [callee, cache];
}

function callByName(frame: Frame, cell: Cell, convention: Convention, { allValues }: Continuation): Operator {
  const { linked, isLoop } = frame.translation;
  // A function's own translation will be there by the time that it calls itself.
  const call = callGlobal(cell, convention, cell.settled || (!isLoop && cell.entry === linked.soleClosure));
  const [definition, cache] = withCache(frame, () => cell.function) ?? [];
  if (cache === undefined) return call;
  return withInlineCache(call, cache, ({ refer }) => `${refer(cell)}.function === ${refer(definition)}`, allValues);
}

function lowerLispCall(
  frame: Frame,
  cell: Cell,
  args: readonly Operand[],
  continuation: Continuation,
): Operand | undefined {
  const [definition, callee] = knownDefinition(frame, cell) ?? [];
  const parameters = callee && matchParameters(callee.code, args);
  if (definition !== undefined && callee !== undefined && parameters !== undefined) {
    const { restart } = frame.exits;
    const { signature } = callee.code;
    if (
      restart !== undefined &&
      continuation.isTail &&
      callee === frame.linked &&
      maximumArguments(signature) === signature.required
    ) {
      assumeDefinition(frame, cell, definition);
      restart(args);
      return undefined;
    }
    if (isWorthInlining(frame, callee, false)) {
      assumeDefinition(frame, cell, definition);
      return lowerInline(frame, callee, parameters, continuation.isTail, continuation.allValues);
    }
  }
  return emitCall(frame, (convention) => callByName(frame, cell, convention, continuation), args, continuation);
}

/** The call in a `primitive` instruction. */
export function lowerPrimitiveCall(
  frame: Frame,
  cell: Cell,
  args: readonly Operand[],
  continuation: Continuation = firstValue,
): Operand {
  const row = rowOf(frame, cell, args.length);
  frame.values = undefined;
  if (row === callPrimitives.apply)
    return emitCall(frame, (convention) => callApplying(cell, convention), args, continuation);
  return lowerPrimitive(frame, cell, row, args);
}

function lowerGlobalCall(
  frame: Frame,
  cell: Cell,
  args: readonly Operand[],
  continuation: Continuation,
): Operand | undefined {
  const { builder, linked } = frame;
  const direct = directCaller(linked.image, cell, args.map(constantOf));
  if (direct === undefined) return lowerLispCall(frame, cell, args, continuation);
  const row = rowOf(frame, cell, args.length);
  if (row === callPrimitives.apply || (row?.multipleValues && !continuation.allValues))
    return lowerPrimitiveCall(frame, cell, args, continuation);
  const prepareExit = linked.image.definitions.get(exitPreparers, cell.name);
  if (prepareExit !== undefined) {
    frame.unwind(
      builder.emit(
        operator("prepare-exit", "call", ({ refer }, ...codes) => `${refer(prepareExit)}(image, ${codes.join(", ")})`),
        args,
      ),
    );
    return undefined;
  }
  const { description } = cell.entry;
  if (description instanceof LibraryDescription && description.passesExits && hasSeenExits(frame))
    return emitCall(frame, (convention) => callGlobal(cell, convention, true), args, continuation);
  frame.values = row && lowerAllValues(frame, cell, row, args);
  return (
    frame.values?.[0] ??
    builder.emit(callLibrary(direct), args, { library: { name: cell.name, fallback: () => direct } })
  );
}

/** The code and the captured values of a closure that the routine has made itself. */
function localFunction({ builder }: Frame, callee: Operand): [LinkedCode, readonly Operand[]] | undefined {
  const definition = builder.definitionOf(callee);
  return definition !== undefined && isClosureOperator(definition.operator)
    ? [definition.operator.linked, definition.operands]
    : undefined;
}

function lowerValueCall(
  frame: Frame,
  callee: Operand,
  args: readonly Operand[],
  continuation: Continuation,
): Operand | undefined {
  const [local, captured = []] = localFunction(frame, callee) ?? [];
  const parameters = local && isWorthInlining(frame, local, true) ? matchParameters(local.code, args) : undefined;
  if (local !== undefined && parameters !== undefined)
    return lowerInline(frame, local, [...captured, ...parameters], continuation.isTail, continuation.allValues);
  const [known, cache] = withCache(frame, () => constantOf(callee)) ?? [];
  if (known !== undefined && cache !== undefined) {
    const call = (convention: Convention): Operator =>
      withInlineCache(callConstant(known, convention), cache, () => true, continuation.allValues);
    return emitCall(frame, call, args, continuation);
  }
  return emitCall(frame, callValue, [frame.builder.emit(findCallee, [callee]), ...args], continuation);
}

export function lowerCall(frame: Frame, instruction: Instruction): void {
  const { opcode, offset, operands, list } = instruction;
  const { builder, exits } = frame;
  const isLast = frame.dynamicDepth === 0 && isReturned(frame, instruction);
  // The interpreter, from which a loop has taken over, has the mark that a tail call needs.
  if (isLast && frame.sharesRegisters) {
    leaveLoop(frame, offset);
    return;
  }
  const continuation = {
    isTail: isLast && exits.isLast,
    allValues: frame.liveness.areValuesLiveAt(offset + 4 + list.length),
  };
  const args = frame.readAll(list);
  let result: Operand | undefined;
  if (opcode === "callGlobal") result = lowerGlobalCall(frame, frame.linked.cell(operands[1]), args, continuation);
  else if (opcode === "call") result = lowerValueCall(frame, frame.read(operands[1]), args, continuation);
  else {
    const spread = builder.emit(spreadLists, args);
    result = emitCall(
      frame,
      callSpreading,
      [builder.emit(findCallee, [frame.read(operands[1])]), spread],
      continuation,
    );
  }
  if (result !== undefined) frame.write(operands[0], result);
}
