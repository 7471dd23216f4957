// Top-level processing (CLHS 3.2.3.1) as a sequence of steps. It is lazy: whoever takes a step carries it out
// before the next form is expanded, so a macro that one step defines serves the next.

import { type Diagnostic, type Origin, type Ranges, symbol, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, diagnosticOfFault, Fault, heavyStep, LispSymbol } from "@situ-lisp/reader/internal";
import { match } from "ts-pattern";
import type { Node } from "../core-tree.ts";
import type { Environment } from "../environment.ts";
import { expandForm } from "../expand.ts";
import { macroOfForm } from "../macroexpand.ts";
import { type ScopeOperator, scopeOperators } from "../special-operators/scopes.ts";
import { type ExpansionContext, expansionOf, Runaway, type Syntax } from "../syntax.ts";
import { type EvalWhenAction, evalWhenTable, findEvalWhenRow, parseEvalWhen, type Situations } from "./eval-when.ts";

/**
 * The file compiler's two modes; "evaluate", which is also how `eval` and `load` treat a form; and "discard",
 * in which forms are listed but never expanded.
 */
export type Mode = EvalWhenAction;

/** Why a step was taken. */
export type Rule =
  | { readonly kind: "macro"; readonly name: LispSymbol }
  /** `progn`, `locally`, `macrolet`, `symbol-macrolet` and `compiler-let` keep their bodies at top level. */
  | { readonly kind: "body"; readonly operator: LispSymbol }
  /** `row` indexes the table. It is absent outside the file compiler's modes, where only :execute counts. */
  | {
      readonly kind: "eval-when";
      readonly situations: Situations;
      readonly row: number | undefined;
      readonly next: Mode;
    }
  | { readonly kind: "ordinary" }
  /** The form is malformed, or its macro has failed. `expand` gives the diagnostic for such a step. */
  | {
      readonly kind: "invalid";
      readonly diagnostic: Diagnostic;
      /** @internal Whether Lisp code signalled the error, as opposed to the expander finding it. */
      readonly isSignalled?: boolean;
    };

/** One form that is at top level, with what is to be done with it. */
export interface Step {
  readonly form: Value;
  readonly origin: Origin;
  /** Where the form's parts were written, if it comes from a text. */
  readonly ranges: Ranges | undefined;
  /** @internal */
  readonly cell: Cons | undefined;
  /** Has what the `macrolet`, `symbol-macrolet` and `locally` forms around it have bound. */
  readonly environment: Environment;
  readonly mode: Mode;
  /** How many steps enclose this one. */
  readonly depth: number;
  /** @internal Whether every `eval-when` around the form has :execute. */
  readonly reachedFromSource: boolean;
  readonly rule: Rule;
  /** To evaluate the form now, and to compile it for loading, in that order. Both are false for a form with subforms. */
  readonly evaluate: boolean;
  readonly compile: boolean;
}

type ProcessingState = Pick<Step, "environment" | "mode" | "depth" | "reachedFromSource" | "ranges">;

const operatorNames = new Map<LispSymbol, "eval-when" | "compiler-let">([
  [symbol("eval-when"), "eval-when"],
  [symbol("situ:compiler-let"), "compiler-let"],
]);
const topLevelDepthLimit = 1000;

function step({ form, origin, cell }: Syntax, state: ProcessingState, rule: Rule): Step {
  const { environment, mode, depth, reachedFromSource, ranges } = state;
  const acts = rule.kind === "ordinary" || rule.kind === "invalid";
  const evaluate = acts && (mode === "evaluate" || (mode === "compile-time-too" && rule.kind === "ordinary"));
  const compile = acts && (mode === "not-compile-time" || mode === "compile-time-too");
  return { form, origin, ranges, cell, environment, mode, depth, reachedFromSource, rule, evaluate, compile };
}

/** One level of a top-level form: the rule that applies, the forms that stay at top level under it, and what changes for those. */
interface Opened extends Partial<Pick<ProcessingState, "environment" | "mode" | "reachedFromSource">> {
  readonly rule: Rule;
  readonly forms: readonly Syntax[];
  readonly leave?: (() => void) | undefined;
}

const ordinary: Opened = { rule: { kind: "ordinary" }, forms: [] };

function openEvalWhen(syntax: Syntax, { mode, reachedFromSource }: ProcessingState, context: ExpansionContext): Opened {
  const { situations, forms } = parseEvalWhen(syntax, context);
  const row = mode === "evaluate" || mode === "discard" ? undefined : findEvalWhenRow(situations, mode);
  const next = row !== undefined ? evalWhenTable[row].action : situations.execute ? mode : "discard";
  const rule: Rule = { kind: "eval-when", situations, row, next };
  return { rule, forms, mode: next, reachedFromSource: reachedFromSource && situations.execute };
}

function openScope(
  syntax: Syntax,
  operator: LispSymbol,
  enter: ScopeOperator,
  state: ProcessingState,
  context: ExpansionContext,
): Opened {
  const { forms, environment, leave } = enter(syntax, state.environment, context);
  return { rule: { kind: "body", operator }, forms, environment, leave };
}

function openMacroForm(
  syntax: Syntax,
  name: LispSymbol,
  { environment }: ProcessingState,
  context: ExpansionContext,
): Opened {
  const macro = macroOfForm(syntax.form, environment);
  if (macro === undefined) return ordinary;
  const expansion = expansionOf(syntax, name, context.runMacro(macro, syntax, environment), context);
  return { rule: { kind: "macro", name }, forms: [expansion] };
}

/** The cases of CLHS 3.2.3.1. A discarded body runs nothing: neither a macro, nor the forms of a `compiler-let`. */
function open(syntax: Syntax, state: ProcessingState, context: ExpansionContext): Opened {
  const { form } = syntax;
  const name: Value = form instanceof Cons ? form.car : form;
  if (!(name instanceof LispSymbol)) return ordinary;
  if (state.depth > topLevelDepthLimit) {
    throw new Runaway(`Top-level forms and their expansions nest more than ${topLevelDepthLimit} deep`, syntax.origin);
  }
  const isOperator = form instanceof Cons && state.environment.lookup("functions", name) === undefined;
  const enter = isOperator ? scopeOperators.get(name) : undefined;
  const isDiscarded = state.mode === "discard";
  // Patterns that are objects would take several times as long as the rest of a step.
  return match(isOperator ? operatorNames.get(name) : undefined)
    .with("eval-when", () => openEvalWhen(syntax, state, context))
    .with(
      "compiler-let",
      () => isDiscarded,
      () => ordinary,
    )
    .otherwise(() => {
      if (enter !== undefined) return openScope(syntax, name, enter, state, context);
      return isDiscarded ? ordinary : openMacroForm(syntax, name, state, context);
    });
}

/** Returns false after a runaway, which ends the enclosing forms too. */
function* processForm(syntax: Syntax, state: ProcessingState, context: ExpansionContext): Generator<Step, boolean> {
  let goesOn = true;
  checkpoint(heavyStep);
  let opened: Opened = ordinary;
  try {
    opened = open(syntax, state, context);
  } catch (thrown: unknown) {
    if (!(thrown instanceof Fault)) throw thrown;
    goesOn = !(thrown instanceof Runaway);
    if (state.mode !== "discard") {
      const diagnostic = diagnosticOfFault(thrown, "invalid-form", syntax.origin);
      context.report(diagnostic);
      opened = { rule: { kind: "invalid", diagnostic, isSignalled: thrown.cause !== undefined }, forms: [] };
    }
  }
  try {
    yield step(syntax, state, opened.rule);
    if (opened.forms.length === 0) return goesOn;
    const { environment = state.environment, mode = state.mode, reachedFromSource = state.reachedFromSource } = opened;
    const inner: ProcessingState = {
      environment,
      mode,
      depth: state.depth + 1,
      reachedFromSource,
      ranges: state.ranges,
    };
    for (const form of opened.forms) if (!(yield* processForm(form, inner, context))) return false;
    return goesOn;
  } finally {
    opened.leave?.();
  }
}

/** The steps for one form that was read at top level, parents before their subforms. */
export function topLevelSteps(
  syntax: Syntax,
  environment: Environment,
  mode: Mode,
  context: ExpansionContext,
): Generator<Step, unknown> {
  return processForm(syntax, { environment, mode, depth: 0, reachedFromSource: true, ranges: context.ranges }, context);
}

/** The step of a form whose processing was cut short. */
export function failedStep(syntax: Syntax, environment: Environment, mode: Mode, diagnostic: Diagnostic): Step {
  const state: ProcessingState = { environment, mode, depth: 0, reachedFromSource: true, ranges: undefined };
  return step(syntax, state, { kind: "invalid", diagnostic });
}

/** The tree of a step that is to be carried out. That of an invalid one signals the error, which has been reported. */
export function expandStep(taken: Step, environment: Environment, context: ExpansionContext): Node {
  if (taken.rule.kind !== "invalid") return expandForm(taken, environment, context);
  const { origin, message } = taken.rule.diagnostic;
  return { kind: "invalid", origin, message };
}
