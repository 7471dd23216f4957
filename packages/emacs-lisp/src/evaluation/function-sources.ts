// An interpreted function is compiled already, so `byte-compile` has work only where compiling changes the meaning.
// Such a function keeps its source.
import { Environment } from "@situ-lisp/expander/internal";
import type { LispFunction, Value } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { coreLambda } from "../special-forms/bodies.ts";
import { phaseOf } from "../support/environments.ts";
import { mentions } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const functionSources = new Section();

export interface FunctionSource {
  readonly lambda: Value;
  readonly environment: Environment;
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
  const made = elisp`(core:function ${coreLambda(name, lambda, environment)})`;
  const isOutermost = phaseOf(environment) === "interpreted" && environment.bindsNothing;
  const keepsSource = isOutermost && mentions(lambda, (atom: Value) => timedOperators.includes(atom)) > 0;
  return keepsSource ? elisp`(%keep-source ${made} '${lambda} '${environment})` : made;
});

functionSources.defineFunction("%keep-source", "function lambda environment", (image, made, lambda, environment) => {
  if (environment instanceof Environment) sources(image).set(image.toFunction(made), { lambda, environment });
  return made;
});
