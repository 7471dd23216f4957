// An interpreted function is compiled already, so `byte-compile` has work only where compiling changes the meaning.
// Such a function keeps its source. So does a closure that is made while a file is compiled, as it may end up there.

import { Environment } from "@situ-lisp/expander/internal";
import { type LispFunction, listItems, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { compilerState } from "../compilation/compilation.ts";
import { imageOf, phaseOf } from "../support/environments.ts";
import { mentions } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { watchedFunction } from "./late-declarations.ts";

export const functionSources = new Section();

export interface FunctionSource {
  readonly lambda: Value;
  readonly environment: Environment;
  /** The variables that it closes over, with their present values, as `let` takes them. */
  bindings(): Value[];
}

const sources = imageState(() => new WeakMap<LispFunction, FunctionSource>());
const timedOperators: readonly Value[] = ["eval-when-compile", "eval-and-compile", "cl-load-time-value"].map(el);

export function sourceOfFunction(image: Image, interpreted: LispFunction): FunctionSource | undefined {
  return sources(image).get(interpreted);
}

/** As `#'(lambda ...)`, for a function that has a name. */
functionSources.defineSpecialForm("%named-function", "name lambda", (environment, name, lambda) => {
  // What is to become of a top-level form is not known yet.
  if (phaseOf(environment) === "top-level") return elisp`(core:let () (%named-function ${name} ${lambda}))`;
  const made = watchedFunction(name, lambda, environment);
  const isOutermost = phaseOf(environment) === "interpreted" && environment.bindsNothing;
  const isTimed = isOutermost && mentions(lambda, (atom: Value) => timedOperators.includes(atom)) > 0;
  const isForCompiler =
    name === el("lambda") && phaseOf(environment) !== "compiled-to-file" && compilerState(imageOf(environment)).current;
  const captured = isTimed || isForCompiler ? capturedVariables(lambda, environment) : undefined;
  if (captured === undefined) return made;
  const values = elisp`(core:function (core:lambda () (core:list ${captured})))`;
  return elisp`(%keep-source ${made} '${lambda} '${environment} '(${captured}) ${values})`;
});

/** The lexical variables around a form that it names. Nothing if it also names a local function. */
function capturedVariables(form: Value, environment: Environment): LispSymbol[] | undefined {
  const names = new Set<LispSymbol>();
  mentions(form, (atom: Value) => atom instanceof LispSymbol && names.add(atom).has(atom));
  if ([...names].some((name: LispSymbol) => environment.lookup("functions", name)?.kind === "function"))
    return undefined;
  return [...names].filter((name: LispSymbol) => environment.lookup("variables", name)?.kind === "lexical");
}

functionSources.defineFunction(
  "%keep-source",
  "function lambda environment variables values",
  (image, made, lambda, environment, variables, getValues) => {
    const bindings = (): Value[] => {
      const values = listItems(image.toFunction(getValues)());
      return listItems(variables).map((name: Value, index: number) => elisp`(${name} '${values[index]})`);
    };
    if (environment instanceof Environment)
      sources(image).set(image.toFunction(made), { lambda, environment, bindings });
    return made;
  },
);
