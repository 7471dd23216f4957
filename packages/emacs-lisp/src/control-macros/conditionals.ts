// Conditionals, and those that bind what they test.
import { gensym, isList, T, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";

export const conditionals = new Section();

conditionals.defineMacro("when", "test &body forms", (_, test, forms) => elisp`(if ${test} (progn ${forms}))`);
conditionals.defineMacro("unless", "test &body forms", (_, test, forms) => elisp`(if ${test} nil ${forms})`);

/** An entry is `(variable form)`, `(form)`, or a variable that is tested as it is. */
function variableAndForm(entry: Value): readonly Value[] {
  if (!(entry instanceof Cons)) return [entry, entry];
  const parts = formItems(entry);
  if (parts.length > 2) throw signal("error", "`let' bindings can have only one value-form", ...parts);
  return parts.length === 1 ? [gensym("test"), parts[0]] : parts;
}

/** Binds every variable, but evaluates no form after the first that gives nil. `body` is given the last value. */
function whileTrue(entries: Value, body: (last: Value) => Value): Value {
  let last: Value = T;
  const bindings = formItems(entries).map((entry: Value): Value => {
    const [variable, form] = variableAndForm(entry);
    const binding = elisp`(${variable} ${last === T ? form : elisp`(and ${last} ${form})`})`;
    last = variable;
    return binding;
  });
  return elisp`(let* (${bindings}) ${body(last)})`;
}

/** The macros without a star also take a lone `(variable form)`. */
function asEntries(specification: Value): Value {
  const isLone = specification instanceof Cons && !isList(specification.car) && formItems(specification).length <= 2;
  return isLone && specification.car instanceof LispSymbol ? elisp`(${specification})` : specification;
}

conditionals.defineMacro("if-let*", "bindings then &body else", (_, entries, consequent, alternative) => {
  return whileTrue(entries, (last: Value) => elisp`(if ${last} ${consequent} ${alternative})`);
});

conditionals.defineMacro("when-let*", "bindings &body forms", (_, entries, forms) => {
  return elisp`(if-let* ${entries} (progn ${forms}))`;
});

conditionals.defineMacro("and-let*", "bindings &body forms", (_, entries, forms) => {
  return whileTrue(entries, (last: Value) => (forms.length === 0 ? last : elisp`(if ${last} (progn ${forms}))`));
});

conditionals.defineMacro("if-let", "bindings then &body else", (_, entries, consequent, alternative) => {
  return elisp`(if-let* ${asEntries(entries)} ${consequent} ${alternative})`;
});

conditionals.defineMacro("when-let", "bindings &body forms", (_, entries, forms) => {
  return elisp`(if-let* ${asEntries(entries)} (progn ${forms}))`;
});

conditionals.defineMacro("while-let", "bindings &body forms", (_, entries, forms) => {
  return elisp`(while (if-let* ${entries} (progn ${forms} t)))`;
});
