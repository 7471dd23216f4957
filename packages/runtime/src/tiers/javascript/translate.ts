// The JavaScript tier's entrance.
import { LispSymbol, showForm, type Value } from "@situ-lisp/reader/internal";
import type { Code } from "../../bytecode/code.ts";
import { registerTranslation } from "../../image/backtrace.ts";
import { isStackOverflow } from "../../image/exits.ts";
import { Cell } from "../../image/image.ts";
import type { ClosureFactory, LinkedCode } from "../linked-code.ts";
import { translateFunction } from "./functions.ts";
import { firstLineNumber, type Line, Unit } from "./unit.ts";

/** Inference keeps a type for each register at each jump, so its cost grows with their product. */
const largestWorthwhile = 2e7;

function isFactory(made: unknown): made is ClosureFactory {
  return typeof made === "function";
}

/** Gives linked code its factory, or marks it as one for the interpreter. */
export function translate(linked: LinkedCode): void {
  const { image, code } = linked;
  linked.untranslatable = code.words.length * code.registerCount > largestWorthwhile;
  if (linked.untranslatable) return;
  try {
    linked.untranslatable = code.isSound?.() === false;
    if (linked.untranslatable) return;
    const unit = new Unit(image);
    const name = translateFunction(linked, unit);
    const points = [...new Array<undefined>(firstLineNumber), ...unit.lines.map(({ point }: Line) => point)];
    // The code refers to its table of lines, so that the table lives exactly as long as the code.
    unit.add(`${name}.lines = () => ${unit.refer(points)};`);
    const made = unit.evaluate(name, registerTranslation(image, points));
    if (isFactory(made)) linked.factory = made;
  } catch (thrown: unknown) {
    // An EvalError means that this environment forbids `new Function`.
    if (thrown instanceof EvalError) image.tier = "interpreter";
    else if (!isStackOverflow(thrown)) throw thrown;
    // The stack may only have been too full just now, so the code gets another try when it is hot again.
    linked.calls = -1000;
  }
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
