// The `macroexp-` tools, with which programs write macros.
import { car, cdr, list, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, startsWith } from "@situ-lisp/reader/internal";
import { asSymbol } from "../support/arguments.ts";
import { literalValue, splitPreamble } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { isConstantForm, isCopyable } from "./protocol.ts";

export const macroHelpers = new Section();

function unprogn(form: Value): Value[] {
  const forms = startsWith(form, el("progn")) ? listItems(cdr(form)) : [form];
  return forms.length === 0 ? [NIL] : forms;
}

macroHelpers.defineFunction("macroexp-const-p", "form", (_, form) => isConstantForm(form));
macroHelpers.defineFunction("macroexp-copyable-p", "form", (_, form) => isCopyable(form));
macroHelpers.defineFunction("macroexp-progn", "forms", (_, forms) =>
  cdr(forms) === NIL ? car(forms) : new Cons(el("progn"), forms),
);
macroHelpers.defineFunction("macroexp-unprogn", "form", (_, form) => listOf(unprogn(form)));
macroHelpers.defineFunction("macroexp-quote", "value", (_, value) =>
  literalValue(value) === value ? value : elisp`'${value}`,
);

macroHelpers.defineFunction("macroexp-parse-body", "body", (_, body) => {
  const { preamble, forms } = splitPreamble(listItems(body));
  return new Cons(listOf(preamble), listOf(forms));
});

macroHelpers.defineFunction("macroexp-let*", "bindings form", (_, bindings, form) =>
  bindings === NIL ? form : elisp`(let* ${bindings} ${form})`,
);
macroHelpers.defineFunction(
  "macroexp-if",
  "test then else",
  (_, test, consequent, alternative) => elisp`(if ${test} ${consequent} ${alternative})`,
);

/** Gives `build` the form itself if that passes the test, and otherwise a variable that is bound to it. */
macroHelpers.defineFunction("%evaluated-once", "test name form build", (image, test, name, form, build) => {
  if (image.toFunction(test)(form) !== NIL) return image.toFunction(build)(form);
  const variable = image.call(el("make-symbol"), name);
  return elisp`(let* ((${variable} ${form})) ${image.toFunction(build)(variable)})`;
});

macroHelpers.defineMacro("macroexp-let2", "test variable form &body forms", (_, test, variable, form, forms) => {
  return elisp`(%evaluated-once #'${test === NIL ? el("macroexp-const-p") : test} ${symbolName(asSymbol(variable))} ${form}
                                (lambda (${variable}) (progn ${forms})))`;
});

macroHelpers.defineMacro("macroexp-let2*", "test bindings &body forms", (_, test, bindings, forms) => {
  const wrap = (body: Value, binding: Value): Value =>
    elisp`(macroexp-let2 ${test} ${formItems(binding instanceof Cons ? binding : list(binding, binding))} ${body})`;
  return formItems(bindings).reduceRight(wrap, elisp`(progn ${forms})`);
});
