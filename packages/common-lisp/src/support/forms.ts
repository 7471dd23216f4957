// Small tools for macros and transforms.
import { literalValueOf } from "@situ-lisp/expander/internal";
import { lisp, symbol, type Value } from "@situ-lisp/reader";
import { LispSymbol, programError } from "@situ-lisp/reader/internal";

const QUOTE = symbol("quote");

/** The value of a form that is quoted or evaluates to itself. */
export function literalValue(form: Value): Value | undefined {
  return literalValueOf(form, QUOTE);
}

/** A part of a macro form that must be a symbol. `role` completes "... cannot be". */
export function nameIn(form: Value, role: string): LispSymbol {
  if (form instanceof LispSymbol) return form;
  throw programError`${form} cannot be ${role}, because it is not a symbol.`;
}

/** A top-level form that is evaluated at all three times. */
export function always(...forms: Value[]): Value {
  return lisp`(eval-when (:compile-toplevel :load-toplevel :execute) ${forms})`;
}

/** A top-level form that only tells the compiler of a definition. It calls one of the `compilerNotes`. */
export function noteWhileCompiling(form: Value): Value {
  return lisp`(eval-when (:compile-toplevel) ${form})`;
}
