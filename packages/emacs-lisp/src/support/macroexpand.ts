// Macro expansion as Emacs Lisp sees it: special forms stay, and an environment is a list.
import { Environment, expansionLimit, type Macro, macroOfForm } from "@situ-lisp/expander/internal";
import { cdr, list, listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, fromBoolean, LispSymbol, unknownOrigin } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { globalEnvironment, imageOf, isLexical } from "./environments.ts";
import { error } from "./errors.ts";
import { el } from "./symbols.ts";

const MACRO_ENVIRONMENT = el("macroexpand-all-environment");
const LEXICAL_BINDING = el("lexical-binding");

/** One step of expansion, or nothing if the form is not a macro form. */
export function macroexpandOnce(form: Value, environment: Environment): Value | undefined {
  const macro = macroOfForm(form, environment);
  return macro === undefined || macro.special ? undefined : environment.host.applyMacro(macro, form, environment);
}

/** Expands until the form is no longer a macro form. */
export function macroexpand(form: Value, environment: Environment): Value {
  let current = form;
  for (let steps = 0; steps < expansionLimit; steps++) {
    const next = macroexpandOnce(current, environment);
    if (next === undefined || next === current) return current;
    current = next;
  }
  throw error`${form} is still a macro form after ${expansionLimit} expansions`;
}

/** Runs a program's code on behalf of a macro, with the variables through which it sees where it is expanded. */
export function withinEnvironment<Result>(environment: Environment, body: () => Result): Result {
  const image = imageOf(environment);
  return image.bind(MACRO_ENVIRONMENT, list(environment), () =>
    image.bind(LEXICAL_BINDING, fromBoolean(isLexical(environment)), body),
  );
}

/** The macro whose expander is a Lisp function of the form's arguments. */
export function macroOfExpander(image: Image, expander: Value): Macro {
  const call = (...args: Value[]): Value => image.toFunction(expander)(...args);
  return {
    function: call,
    expand: (form, environment) => withinEnvironment(environment, () => call(...listItems(cdr(form)))),
  };
}

/** The environment that a list stands for: entries `(name . expander)`, in front of one that a macro was given. */
export function environmentOfList(image: Image, entries: Value): Environment {
  return listItems(entries).reduceRight((outer: Environment, entry: Value): Environment => {
    if (entry instanceof Environment) return entry;
    if (!(entry instanceof Cons && entry.car instanceof LispSymbol)) return outer;
    // A name with no expander hides the global macro.
    const hiding: Macro = { special: true, expand: (form) => form };
    const macro = entry.cdr === NIL ? hiding : macroOfExpander(image, entry.cdr);
    return outer.extend("functions", entry.car, { kind: "macro", macro, origin: unknownOrigin });
  }, globalEnvironment(image));
}

/** The environment of the macro that is running, for a function that it calls. */
export function currentEnvironment(image: Image): Environment {
  return environmentOfList(image, image.value(MACRO_ENVIRONMENT));
}
