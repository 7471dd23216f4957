// `define-inline` describes a function and its open coding at once. Here it gives the function, for the compiler to inline.
import { soleArgument } from "@situ-lisp/expander/internal";
import { T, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, formItems, startsWith } from "@situ-lisp/reader/internal";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const inline = new Section();

/** The code of a template, where each unquoted variable holds the argument itself. */
function withoutUnquotes(template: Value): Value {
  if (!(template instanceof Cons)) return template;
  if (startsWith(template, el(",@"))) throw error`inline-quote does not support ,@`;
  const unquoted = soleArgument(template, el(","));
  if (unquoted !== undefined) return unquoted;
  const constant = soleArgument(template, el("quote")) ?? soleArgument(template, el("function"));
  if (constant !== undefined && startsWith(constant, el(","))) return withoutUnquotes(constant);
  if (template.car === el("quote")) return template;
  // In `(f a . ,rest)` the last variable holds the remaining arguments.
  const parts: Value[] = [];
  let tail: Value = template;
  for (; tail instanceof Cons && soleArgument(tail, el(",")) === undefined; tail = tail.cdr) {
    checkpoint();
    parts.push(withoutUnquotes(tail.car));
  }
  if (!(tail instanceof Cons)) return elisp`(${parts} . ${tail})`;
  return elisp`(apply #'${parts[0]} ${parts.slice(1)} ${withoutUnquotes(tail)})`;
}

inline.defineMacro("define-inline", "name lambda-list &body forms", (_, name, lambdaList, body) => {
  return elisp`(defsubst ${name} ${lambdaList} ${body})`;
});

inline.defineMacro("inline-quote", "template", (_, template) => withoutUnquotes(template));
inline.defineMacro("inline-const-p", "form", () => T);
inline.defineMacro("inline-const-val", "form", (_, form) => form);
inline.defineMacro("inline-error", "&rest arguments", (_, args) => elisp`(error ${args})`);

inline.defineMacro("inline-letevals", "variables &body forms", (_, variables, forms) => {
  const entries = variables instanceof Cons ? formItems(variables) : [];
  return elisp`(let* (${entries.filter((entry: Value) => entry instanceof Cons)}) ${forms})`;
});
