// Calls: of library functions, of functions that are known well enough to be inlined, and of any other.
import { isKeyword, type LispFunction, type Value } from "@situ-lisp/reader";
import { LispSymbol, maximumArguments } from "@situ-lisp/reader/internal";
import type { Instruction } from "../../../../bytecode/instructions.ts";
import { callLink } from "../../../../image/call-links.ts";
import type { Cell } from "../../../../image/image.ts";
import { LibraryDescription } from "../../../../library/functions.ts";
import { type LinkedCode, linkedCodeOf } from "../../../linked-code.ts";
import { matchParameters } from "../../../parameters.ts";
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
  callLocal,
  callPrimitives,
  callSpreading,
  callValue,
  isClosureOperator,
  isStillDefinedAs,
  spreadLists,
} from "../../operators/calls.ts";
import { isPending, operator, takePending } from "../../operators/machine.ts";
import { constantOf } from "../../traverse.ts";
import type { Frame } from "./frame.ts";
import { isWorthInlining, lowerInline, parameterOperands } from "./inlining.ts";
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

function unwindIfPending(frame: Frame, result: Operand): void {
  const { builder } = frame;
  frame.when(builder.emit(isPending, [result]), true, () => frame.unwind(builder.emit(takePending)));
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
  if (acceptsExits) unwindIfPending(frame, result);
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

/** An observer would take a look at the function for a use of it. */
function cacheOf({ linked: { image } }: Frame, find: () => Value | undefined): InlineCache | undefined {
  const callee = image.observer === undefined ? find() : undefined;
  return typeof callee === "function" ? inlineCaches(image).get(callee) : undefined;
}

function keywordOf(operand: Operand): LispSymbol | undefined {
  const value = constantOf(operand);
  return value instanceof LispSymbol && isKeyword(value) ? value : undefined;
}

/** An observer has to hear of each call, so its image has no links. */
function callByName(
  frame: Frame,
  cell: Cell,
  args: readonly Operand[],
  convention: Convention,
  { allValues }: Continuation,
): Operator {
  const link = frame.linked.image.observer === undefined ? callLink(cell, args.map(keywordOf)) : undefined;
  const call = callGlobal(cell, convention, link);
  const cache = cacheOf(frame, () => cell.function);
  return cache === undefined ? call : withInlineCache(call, cache, cell, allValues);
}

function lowerLispCall(
  frame: Frame,
  cell: Cell,
  args: readonly Operand[],
  continuation: Continuation,
): Operand | undefined {
  const [definition, callee] = knownDefinition(frame, cell) ?? [];
  const parameters = callee && matchParameters(callee.signature, args, constantOf);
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
      return lowerInline(
        frame,
        callee,
        parameterOperands(frame, parameters),
        continuation.isTail,
        continuation.allValues,
      );
    }
  }
  return emitCall(frame, (convention) => callByName(frame, cell, args, convention, continuation), args, continuation);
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
    return emitCall(frame, (convention) => callGlobal(cell, convention), args, continuation);
  frame.values = row && lowerAllValues(frame, cell, row, args);
  if (frame.values !== undefined) return frame.values[0];
  const exiting = hasSeenExits(frame) ? directCaller(linked.image, cell, args.map(constantOf), true) : undefined;
  const callee = exiting ?? direct;
  const result = builder.emit(callLibrary(callee), args, { library: { name: cell.name, fallback: () => callee } });
  if (exiting !== undefined) unwindIfPending(frame, result);
  return result;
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
  const parameters = local && matchParameters(local.signature, args, constantOf);
  if (local !== undefined && parameters !== undefined) {
    const operands = (): Operand[] => [...captured, ...parameterOperands(frame, parameters)];
    if (isWorthInlining(frame, local, true))
      return lowerInline(frame, local, operands(), continuation.isTail, continuation.allValues);
    if (!continuation.isTail && frame.linked.image.observer === undefined)
      return emitCall(frame, (convention) => callLocal(local, convention), operands(), continuation);
  }
  const [known, cache] = [constantOf(callee), cacheOf(frame, () => constantOf(callee))];
  if (typeof known === "function" && cache !== undefined) {
    const call = (convention: Convention): Operator =>
      withInlineCache(callConstant(known, convention), cache, undefined, continuation.allValues);
    return emitCall(frame, call, args, continuation);
  }
  return emitCall(frame, callValue, [callee, ...args], continuation);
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
    result = emitCall(frame, callSpreading, [frame.read(operands[1]), spread], continuation);
  }
  if (result !== undefined) frame.write(operands[0], result);
}
