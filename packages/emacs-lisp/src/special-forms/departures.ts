// Where Emacs 28.2 does otherwise than its manual says, Situ follows the manual and tells an observer, so that
// `check` can warn. The name that it is told is the operator's, with a word for the circumstance.
import type { Environment } from "@situ-lisp/expander";
import { isProperList, listItems, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import { imageOf } from "../support/environments.ts";
import { literalValue } from "../support/forms.ts";
import { el } from "../support/symbols.ts";

export type Departure =
  | "cl-eval-when nested"
  | "cl-eval-when defmacro"
  | "eval-when-compile nested"
  | "eval-and-compile nested"
  | "cl-load-time-value anywhere";

export function noteDeparture(environment: Environment, departure: Departure): void {
  imageOf(environment).observer?.notice({ type: "departure", departure });
}

const pureOperators: readonly Value[] =
  "+ - * / ash logior concat format list vector append length regexp-opt regexp-quote rx-to-string".split(" ").map(el);

/** Whether it cannot matter when a form is evaluated, or how often. */
export function isTimeless(form: Value): boolean {
  if (literalValue(form) !== undefined) return true;
  if (!(form instanceof Cons) || !isProperList(form)) return false;
  return form.car === el("rx") || (pureOperators.includes(form.car) && listItems(form.cdr).every(isTimeless));
}
