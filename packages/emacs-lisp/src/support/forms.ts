// Small tools for macros.
//
// A macro expands into Emacs Lisp. For what Emacs Lisp has no special form for, there are internal ones, which
// `macroexpand-all` knows: (%block name . body), (%return-from name value), (%tagbody . tags-and-forms), (%go tag),
// (%progv symbols values . body), and (%flet ((name lambda-list . body) ...) . body) with its twin %labels.
// To expand a subform, see macroexpand.ts.
import { literalValueOf, soleArgument } from "@situ-lisp/expander/internal";
import { gensym, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, SimpleString, startsWith } from "@situ-lisp/reader/internal";
import { el, elisp } from "./symbols.ts";

const QUOTE = el("quote");
const FUNCTION = el("function");
const LAMBDA = el("lambda");

/** The value of a form that is quoted or evaluates to itself. */
export function literalValue(form: Value): Value | undefined {
  return literalValueOf(form, QUOTE);
}

/** The symbol in `'name` or `#'name`. */
export function quotedName(form: Value): LispSymbol | undefined {
  const name = soleArgument(form, QUOTE) ?? soleArgument(form, FUNCTION);
  return name instanceof LispSymbol ? name : undefined;
}

/** The lambda expression in `(lambda ...)` or `#'(lambda ...)`. */
export function lambdaExpressionIn(form: Value): Value | undefined {
  const inner = soleArgument(form, FUNCTION) ?? form;
  return startsWith(inner, LAMBDA) ? inner : undefined;
}

/** Evaluates forms once each, in order, and builds a body from the forms that give their values. */
export function onceOnly(forms: readonly Value[], body: (...values: Value[]) => Value): Value {
  const bindings: Value[] = [];
  const values = forms.map((form: Value): Value => {
    if (literalValue(form) !== undefined) return form;
    const variable = gensym("value");
    bindings.push(elisp`(${variable} ${form})`);
    return variable;
  });
  return bindings.length === 0 ? body(...values) : elisp`(let (${bindings}) ${body(...values)})`;
}

/** Splits a function's body. The preamble is its documentation, `declare` forms and `interactive` form. */
export function splitPreamble(body: readonly Value[]): { preamble: Value[]; forms: Value[] } {
  const heads = ["declare", "cl-declare", "interactive", ":documentation"].map(el);
  const length = body.findIndex((form: Value, index: number) =>
    form instanceof SimpleString ? index === body.length - 1 : !heads.some((head) => startsWith(form, head)),
  );
  return length < 0
    ? { preamble: [...body], forms: [] }
    : { preamble: body.slice(0, length), forms: body.slice(length) };
}

/** Forms that, at top level, are evaluated at all three times. Elsewhere they are a `progn`. */
export function always(...forms: Value[]): Value {
  return elisp`(cl-eval-when (compile load eval) ${forms})`;
}

/** A top-level form that only tells the compiler of a definition. It calls one of the `compilerNotes`. */
export function noteWhileCompiling(form: Value): Value {
  return elisp`(cl-eval-when (compile) ${form})`;
}

/** How many atoms of a form pass a test. Shared and circular parts count once. */
export function mentions(form: Value, test: (atom: Value) => boolean): number {
  if (!(form instanceof Cons)) return Number(test(form));
  const cells = new Set<Value>([form]);
  let count = 0;
  for (const cell of cells) {
    for (const part of cell instanceof Cons ? [cell.car, cell.cdr] : []) {
      if (part instanceof Cons) cells.add(part);
      else if (test(part)) count++;
    }
  }
  return count;
}

export function interactiveFormIn(lambda: Value): Value | undefined {
  return splitPreamble(formItems(lambda).slice(2)).preamble.find((form: Value) => startsWith(form, el("interactive")));
}
