// Lowers a function in place of a call of it.
//
// V8 inlines too, but only after it has boxed the arguments and the result, and it cannot match keywords. So what is
// inlined here is code that works on floats or words, and code that is small beside the cost of calling it.
import type { LinkedCode } from "../../../linked-code.ts";
import type { Matched } from "../../../parameters.ts";
import { callFacts } from "../../../profile.ts";
import type { Operand } from "../../ir.ts";
import { listPrimitives } from "../../operators/lists.ts";
import { constant } from "../../traverse.ts";
import { type Exits, Frame, nil } from "./frame.ts";

/** The most words of bytecode that a function may have. */
const longest = { plain: 50, local: 250, keywords: 120, recursive: 100, numeric: 400 } as const;
const deepest = 5;
/** How many words may be inlined in all, for each word of the routine's own, and besides those. */
const growth = { plain: 1, local: 4, numeric: 12, besides: 400 } as const;

function callers(frame: Frame | undefined): LinkedCode[] {
  return frame === undefined ? [] : [frame.linked, ...callers(frame.caller)];
}

export function isWorthInlining(frame: Frame, callee: LinkedCode, isLocal: boolean): boolean {
  const { translation, linked } = frame;
  const { code, profile } = callee;
  const wasCalled = linked.profile.hasCall(frame.offset, callFacts.made) || linked.image.tier === "eager";
  if (!wasCalled || (code.hasLoop && !isLocal) || linked.image.observer !== undefined) return false;
  const chain = callers(frame);
  const isRecursive = chain.includes(callee);
  if (chain.length > (isRecursive ? 1 : deepest)) return false;
  const kind = profile.isNumeric
    ? "numeric"
    : isRecursive
      ? "recursive"
      : isLocal
        ? "local"
        : code.signature.keys
          ? "keywords"
          : "plain";
  const own = translation.linked;
  const budget =
    own.code.words.length *
      growth[own.profile.isNumeric || profile.isNumeric ? "numeric" : isLocal ? "local" : "plain"] +
    growth.besides;
  return (
    code.words.length <= longest[kind] &&
    translation.inlinedWords + code.words.length <= budget &&
    code.isSound?.() !== false
  );
}

/** The operands for the registers of a function's parameters. */
export function parameterOperands({ builder }: Frame, matched: readonly Matched<Operand>[]): Operand[] {
  return matched.map((each: Matched<Operand>): Operand => {
    if ("argument" in each) return each.argument ?? constant(undefined);
    return each.rest.length === 0 ? nil : builder.emit(listPrimitives.list, each.rest);
  });
}

function lowerBody(caller: Frame, callee: LinkedCode, operands: readonly Operand[], exits: Exits): void {
  const { translation } = caller;
  const frame = new Frame(translation, callee, exits, caller);
  for (const [register, operand] of operands.entries()) frame.write(register, operand);
  translation.inlinedWords += callee.code.words.length;
  translation.lowerRange(frame, 0, callee.code.words.length);
}

/** `operands` has the captured values and the parameters. Gives the first value, unless control does not come back. */
export function lowerInline(
  caller: Frame,
  callee: LinkedCode,
  operands: readonly Operand[],
  isTail: boolean,
  wantsValues: boolean,
): Operand | undefined {
  const { builder, unwind } = caller;
  if (isTail) {
    lowerBody(caller, callee, operands, { finish: caller.exits.finish, unwind, isLast: true });
    return undefined;
  }
  let onlyResult: Operand | undefined;
  let returns = 0;
  caller.values = undefined;
  const joined = builder.valueBlock((leave): void => {
    const finish = (frame: Frame, first: Operand): void => {
      // A function that returns in one place, at its end, needs no block, and its values need not be stored.
      const isLast =
        frame.offset === callee.liveness.instructions.at(-1)?.offset && frame.dynamicDepth + frame.loopDepth === 0;
      if (returns++ === 0 && isLast) {
        onlyResult = first;
        caller.values = frame.values;
        return;
      }
      if (wantsValues) frame.flushValues();
      leave(first);
    };
    lowerBody(caller, callee, operands, { finish, unwind, isLast: false });
  });
  return joined ?? onlyResult;
}
