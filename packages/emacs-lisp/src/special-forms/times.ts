// The forms that say when their bodies are evaluated. At top level each is an `eval-when`, and the table decides.
import { evaluationWatcher } from "@situ-lisp/compiler/internal";
import type { Environment } from "@situ-lisp/expander";
import { inlineExpansions, type Macro } from "@situ-lisp/expander/internal";
import { car, cdr, listOf, T, type Value } from "@situ-lisp/reader";
import { formItems, LispSymbol, startsWith, unknownOrigin } from "@situ-lisp/reader/internal";
import { macroexpandAll } from "../evaluation/macroexpand-all.ts";
import { asSymbol } from "../support/arguments.ts";
import { hostOf, imageOf, phaseOf } from "../support/environments.ts";
import { mentions } from "../support/forms.ts";
import { hasFunction } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { type Departure, isTimeless, noteDeparture } from "./departures.ts";

export const times = new Section();

const situations = new Map<Value, Value>(
  [
    ["compile", ":compile-toplevel"],
    ["load", ":load-toplevel"],
    ["eval", ":execute"],
  ].flatMap(([short, long]): [Value, Value][] => [
    [el(short), el(long)],
    [el(long), el(long)],
  ]),
);

function evaluateNow(forms: readonly Value[], environment: Environment): Value {
  evaluationWatcher(imageOf(environment)).early?.();
  return hostOf(environment).evaluate(elisp`(progn ${forms})`, environment);
}

/** Emacs ignores a name that is no situation. */
times.defineSpecialForm("cl-eval-when", "situations &body forms", (environment, names, forms) => {
  const named = formItems(names).flatMap((name: Value) => situations.get(name) ?? []);
  const [compile, load, execute] = [":compile-toplevel", ":load-toplevel", ":execute"].map((name) =>
    named.includes(el(name)),
  );
  if (phaseOf(environment) !== "top-level" && (compile || load !== execute))
    noteDeparture(environment, "cl-eval-when nested");
  else if (load && !compile && forms.some((form: Value) => startsWith(form, el("defmacro"))))
    noteDeparture(environment, "cl-eval-when defmacro");
  return elisp`(core:eval-when (${named}) ${forms})`;
});

/** Emacs's `load` evaluates such a body once, as it expands the function around it. */
function noteIfNested(environment: Environment, forms: readonly Value[], departure: Departure): void {
  if (environment.scopes.variables !== undefined && !forms.every(isTimeless)) noteDeparture(environment, departure);
}

/** Emacs compiles such a body before it runs it, so the body can call a `defsubst` that the compiler has only noted. */
function withInlining(forms: readonly Value[], environment: Environment): readonly Value[] {
  const isOnlyNoted = (atom: Value): boolean =>
    atom instanceof LispSymbol &&
    environment.definitions.get(inlineExpansions, atom) !== undefined &&
    !hasFunction(imageOf(environment), atom);
  if (mentions(listOf(forms), isOnlyNoted) === 0) return forms;
  return [elisp`(core:locally (core:declare (core:optimize (%inlining 1))) ${forms})`];
}

times.defineSpecialForm("eval-when-compile", "&body forms", (environment, forms) => {
  const phase = phaseOf(environment);
  if (phase === "top-level")
    return elisp`(core:eval-when (:compile-toplevel :execute) ${withInlining(forms, environment)})`;
  noteIfNested(environment, forms, "eval-when-compile nested");
  return phase === "interpreted"
    ? elisp`(progn ${forms})`
    : elisp`'${evaluateNow(withInlining(forms, environment), environment)}`;
});

times.defineSpecialForm("eval-and-compile", "&body forms", (environment, forms) => {
  const phase = phaseOf(environment);
  if (phase === "top-level") return elisp`(core:eval-when (:compile-toplevel :load-toplevel :execute) ${forms})`;
  noteIfNested(environment, forms, "eval-and-compile nested");
  if (phase !== "interpreted") evaluateNow(forms, environment);
  return elisp`(progn ${forms})`;
});

times.defineSpecialForm("cl-load-time-value", "form &optional read-only", (environment, form) => {
  const phase = phaseOf(environment);
  if (!isTimeless(form)) noteDeparture(environment, "cl-load-time-value anywhere");
  if (phase === "compiled-to-file") return elisp`(core:load-time-value ${form})`;
  return phase === "compiled" ? elisp`'${evaluateNow([form], environment)}` : elisp`(core:let () ${form})`;
});

/** The variables are bound while the body is expanded, for the `eval-when-compile` forms in it, which become constants. */
times.defineMacro("let-when-compile", "bindings &body forms", (environment, bindings, forms) => {
  const image = imageOf(environment);
  const macro: Macro = { expand: (form) => elisp`'${image.call(el("eval"), elisp`(progn . ${cdr(form)})`)}` };
  const inner = environment.extend("functions", el("eval-when-compile"), {
    kind: "macro",
    macro,
    origin: unknownOrigin,
  });
  const expand = ([binding, ...others]: readonly Value[]): Value => {
    if (binding === undefined) return macroexpandAll(elisp`(progn ${forms})`, inner);
    return image.bind(asSymbol(car(binding)), image.call(el("eval"), car(cdr(binding)), T), () => expand(others));
  };
  return expand(formItems(bindings));
});
