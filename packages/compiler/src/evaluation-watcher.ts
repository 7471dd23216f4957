// Lets a tool watch a dialect's evaluator, as a CompilationListener watches its file compiler.
import type { Step } from "@situ-lisp/expander";
import { type Image, imageState } from "@situ-lisp/runtime/internal";

export interface EvaluationWatcher {
  /** Called before `load` or `eval` carries out a step. */
  step?(step: Step): void;
  /** A form below top level is about to be evaluated while the code around it is compiled. */
  early?(): void;
}

export const evaluationWatcher: (image: Image) => EvaluationWatcher = imageState((): EvaluationWatcher => ({}));
