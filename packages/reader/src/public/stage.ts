// What the stages of the pipeline share. Each is called as `stage(context)(input)`.
import { type Either, flatten, left, right } from "fp-ts/lib/Either.js";
import { Fault, objectsOfFault } from "../data/faults.ts";
import { showFault } from "../data/show.ts";
import type { Diagnostic, Origin } from "../source/diagnostics.ts";

/** What a stage gives: its output, or the errors that kept it from one. There is at least one of those. */
export type StageResult<Output> = Either<readonly Diagnostic[], Output>;

/** What every stage works with. */
export interface StageContext {
  /** Receives warnings. By default they are dropped. */
  readonly report?: ((diagnostic: Diagnostic) => void) | undefined;
  /** @internal Surrounds work that may run Lisp code, and turns what that leaves unhandled into a diagnostic. */
  guard?<Output>(body: () => Output, report: StageContext["report"]): StageResult<Output>;
}

export function diagnosticOfFault(fault: Fault, code: string, at: Origin): Diagnostic {
  const origin: Origin = { range: fault.range ?? at.range, expansion: at.expansion };
  return { severity: "error", code, message: showFault(fault), origin, hint: fault.hint, about: objectsOfFault(fault) };
}

/** Does a stage's work. A fault in it becomes an error with this code, at `origin` unless it knows better. */
export function runStage<Output>(
  context: StageContext,
  code: string,
  origin: Origin,
  body: () => Output,
): StageResult<Output> {
  const attempt = (): StageResult<Output> => {
    try {
      return right(body());
    } catch (thrown: unknown) {
      if (thrown instanceof Fault) return left([diagnosticOfFault(thrown, code, origin)]);
      throw thrown;
    }
  };
  return context.guard === undefined ? attempt() : flatten(context.guard(attempt, context.report));
}
