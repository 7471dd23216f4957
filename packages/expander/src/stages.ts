// The expander's two stages of the public pipeline.
import type { Diagnostic, Origin, Ranges, StageResult, Value } from "@situ-lisp/reader";
import { isError, runStage, unknownOrigin } from "@situ-lisp/reader/internal";
import { flatMap, isLeft, left, right } from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { ExpanderContext } from "./context.ts";
import type { Node } from "./core-tree.ts";
import type { Environment } from "./environment.ts";
import { expandForm } from "./expand.ts";
import type { ExpansionContext } from "./syntax.ts";
import { failedStep, type Step, topLevelSteps } from "./top-level/steps.ts";

/** What the expander takes: a `SourceForm`, a `Step`, or `{ form }` for a form that a program built. */
export interface FormInput {
  readonly form: Value;
  readonly origin?: Origin | undefined;
  readonly ranges?: Ranges | undefined;
  /** By default, that of the context. */
  readonly environment?: Environment | undefined;
}

/** Warnings go to the caller at once, and errors are kept for the stage's result. */
function expansionContext(context: ExpanderContext, { ranges }: FormInput, errors: Diagnostic[]): ExpansionContext {
  return {
    ranges: ranges?.extended(),
    optimize: true,
    report: (diagnostic: Diagnostic) => (isError(diagnostic) ? errors.push(diagnostic) : context.report?.(diagnostic)),
    runMacro: context.hooks.runMacro,
  };
}

/**
 * The steps of a top-level form (CLHS 3.2.3.1), parents before their subforms. Carry out each before you take the
 * next, so that a macro that one defines serves the rest. A form that is wrong is a step whose rule is "invalid".
 */
export function processTopLevel(context: ExpanderContext): (input: FormInput) => Iterable<Step> {
  return function* (input: FormInput) {
    const { form, origin = unknownOrigin, environment = context.environment } = input;
    const { mode = "not-compile-time" } = context;
    const steps = topLevelSteps({ form, origin }, environment, mode, expansionContext(context, input, []));
    try {
      for (;;) {
        const next = runStage(context, "invalid-form", origin, () => steps.next());
        if (isLeft(next)) return yield failedStep({ form, origin }, environment, mode, next.left[0]);
        if (next.right.done) return;
        yield next.right.value;
      }
    } finally {
      steps.return(undefined);
    }
  };
}

/** The core tree of a form, with its macros and compiler macros expanded. It fails with every error in the form. */
export function expand(context: ExpanderContext): (input: FormInput | Step) => StageResult<Node> {
  return (input: FormInput | Step): StageResult<Node> => {
    if ("rule" in input && input.rule.kind === "invalid") return left([input.rule.diagnostic]);
    const { form, origin = unknownOrigin, environment = context.environment } = input;
    const inner = context.hooks.belowTopLevel?.(environment, "rule" in input && input.compile) ?? environment;
    const errors: Diagnostic[] = [];
    return pipe(
      runStage(context, "invalid-form", origin, () =>
        expandForm({ form, origin }, inner, expansionContext(context, input, errors)),
      ),
      flatMap((tree: Node): StageResult<Node> => (errors.length === 0 ? right(tree) : left(errors))),
    );
  };
}
