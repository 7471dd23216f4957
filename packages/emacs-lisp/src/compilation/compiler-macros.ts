// A program's compiler macros. As in Emacs, they also rewrite the calls in source that is loaded.
import { compilerMacros } from "@situ-lisp/expander/internal";
import { NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import { Caught, catchErrors } from "../errors/handlers.ts";
import { asSymbol } from "../support/arguments.ts";
import { always } from "../support/forms.ts";
import { currentEnvironment, withinEnvironment } from "../support/macroexpand.ts";
import { putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const compilerMacroDefinitions = new Section();

/** A compiler macro that fails leaves the call as it is. */
compilerMacroDefinitions.defineFunction("%define-compiler-macro", "name expander", (image, name, expander) => {
  putProperty(image, asSymbol(name), el("compiler-macro"), expander);
  image.definitions.set(compilerMacros, asSymbol(name), {
    expand(form, environment): Value {
      if (!(form instanceof Cons && form.car === name)) return form;
      const expansion = catchErrors(image, elisp`(error)`, () =>
        withinEnvironment(environment, () => image.toFunction(expander)(form, ...formItems(form.cdr))),
      );
      return expansion instanceof Caught ? form : expansion;
    },
  });
  return name;
});

/** A lambda expression here takes the form, and also sees the function's own parameters. */
compilerMacroDefinitions.defineDeclaration("compiler-macro", (name, lambdaList, [expander = NIL]) => {
  if (!startsWith(expander, el("lambda"))) return always(elisp`(%define-compiler-macro '${name} '${expander})`);
  const [, parameters = NIL, ...body] = formItems(expander);
  return always(elisp`(%define-compiler-macro '${name} #'(lambda (${formItems(parameters)} . ${lambdaList}) ${body}))`);
});

compilerMacroDefinitions.defineFunction("cl-compiler-macroexpand", "form", (image, form) => {
  const name = form instanceof Cons ? form.car : NIL;
  const macro = name instanceof LispSymbol ? image.definitions.get(compilerMacros, name) : undefined;
  const expansion = macro?.expand(form, currentEnvironment(image)) ?? form;
  return expansion === form ? form : image.call(el("cl-compiler-macroexpand"), expansion);
});
