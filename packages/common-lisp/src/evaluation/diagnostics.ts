// How the compiler's diagnostics meet the condition system (CLHS 3.2.5).
import type { Outcome } from "@situ-lisp/compiler/internal";
import { type Diagnostic, lisp, list, NIL, renderDiagnostic, stringText, symbol, type Value } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import { currentActivity, type Image, imageState } from "@situ-lisp/runtime/internal";
import { withHandlers } from "../conditions/signalling.ts";

export interface DiagnosticState {
  /** Shows a diagnostic. By default it is written to `*error-output*`. */
  show(diagnostic: Diagnostic): void;
  /** What the innermost `compile` or `compile-file` has shown. */
  shown: Diagnostic[] | undefined;
  /** The compiler's own warning that is being signalled. */
  signalling: { readonly condition: Value; readonly diagnostic: Diagnostic } | undefined;
}

export const diagnosticState: (image: Image) => DiagnosticState = imageState(
  (image: Image): DiagnosticState => ({
    show(diagnostic: Diagnostic): void {
      const stream = image.value(symbol("*error-output*"));
      image.call("fresh-line", stream);
      image.call("write-string", makeString(renderDiagnostic(diagnostic)), stream);
    },
    shown: undefined,
    signalling: undefined,
  }),
);

function show(image: Image, diagnostic: Diagnostic): void {
  const state = diagnosticState(image);
  state.shown?.push(diagnostic);
  state.show(diagnostic);
}

export function conditionText(image: Image, condition: Value): string {
  return stringText(image.call("princ-to-string", condition));
}

function diagnosticOfWarning(image: Image, condition: Value): Diagnostic {
  const { signalling } = diagnosticState(image);
  if (signalling?.condition === condition) return signalling.diagnostic;
  const severity = image.call("typep", condition, symbol("style-warning")) === NIL ? "warning" : "style-warning";
  return {
    severity,
    code: "signalled-warning",
    message: conditionText(image, condition),
    origin: currentActivity(image).origin(),
  };
}

/** Shows the warnings that `body` signals, unless a handler further out muffles them. */
function showingWarnings<Result>(image: Image, body: () => Result): Result {
  const handle = (condition: Value): void => {
    const restart = image.call("find-restart", symbol("muffle-warning"), condition);
    if (restart === NIL) return;
    image.call("signal", condition);
    show(image, diagnosticOfWarning(image, condition));
    image.call("invoke-restart", restart);
  };
  return withHandlers(image, [[symbol("warning"), handle]], body);
}

/** A warning is signalled as a condition, so that programs can handle it. An error is only shown. */
export function reportDiagnostic(image: Image, diagnostic: Diagnostic): void {
  if (diagnostic.severity === "error") {
    show(image, diagnostic);
    return;
  }
  const state = diagnosticState(image);
  const type = symbol(diagnostic.severity === "warning" ? "simple-warning" : "%simple-style-warning");
  const text = list(makeString(diagnostic.message));
  const condition = image.call(
    "make-condition",
    type,
    symbol(":format-control"),
    lisp`"~A"`,
    symbol(":format-arguments"),
    text,
  );
  state.signalling = { condition, diagnostic };
  if (state.shown === undefined) showingWarnings(image, () => image.call("warn", condition));
  else image.call("warn", condition);
}

/** Runs a compilation, and tells what it found. */
export function collectingDiagnostics<Result>(image: Image, body: () => Result): Outcome<Result> {
  const state = diagnosticState(image);
  const outer = state.shown;
  const diagnostics: Diagnostic[] = [];
  state.shown = diagnostics;
  try {
    const result = showingWarnings(image, body);
    const failure = diagnostics.some(({ severity }: Diagnostic) => severity !== "style-warning");
    return { result, diagnostics, warnings: diagnostics.length > 0, failure };
  } finally {
    state.shown = outer;
  }
}
