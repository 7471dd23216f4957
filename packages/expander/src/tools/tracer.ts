// Follows the steps of top-level processing, and has the real expander go through each form, to record what it meets.
import { type Diagnostic, isProperList, type Range, symbol, type Value } from "@situ-lisp/reader";
import {
  Cons,
  guessedOccurrences,
  isStackOverflow,
  programError,
  startsWith,
  traceSymbols,
} from "@situ-lisp/reader/internal";
import type { Environment, Macro } from "../environment.ts";
import { expandForm, invalidForm } from "../expand.ts";
import { expansionLimit, macroOfForm } from "../macroexpand.ts";
import { type ExpansionContext, elementsOf, type FormWatcher, type Syntax } from "../syntax.ts";
import type { Step } from "../top-level/steps.ts";
import type { Visit } from "./visit.ts";

/** Symbol macros and shared code can double a form at each level, with no program running that a clock could stop. */
const mostVisits = 250_000;
const DEFMACRO = symbol("defmacro");

class TooLarge {}

export const tooDeep = "The form nests too deeply for the JavaScript stack, or a macro never stops expanding.";

function newVisit({ form, origin, cell }: Syntax, environment: Environment): Visit {
  return {
    form,
    origin,
    cell,
    environment,
    macro: undefined,
    failed: false,
    children: [],
    asides: [],
    tree: undefined,
  };
}

/** Records one form that was read at top level. */
export class Tracer {
  root: Visit | undefined = undefined;
  /** That of the latest step. */
  latest: Visit | undefined = undefined;
  /** Each has the occurrences of a symbol that a program's macro has copied, and that may have been mixed up. */
  readonly guesses: Range[][] = [];
  /** The steps that enclose the next one, by depth. */
  private readonly steps: Visit[] = [];
  private visitCount = 0;

  /**
   * A thorough trace finds the exact range of each symbol, and also goes through what the compiler leaves aside:
   * discarded forms and the definitions of local macros.
   */
  constructor(private readonly thorough: boolean) {}

  step(step: Step, context: ExpansionContext): void {
    const parent: Visit | undefined = this.steps[step.depth - 1];
    if (parent?.macro !== undefined) this.followSymbols(parent, parent.macro, step.form, context);
    const discarded = step.mode === "discard";
    const isExpanded = step.rule.kind === "ordinary" && (this.thorough || !discarded);
    const visit = isExpanded
      ? this.trace(step, step.environment, discarded ? quiet(context) : context)
      : newVisit(step, step.environment);
    visit.failed ||= step.rule.kind === "invalid";
    if (step.rule.kind === "macro" || step.rule.kind === "invalid")
      visit.macro = macroOfForm(step.form, step.environment);
    if (step.rule.kind === "body") this.traceLocalMacros(visit, context);
    this.steps[step.depth] = visit;
    this.latest = visit;
    if (parent === undefined) this.root = visit;
    else parent.children.push(visit);
  }

  private trace(syntax: Syntax, environment: Environment, context: ExpansionContext): Visit {
    const holder = newVisit(syntax, environment);
    const open = [holder];
    let reachedLimit = false;
    const watcher: FormWatcher = {
      enter: (inner: Syntax, scope: Environment): void => {
        if (++this.visitCount > mostVisits) throw new TooLarge();
        const visit = newVisit(inner, scope);
        open[open.length - 1].children.push(visit);
        reachedLimit ||= open.length > expansionLimit;
        open.push(visit);
        this.traceLocalMacros(visit, context);
      },
      leave: () => open.pop(),
    };
    const runMacro = (macro: Macro, call: Syntax, scope: Environment): Value => {
      const visit = open[open.length - 1];
      visit.macro = macro;
      const expansion = context.runMacro(macro, call, scope);
      this.followSymbols(visit, macro, expansion, context);
      return expansion;
    };
    const report = (diagnostic: Diagnostic): void => {
      open[open.length - 1].failed = true;
      context.report(diagnostic);
    };
    const givenUp: Visit = { ...newVisit(syntax, environment), failed: true };
    try {
      const tree = expandForm(syntax, environment, { ...context, optimize: false, watcher, runMacro, report });
      // What was met on the way to the expander's own limit is of no use, and very long.
      return reachedLimit ? givenUp : { ...holder.children[0], tree };
    } catch (thrown: unknown) {
      if (!(thrown instanceof TooLarge || isStackOverflow(thrown))) throw thrown;
      const reason = thrown instanceof TooLarge ? `The form expands into more than ${mostVisits} forms.` : tooDeep;
      invalidForm(programError`${reason}`, syntax.origin, context);
      return givenUp;
    }
  }

  /** A program's own macro may have effects, so it is not run again, and its symbols keep the ranges that were guessed. */
  private followSymbols(visit: Visit, macro: Macro, expansion: Value, context: ExpansionContext): void {
    if (!this.thorough || context.ranges === undefined) return;
    if (macro.function !== undefined) {
      this.guesses.push(...guessedOccurrences(context.ranges, visit.form, expansion));
      return;
    }
    traceSymbols(context.ranges, visit.form, expansion, (form, twins): Value => {
      let { environment } = visit;
      for (const [twin, { name }] of twins) {
        const meaning = environment.symbolMacro(name);
        if (meaning !== undefined)
          environment = environment.extend("variables", twin, { kind: "symbol-macro", expansion: meaning });
      }
      return context.runMacro(macro, { form, origin: visit.origin }, environment);
    });
  }

  /** A local macro's code is that of a `defmacro` with the same parts. Its errors are reported when it is made. */
  private traceLocalMacros(visit: Visit, context: ExpansionContext): void {
    const { form, origin, environment } = visit;
    if (!this.thorough || !startsWith(form, symbol("macrolet")) || environment.macro(DEFMACRO) === undefined) return;
    if (!(form instanceof Cons && form.cdr instanceof Cons && isProperList(form.cdr.car))) return;
    for (const definition of elementsOf({ form: form.cdr.car, origin }, context)) {
      const syntax = { form: new Cons(DEFMACRO, definition.form), origin: definition.origin };
      const traced = this.trace(syntax, environment.withoutRunTimeBindings(), quiet(context));
      visit.asides.push({ ...traced, macro: undefined });
    }
  }
}

function quiet(context: ExpansionContext): ExpansionContext {
  return { ...context, report: (_: Diagnostic) => undefined };
}
