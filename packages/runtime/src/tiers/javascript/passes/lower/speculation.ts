// Guesses from the profile, and what happens when they are wrong.
//
// Most are soft: a primitive has fast paths for the likely types, and calls the library for others. Those calls are
// counted, and enough of them retire the translation. A guess is hard only where it lets values stay unboxed or a call be
// inlined. If its guard fails, the interpreter finishes the function, and adds what it meets to the profile.
import type { LispFunction, Value } from "@situ-lisp/reader";
import { SimpleVector } from "@situ-lisp/reader/internal";
import { demandHeadroom } from "../../../../image/exits.ts";
import type { Cell } from "../../../../image/image.ts";
import { isSubtype, kinds, signed32, type Type } from "../../../../types/lattice.ts";
import { type Activation, resumeFunction } from "../../../interpreter.ts";
import { callFacts, type SiteProfile } from "../../../profile.ts";
import { mapSuspension, type Suspension } from "../../../suspension.ts";
import type { Operand } from "../../ir.ts";
import type { Effect, Premise, Primitive } from "../../operator.ts";
import { isWorthGuarding } from "../../operators/arrays.ts";
import { isFloatFormat } from "../../operators/floats.ts";
import { ending, getSpecial, question, stillHasValue } from "../../operators/machine.ts";
import { guessWord, sawBignums } from "../../operators/words.ts";
import { constant } from "../../traverse.ts";
import type { Frame, Translation } from "./frame.ts";

/** Code that has been translated this often is translated one last time, without guesses. */
export const mostRetirements = 12;
const missesBeforeRetiring = 40;
/** Long code takes V8 seconds to optimise again, so it puts up with more. */
const wordsPerFurtherMiss = 8;

function retireOnce({ linked, generation }: Pick<Translation, "linked" | "generation">): void {
  if (linked.retirements === generation) linked.tiers.retire(linked);
}

/** Ends the routine by giving the interpreter a suspension. `first` runs before the interpreter does. */
function handOver(
  { translation, builder }: Frame,
  suspension: Suspension<Operand>,
  effect: Effect,
  first?: () => void,
): void {
  const operands: Operand[] = [];
  const plan = mapSuspension(suspension, (operand: Operand) => operands.push(operand) - 1);
  const resume = (activation: Activation | undefined, ...values: (Value | undefined)[]): Value => {
    first?.();
    const filled = mapSuspension(plan, (index: number) => values[index]);
    return activation === undefined ? resumeFunction(filled) : activation.resume(filled);
  };
  const hasRegions = (part: Suspension<number> | undefined): boolean =>
    part !== undefined && (part.regions.length > 0 || hasRegions(part.callee));
  const activation = translation.isLoop ? "activation" : "undefined";
  const operator = ending(
    effect === "resume" ? "resume" : "leave",
    ({ refer }, ...values) => {
      // From here on the interpreter undoes the regions, so it must not run out of stack before it has entered them.
      const takeOver = hasRegions(plan) ? `${refer(demandHeadroom)}(); resumed = true; ` : "";
      return `${takeOver}return ${refer(resume)}(${[activation, ...values].join(", ")})`;
    },
    effect,
  );
  builder.end(operator, operands);
}

/** For a loop: the interpreter goes on, at an offset or by the jump to a label. */
export function leaveLoop(frame: Frame, offset: number, outcome?: number): void {
  if (frame.builder.reachable) handOver(frame, frame.suspend(offset, outcome), "write");
}

/** The interpreter goes on with the current instruction. `learn` notes whatever running that will not. */
function giveUp(frame: Frame, learn?: () => void): void {
  const { linked, generation } = frame.translation;
  handOver(frame, frame.suspend(frame.offset), "resume", (): void => {
    learn?.();
    retireOnce({ linked, generation });
  });
}

/** Whether code may assume something at the current instruction: it may guess, and has not been wrong there. */
export function mayAssume({ translation, linked, offset }: Frame): boolean {
  return translation.speculates && !linked.profile.hasCall(offset, callFacts.mistaken);
}

/** For an assumption that is not made again at this instruction once it has failed. */
export function giveUpUnless(frame: Frame, holds: Operand): void {
  const { linked, offset } = frame;
  frame.when(holds, false, () => giveUp(frame, () => linked.profile.noteCall(offset, callFacts.mistaken)));
}

function guess(frame: Frame, operand: Operand, type: Type | undefined): Operand {
  const { builder } = frame;
  if (type === undefined || type.kinds === 0 || operand.kind === "constant") return operand;
  const isArithmetic = builder.definitionOf(operand)?.operator.words !== undefined;
  return frame.guard(operand, type, isArithmetic, () => giveUp(frame));
}

export function guessOperands(
  frame: Frame,
  row: Primitive,
  profile: SiteProfile,
  operands: readonly Operand[],
): readonly Operand[] {
  const types = frame.translation.speculates ? (row.guess?.(profile) ?? []) : [];
  return types.reduce((current: readonly Operand[], type: Type | undefined, index: number) => {
    const refined = guess(frame, current[index], type);
    return current.map((operand: Operand) => (operand === current[index] ? refined : operand));
  }, operands);
}

/** Whether a premise may be taken to hold. It is worth a guard if more may be done with the same object. */
export function assumePremise(frame: Frame, premise: Premise, operands: readonly Operand[]): boolean {
  const { builder } = frame;
  const operand = operands[premise.position];
  if (builder.isEstablished(operand, premise)) return true;
  if (!mayAssume(frame) || operand.kind === "constant" || !frame.usesLater(operand)) return false;
  giveUpUnless(frame, builder.emit(premise.test, [operand]));
  frame.rename(operand, builder.establish(operand, premise));
  return true;
}

/** The value of a special variable. That of a constant is relied on if it is a table in numeric code, to spare its guards. */
export function readSpecial(frame: Frame, cell: Cell): Operand {
  const { builder, linked } = frame;
  const { image, profile } = linked;
  const mayRely = mayAssume(frame) && image.observer === undefined;
  if (!mayRely || !profile.isNumeric || !cell.constant || !(cell.value instanceof SimpleVector))
    return builder.emit(getSpecial(cell));
  giveUpUnless(frame, builder.emit(stillHasValue(cell, cell.value)));
  return constant(cell.value);
}

/** Before a loop, so that what it carries can stay unboxed, and what it only reads is tested once. */
export function guessRegisters(frame: Frame): void {
  const { linked, liveness, offset, translation } = frame;
  if (!translation.speculates || !linked.profile.isNumeric) return;
  const { operands } = linked.profile.site(offset);
  for (const register of liveness.registersLiveAt(offset)) {
    const seen: Type | undefined = operands[register];
    if (seen === undefined || frame.isPinned(register) || translation.optional.has(frame.registers[register])) continue;
    const word = isSubtype(seen, signed32) ? undefined : guessWord(seen);
    guess(frame, frame.registers[register], isFloatFormat(seen) || isWorthGuarding(seen) ? seen : word);
  }
}

/** At the head of an outermost loop, so that a long one does not go on in a translation that has been retired. */
export function leaveIfRetired(frame: Frame): void {
  const { linked, generation, speculates } = frame.translation;
  if (!speculates) return;
  const isCurrent = question("is-current", ({ refer }) => `${refer(linked)}.retirements === ${generation}`);
  frame.when(frame.builder.emit(isCurrent), false, () => giveUp(frame));
}

/** A library function for a primitive to fall back on, which retires the translation once it has better guesses. */
export function countingMisses(
  { linked, generation, inlinedWords }: Translation,
  profile: SiteProfile,
  general: LispFunction,
): LispFunction {
  // Where the library is needed anyway, as for bignums, to look at each call would only slow it.
  const isGeneral =
    sawBignums(profile) || [...profile.operands, profile.result].some((seen: Type) => (seen.kinds & kinds.other) !== 0);
  if (generation >= mostRetirements || (isGeneral && linked.image.tier !== "eager")) return general;
  const { version } = profile;
  const further = Math.floor((linked.words.length + inlinedWords) / wordsPerFurtherMiss);
  let remaining = linked.image.tier === "eager" ? 1 : missesBeforeRetiring + further;
  let unlearned = 0;
  return (...args: Value[]): Value => {
    // Calls that have taught nothing for long are only sampled.
    if (remaining === 0 || (profile.version === version && ++unlearned > 256 && unlearned % 64 !== 0))
      return general(...args);
    profile.noteOperands(args);
    const result = general(...args);
    profile.noteResult(result);
    if (profile.version !== version && --remaining === 0) retireOnce({ linked, generation });
    return result;
  };
}
