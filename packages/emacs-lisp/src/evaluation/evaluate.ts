// Evaluation always compiles. What sets Emacs's interpreter apart is the phase in which the forms are expanded.

import { compile, evaluationWatcher } from "@situ-lisp/compiler/internal";
import type { Node, Step } from "@situ-lisp/expander";
import {
  Environment,
  type ExpansionContext,
  expandStep,
  isLambdaExpression,
  type Macro,
  type Syntax,
  topLevelSteps,
} from "@situ-lisp/expander/internal";
import { type Cons, gensym, isProperList, NIL, type Ranges, type Value } from "@situ-lisp/reader";
import { Definitions, destructure, formItems, LispSymbol, startsWith, unknownOrigin } from "@situ-lisp/reader/internal";
import { type Image, loadCode, workingOn } from "@situ-lisp/runtime/internal";
import { compilerState } from "../compilation/compilation.ts";
import { isEditorMacro } from "../editor/names.ts";
import { Caught, catchErrors, signallingFaults } from "../errors/handlers.ts";
import { EmacsHost, hostOf, imageOf, type Phase, type Unit } from "../support/environments.ts";
import { hasFunction } from "../support/function-cells.ts";
import { macroOfExpander } from "../support/macroexpand.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { noteCall } from "./late-declarations.ts";
import { expandingLate, lateCall } from "./late-forms.ts";

function isPlainLambdaList(lambdaList: Value): boolean {
  const isPlain = (name: Value): boolean =>
    name instanceof LispSymbol && !/^&(?!optional$|rest$)/.test(symbolName(name));
  return isProperList(lambdaList) && formItems(lambdaList).every(isPlain);
}

/** The arguments of a macro that Situ lacks need not be forms. Without them, the call only signals that lack. */
function withoutEditorSyntax({ car: name, cdr: args }: Cons, image: Image): Value | undefined {
  const isLacking = name instanceof LispSymbol && args !== NIL && !hasFunction(image, name) && isEditorMacro(name);
  return isLacking && !compilerState(image).current?.notedFunctions.has(name) ? elisp`(${name})` : undefined;
}

class ImageHost extends EmacsHost {
  makeLocalMacro(definition: Value, environment: Environment): Macro {
    const [name, lambdaList, body] = destructure("name lambda-list &body forms", definition);
    const args = gensym("arguments");
    const lambda = isPlainLambdaList(lambdaList)
      ? elisp`#'(lambda ${lambdaList} (%block ${name} ${body}))`
      : elisp`#'(lambda (&rest ${args}) (%block ${name} (cl-destructuring-bind ${lambdaList} ${args} ${body})))`;
    return macroOfExpander(this.unit.image, this.evaluate(lambda, environment));
  }

  evaluate(form: Value, environment: Environment): Value {
    return evaluate(form, environment.withoutRunTimeBindings());
  }

  rewriteCall(form: Cons, environment: Environment): Value | undefined {
    if (startsWith(form.car, el("lambda"))) return elisp`(core:funcall #'${form.car} . ${form.cdr})`;
    if (this.phase !== "interpreted") return withoutEditorSyntax(form, this.unit.image);
    noteCall(form.car, environment);
    const isCallable = form.car instanceof LispSymbol || isLambdaExpression(form.car);
    return isCallable ? lateCall(form, environment) : elisp`(signal 'invalid-function '(${form.car}))`;
  }
}

/** The empty environment of a new unit. */
export function unitEnvironment(
  image: Image,
  lexical: boolean,
  details: Pick<Unit, "foreseenFunctions" | "isLibrary"> = {},
): Environment {
  const unit: Unit = { image, definitions: new Definitions(image.definitions), lexical, ...details };
  return new Environment(new ImageHost(unit, "interpreted"));
}

export function inPhase(environment: Environment, phase: Phase): Environment {
  return new Environment(new ImageHost(hostOf(environment).unit, phase), environment.scopes);
}

/** As in Emacs, what is wrong with a form is signalled only if the form is reached. */
function interpreterContext(image: Image, ranges: Ranges | undefined, atTopLevel: boolean): ExpansionContext {
  return {
    ranges,
    optimize: true,
    report: () => undefined,
    runMacro(macro, { form, origin }, environment): Value {
      const run = (): Value => environment.host.applyMacro(macro, form, environment);
      if (atTopLevel) return workingOn(image, "expanding", origin, () => signallingFaults(image, run));
      const expansion = workingOn(image, "expanding", origin, () => catchErrors(image, elisp`(error)`, run));
      if (!(expansion instanceof Caught)) return expansion;
      // What the macro lacks may have been defined by the time that the form is reached.
      return macro.special
        ? elisp`(signal '${expansion.error.car} '${expansion.error.cdr})`
        : expandingLate(form, environment);
    },
  };
}

export function runTree(tree: Node, environment: Environment, { runMacro }: ExpansionContext): Value {
  if (tree.kind === "constant") return tree.value;
  const hooks = { runMacro, expandType: (specifier: Value) => specifier };
  return loadCode(imageOf(environment), compile(tree, { environment, hooks }));
}

/** Evaluates the form of one step. */
export function evaluateStep(step: Step): Value {
  const image = imageOf(step.environment);
  const environment = inPhase(step.environment, "interpreted");
  const context = interpreterContext(image, step.ranges, false);
  const tree = expandStep(step, environment, context);
  return workingOn(image, "evaluating", { range: step.origin.range, expansion: undefined }, () =>
    runTree(tree, environment, context),
  );
}

/** Evaluates a form as `load` does: each form that it has at top level is evaluated before the next is expanded. */
export function evaluateSyntax(syntax: Syntax, environment: Environment, ranges: Ranges | undefined): Value {
  const context = interpreterContext(imageOf(environment), ranges?.extended(), true);
  let value: Value = NIL;
  for (const step of topLevelSteps(syntax, inPhase(environment, "top-level"), "evaluate", context)) {
    evaluationWatcher(imageOf(environment)).step?.(step);
    value = step.evaluate ? evaluateStep(step) : NIL;
  }
  return value;
}

export function evaluate(form: Value, environment: Environment): Value {
  return evaluateSyntax({ form, origin: unknownOrigin }, environment, undefined);
}
