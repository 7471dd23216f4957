// Top-level processing (CLHS 3.2.3.1) as a sequence of steps. It is lazy: whoever takes a step carries it out
// before the next form is expanded, so a macro that one step defines serves the next.
import { Cons, checkpoint, Fault, heavyStep, LispSymbol, symbol, type Value } from "@situ-lisp/reader/internal";
import type { Node } from "../core-tree.ts";
import type { Environment } from "../environment.ts";
import { invalidForm } from "../expand.ts";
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
  /** The form is malformed, and has been reported. `replacement` signals the error. */
  | { readonly kind: "invalid"; readonly replacement: Node };

export interface Place {
  readonly environment: Environment;
  readonly mode: Mode;
  /** How many steps enclose this one. */
  readonly depth: number;
  /** Whether loading the source would reach the form: every `eval-when` around it has :execute. */
  readonly reachedFromSource: boolean;
}

export interface Step extends Syntax, Place {
  readonly rule: Rule;
  /** To evaluate the form now, and to compile it for loading, in that order. Both are false for a form with subforms. */
  readonly evaluate: boolean;
  readonly compile: boolean;
}

const EVAL_WHEN = symbol("eval-when");
const topLevelDepthLimit = 1000;

function step({ form, origin, cell }: Syntax, place: Place, rule: Rule): Step {
  const { environment, mode, depth, reachedFromSource } = place;
  const acts = rule.kind === "ordinary" || rule.kind === "invalid";
  const evaluate = acts && (mode === "evaluate" || (mode === "compile-time-too" && rule.kind === "ordinary"));
  const compile = acts && (mode === "not-compile-time" || mode === "compile-time-too");
  return { form, origin, cell, environment, mode, depth, reachedFromSource, rule, evaluate, compile };
}

/** One level of a top-level form: the rule that applies, and the forms that stay at top level under it. */
interface Opened {
  readonly rule: Rule;
  readonly forms: readonly Syntax[];
  readonly changes?: Partial<Place>;
  readonly leave?: (() => void) | undefined;
}

const ordinary: Opened = { rule: { kind: "ordinary" }, forms: [] };

function openEvalWhen(syntax: Syntax, { mode, reachedFromSource }: Place, context: ExpansionContext): Opened {
  const { situations, forms } = parseEvalWhen(syntax, context);
  const row = mode === "evaluate" || mode === "discard" ? undefined : findEvalWhenRow(situations, mode);
  const next = row !== undefined ? evalWhenTable[row].action : situations.execute ? mode : "discard";
  const changes = { mode: next, reachedFromSource: reachedFromSource && situations.execute };
  return { rule: { kind: "eval-when", situations, row, next }, forms, changes };
}

function openScope(
  syntax: Syntax,
  operator: LispSymbol,
  enter: ScopeOperator,
  place: Place,
  context: ExpansionContext,
): Opened {
  // Entering a compiler-let evaluates forms, which nothing in a discarded body may do.
  if (place.mode === "discard" && operator === symbol("situ:compiler-let")) return ordinary;
  const { forms, environment, leave } = enter(syntax, place.environment, context);
  return { rule: { kind: "body", operator }, forms, changes: { environment }, leave };
}

function open(syntax: Syntax, place: Place, context: ExpansionContext): Opened {
  const { form } = syntax;
  const { environment } = place;
  const name: Value = form instanceof Cons ? form.car : form;
  if (!(name instanceof LispSymbol)) return ordinary;
  if (place.depth > topLevelDepthLimit) {
    throw new Runaway(`Top-level forms and their expansions nest more than ${topLevelDepthLimit} deep`, syntax.origin);
  }
  if (form instanceof Cons && environment.lookup("functions", name) === undefined) {
    if (name === EVAL_WHEN) return openEvalWhen(syntax, place, context);
    const enter = scopeOperators.get(name);
    if (enter !== undefined) return openScope(syntax, name, enter, place, context);
  }
  const macro = place.mode === "discard" ? undefined : macroOfForm(form, environment);
  if (macro === undefined) return ordinary;
  const expansion = expansionOf(syntax, name, context.runMacro(macro, syntax, environment), context);
  return { rule: { kind: "macro", name }, forms: [expansion] };
}

/** Returns false after a runaway, which ends the enclosing forms too. */
function* processForm(syntax: Syntax, place: Place, context: ExpansionContext): Generator<Step, boolean> {
  let goesOn = true;
  checkpoint(heavyStep);
  let opened: Opened = ordinary;
  try {
    opened = open(syntax, place, context);
  } catch (thrown: unknown) {
    if (!(thrown instanceof Fault)) throw thrown;
    goesOn = !(thrown instanceof Runaway);
    if (place.mode !== "discard") {
      opened = { rule: { kind: "invalid", replacement: invalidForm(thrown, syntax.origin, context) }, forms: [] };
    }
  }
  try {
    yield step(syntax, place, opened.rule);
    const inner: Place = { ...place, depth: place.depth + 1, ...opened.changes };
    for (const form of opened.forms) if (!(yield* processForm(form, inner, context))) return false;
    return goesOn;
  } finally {
    opened.leave?.();
  }
}

/** The steps for one form that was read at top level, parents before their subforms. */
export function processTopLevel(
  syntax: Syntax,
  environment: Environment,
  mode: Mode,
  context: ExpansionContext,
): Generator<Step, unknown> {
  return processForm(syntax, { environment, mode, depth: 0, reachedFromSource: true }, context);
}
