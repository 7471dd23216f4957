// The JavaScript tier's entrance.

import type { Value } from "@situ-lisp/reader";
import { isStackOverflow, LispSymbol, showForm } from "@situ-lisp/reader/internal";
import type { Code } from "../../bytecode/code.ts";
import { registerTranslation } from "../../image/backtrace.ts";
import { Cell } from "../../image/image.ts";
import type { LinkedCode, TranslatedLoop } from "../linked-code.ts";
import { addFunction, addLoop } from "./functions.ts";
import { lowerFunction, lowerLoop } from "./passes/lower.ts";
import { runTierPasses, type TierPassName } from "./pipeline.ts";
import { showRoutine } from "./show.ts";
import { firstLineNumber, type Line, Unit } from "./unit.ts";

/** Lowering keeps the registers at each jump, so its cost grows with their product. */
const largestWorthwhile = 2e7;
/** A JavaScript function can have no more parameters than 65,535. */
const mostReferents = 60000;

/** Runs the unit that `write` fills, and gives the object that it gives code for. Nothing if the code must be interpreted. */
function build<Made>(linked: LinkedCode, write: (unit: Unit) => string): Made | undefined {
  const { image, code } = linked;
  const isMade = (made: unknown): made is Made => typeof made === "object";
  try {
    linked.untranslatable = code.words.length * code.registerCount > largestWorthwhile || code.isSound?.() === false;
    if (linked.untranslatable) return undefined;
    image.host.noteTranslating?.(code.words.length);
    const unit = new Unit(image);
    const result = write(unit);
    linked.untranslatable = unit.referents.length > mostReferents;
    if (linked.untranslatable) return undefined;
    const points = [...new Array<undefined>(firstLineNumber), ...unit.lines.map(({ point }: Line) => point)];
    // The code refers to its table of lines, so that the table lives exactly as long as the code.
    unit.add(`const lines = () => ${unit.refer(points)};`);
    const made = unit.evaluate(result, registerTranslation(image, points));
    return isMade(made) ? made : undefined;
  } catch (thrown: unknown) {
    // An EvalError means that this environment forbids `new Function`.
    if (thrown instanceof EvalError) image.tier = "interpreter";
    else if (!isStackOverflow(thrown)) throw thrown;
    // The stack may only have been too full just now, so the code gets another try when it is hot again.
    linked.heat = -20 * image.hotEnough;
    return undefined;
  } finally {
    image.host.noteTranslated?.();
  }
}

function writeFunction(linked: LinkedCode, unit: Unit): string {
  return addFunction(linked, runTierPasses(lowerFunction(linked), unit.refer), unit);
}

/** Gives linked code its body and its factory, or marks it as one for the interpreter. */
export function translate(linked: LinkedCode): void {
  const made = build<Pick<LinkedCode, "body" | "factory">>(linked, (unit: Unit) => writeFunction(linked, unit));
  linked.body = made?.body;
  linked.factory = made?.factory;
}

export function translatedLoop(linked: LinkedCode, label: number): TranslatedLoop | undefined {
  if (linked.untranslatable || linked.image.tier === "interpreter") return undefined;
  const write = (unit: Unit): string => addLoop(linked, runTierPasses(lowerLoop(linked, label), unit.refer), unit);
  const loop = linked.loops?.get(label) ?? build<{ loop: TranslatedLoop }>(linked, write)?.loop;
  if (loop !== undefined) linked.loops = (linked.loops ?? new Map<number, TranslatedLoop>()).set(label, loop);
  return loop;
}

function describeReferent(referent: unknown, { constants }: Code): string | undefined {
  const isConstant = (object: unknown): object is Value =>
    constants.some((each) => each === object) || object instanceof LispSymbol;
  if (referent instanceof Cell) return `the cell of ${showForm(referent.name)}`;
  return isConstant(referent) ? showForm(referent, 12) : undefined;
}

function showJavaScript(linked: LinkedCode): string {
  const unit = new Unit(linked.image);
  writeFunction(linked, unit);
  const legend = unit.referents.flatMap((referent: unknown, index: number): string[] => {
    const description = describeReferent(unit.functionNames.get(referent) ?? referent, linked.code);
    return description === undefined ? [] : [`// k${index}: ${description.replace(/[\n\r\u2028\u2029]/g, " ")}`];
  });
  return `${[...legend, ...unit.lines.map(({ text }: Line) => text)].join("\n")}\n`;
}

function showAfter(linked: LinkedCode, wanted: TierPassName): string {
  let shown = "";
  runTierPasses(lowerFunction(linked), new Unit(linked.image).refer, (pass, routine): void => {
    if (pass === wanted) shown = showRoutine(routine);
  });
  return shown;
}

/**
 * What some code and the functions nested in it become, for people to read: their IR after a pass, or else their
 * JavaScript, after a legend of the Lisp objects that it refers to.
 */
export function showTranslation(linked: LinkedCode, after?: TierPassName): string {
  const nested = linked.code.children.map((_, index: number) => showTranslation(linked.child(index), after));
  return [after === undefined ? showJavaScript(linked) : showAfter(linked, after), ...nested].join("\n");
}
