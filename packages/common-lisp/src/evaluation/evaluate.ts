import { evaluationWatcher } from "@situ-lisp/compiler/internal";
import type { Environment, Node, Step } from "@situ-lisp/expander";
import { expandStep, isNote, type Syntax, topLevelSteps } from "@situ-lisp/expander/internal";
import { type Diagnostic, NIL, type Ranges, type Value } from "@situ-lisp/reader";
import { programError, unknownOrigin } from "@situ-lisp/reader/internal";
import { type Image, loadCode, workingOn } from "@situ-lisp/runtime/internal";
import { compileToRun, expansionContext } from "./contexts.ts";
import { reportDiagnostic } from "./diagnostics.ts";

/** Most of what the file compiler evaluates is a constant, a variable in a `#.`, or a note, which is not worth making code for. */
function valuesAtOnce(image: Image, step: Step, tree: Node): Value[] | undefined {
  if (image.observer !== undefined) return undefined;
  if (tree.kind === "constant") return [tree.value];
  if (tree.kind === "special") {
    const { value } = image.cell(tree.name);
    return value === undefined ? undefined : [value];
  }
  if (tree.kind !== "callGlobal" || !isNote(step)) return undefined;
  const args = tree.args.flatMap((argument: Node) => (argument.kind === "constant" ? [argument.value] : []));
  return args.length === tree.args.length ? image.valuesOf(image.call(tree.name, ...args)) : undefined;
}

/** Evaluates the form of one step, and returns all its values. */
export function evaluateStep(image: Image, step: Step): Value[] {
  const diagnostics: Diagnostic[] = [];
  const context = expansionContext(image, step.ranges, true, (diagnostic: Diagnostic) => diagnostics.push(diagnostic));
  const tree = expandStep(step, step.environment, context);
  // A form that is wrong as a whole signals its error at once, so reporting it as well would say it twice.
  if (tree.kind === "invalid")
    return workingOn(image, "expanding", tree.origin, () => image.signal(programError`${tree.message}`));
  for (const diagnostic of diagnostics) reportDiagnostic(image, diagnostic);
  return workingOn(
    image,
    "evaluating",
    step.origin,
    () =>
      valuesAtOnce(image, step, tree) ?? image.valuesOf(loadCode(image, compileToRun(image, tree, step.environment))),
  );
}

/** Evaluates a form as `load` does: each form that it has at top level is evaluated before the next is expanded. */
export function evaluateSyntax(
  image: Image,
  syntax: Syntax,
  environment: Environment,
  ranges: Ranges | undefined,
): Value[] {
  const context = expansionContext(image, ranges?.extended(), false, () => undefined);
  let values: Value[] = [NIL];
  for (const step of topLevelSteps(syntax, environment, "evaluate", context)) {
    evaluationWatcher(image).step?.(step);
    values = step.evaluate ? evaluateStep(image, step) : [NIL];
  }
  return values;
}

export function evaluate(image: Image, form: Value, environment: Environment): Value[] {
  return evaluateSyntax(image, { form, origin: unknownOrigin }, environment, undefined);
}
