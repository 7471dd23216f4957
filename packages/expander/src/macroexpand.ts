import type { Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, programError } from "@situ-lisp/reader/internal";
import type { Environment, Macro } from "./environment.ts";

/** How many expansions, one inside the other, may lead to a form. */
export const expansionLimit = 20_000;

/** The macro that a form calls or, for a symbol macro, one that gives its expansion. */
export function macroOfForm(form: Value, environment: Environment): Macro | undefined {
  if (form instanceof Cons) return form.car instanceof LispSymbol ? environment.macro(form.car) : undefined;
  const expansion = form instanceof LispSymbol ? environment.symbolMacro(form) : undefined;
  return expansion === undefined ? undefined : { expand: () => expansion };
}

/** One step of expansion, or nothing if the form is not a macro form. */
export function macroexpandOnce(form: Value, environment: Environment): Value | undefined {
  const macro = macroOfForm(form, environment);
  return macro && environment.host.applyMacro(macro, form, environment);
}

/** Expands until the form is no longer a macro form. */
export function macroexpand(form: Value, environment: Environment): Value {
  let current = form;
  for (let steps = 0; steps < expansionLimit; steps++) {
    const next = macroexpandOnce(current, environment);
    if (next === undefined) return current;
    current = next;
  }
  throw programError`${form} is still a macro form after ${expansionLimit} expansions.`;
}
