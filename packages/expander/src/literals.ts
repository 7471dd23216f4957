// Recognises constant forms. Each dialect has its own symbol for `quote`.
import { isKeyword, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";

/** The `x` of `(operator x)`. */
export function soleArgument(form: Value, operator: LispSymbol): Value | undefined {
  const fits = form instanceof Cons && form.car === operator;
  return fits && form.cdr instanceof Cons && form.cdr.cdr === NIL ? form.cdr.car : undefined;
}

/** The value of a form that is quoted or evaluates to itself. */
export function literalValueOf(form: Value, quote: LispSymbol): Value | undefined {
  if (form instanceof Cons) return soleArgument(form, quote);
  return form instanceof LispSymbol && form !== NIL && form !== T && !isKeyword(form) ? undefined : form;
}
