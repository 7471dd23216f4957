// The JavaScript tier's entrance.

import { LispSymbol, showForm, type Value } from "@situ-lisp/reader/internal";
import type { Code } from "../../bytecode/code.ts";
import { registerTranslation } from "../../image/backtrace.ts";
import { isStackOverflow } from "../../image/exits.ts";
import { Cell } from "../../image/image.ts";
import type { ClosureFactory, LinkedCode } from "../linked-code.ts";
import { hotEnough, type LoopState, type TranslatedLoop } from "../linked-code.ts";
import { translateFunction } from "./functions.ts";
import { translateLoop } from "./loops.ts";
import { anyType, isSubtype, typeOfObject } from "./static-types.ts";
import { firstLineNumber, type Line, Unit } from "./unit.ts";

/** Inference keeps a type for each register at each jump, so its cost grows with their product. */
const largestWorthwhile = 2e7;
const mostSpecialisations = 8;

/** Runs the unit that `write` fills, and gives the function that it names. Nothing if the code must be interpreted. */
function build<Made>(linked: LinkedCode, write: (unit: Unit) => string): Made | undefined {
  const { image, code } = linked;
  const isMade = (made: unknown): made is Made => typeof made === "function";
  linked.untranslatable = code.words.length * code.registerCount > largestWorthwhile;
  if (linked.untranslatable) return undefined;
  try {
    linked.untranslatable = code.isSound?.() === false;
    if (linked.untranslatable) return undefined;
    const unit = new Unit(image);
    const name = write(unit);
    const points = [...new Array<undefined>(firstLineNumber), ...unit.lines.map(({ point }: Line) => point)];
    // The code refers to its table of lines, so that the table lives exactly as long as the code.
    unit.add(`${name}.lines = () => ${unit.refer(points)};`);
    const made = unit.evaluate(name, registerTranslation(image, points));
    return isMade(made) ? made : undefined;
  } catch (thrown: unknown) {
    // An EvalError means that this environment forbids `new Function`.
    if (thrown instanceof EvalError) image.tier = "interpreter";
    else if (!isStackOverflow(thrown)) throw thrown;
    // The stack may only have been too full just now, so the code gets another try when it is hot again.
    linked.heat = -100 * hotEnough;
    return undefined;
  }
}

/** Gives linked code its factory, or marks it as one for the interpreter. */
export function translate(linked: LinkedCode): void {
  linked.factory = build<ClosureFactory>(linked, (unit: Unit) => translateFunction(linked, unit));
}

/** The loop at `label`, specialised to what is in the registers now. */
export function translateRunningLoop(
  linked: LinkedCode,
  label: number,
  registers: LoopState["registers"],
  fellThrough: number,
): TranslatedLoop | undefined {
  const types = Array.from(registers, typeOfObject);
  const known = linked.loops.find(
    (loop) => loop.label === label && types.every((type, register) => isSubtype(type, loop.types[register])),
  );
  if (known !== undefined) return known.run;
  // A loop whose types keep changing gets one last translation, which assumes nothing.
  if (linked.loops.length >= mostSpecialisations) types.fill(anyType);
  const run = build<TranslatedLoop>(linked, (unit: Unit) => translateLoop(linked, label, types, fellThrough, unit));
  if (run !== undefined) linked.loops.push({ label, types, run });
  return run;
}

function describeReferent(referent: unknown, constants: ReadonlySet<unknown>): string | undefined {
  const isConstant = (object: unknown): object is Value => constants.has(object) || object instanceof LispSymbol;
  if (referent instanceof Cell) return `the cell of ${showForm(referent.name)}`;
  return isConstant(referent) ? showForm(referent, 12) : undefined;
}

/** The JavaScript of some code, for people to read, after a legend of the Lisp objects that it refers to. */
export function showTranslation(linked: LinkedCode): string {
  const unit = new Unit(linked.image);
  translateFunction(linked, unit);
  const constants = new Set<unknown>();
  for (const code of [linked.code].flatMap(withDescendants))
    for (const constant of code.constants) constants.add(constant);
  const legend = unit.referents.flatMap((referent: unknown, index: number): string[] => {
    const description = describeReferent(unit.functionNames.get(referent) ?? referent, constants);
    return description === undefined ? [] : [`// k${index}: ${description.replace(/[\n\r\u2028\u2029]/g, " ")}`];
  });
  return `${[...legend, ...unit.lines.map(({ text }: Line) => text)].join("\n")}\n`;
}

function withDescendants(code: Code): Code[] {
  return [code, ...code.children.flatMap(withDescendants)];
}
