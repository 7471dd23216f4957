// The thunk library: forms that are evaluated when their value is first wanted.
import { gensym, T, type Value } from "@situ-lisp/reader";
import { destructure, formItems } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";

export const thunks = new Section();

thunks.defineMacro("thunk-delay", "&body forms", (_, forms) => {
  const [isForced, value, asks] = [gensym("forced"), gensym("value"), gensym("asks")];
  return elisp`(let (${isForced} ${value})
                 (lambda (&optional ${asks})
                   (cond (${asks} ${isForced}) (${isForced} ${value}) (t (setq ${value} (progn ${forms}) ${isForced} t) ${value}))))`;
});

thunks.defineFunction("thunk-force", "thunk", (image, thunk) => image.toFunction(thunk)());
thunks.defineFunction("thunk-evaluated-p", "thunk", (image, thunk) => image.toFunction(thunk)(T));

thunks.defineMacro("thunk-let", "bindings &body forms", (_, bindings, forms) => {
  const entries = formItems(bindings).map((binding: Value) => [gensym("thunk"), ...destructure("name form", binding)]);
  return elisp`(let (${entries.map(([thunk, , form]) => elisp`(${thunk} (thunk-delay ${form}))`)})
                 (cl-symbol-macrolet (${entries.map(([thunk, name]) => elisp`(${name} (thunk-force ${thunk}))`)}) ${forms}))`;
});

thunks.defineMacro("thunk-let*", "bindings &body forms", (_, bindings, forms) =>
  formItems(bindings).reduceRight(
    (body: Value, binding: Value) => elisp`(thunk-let (${binding}) ${body})`,
    elisp`(progn ${forms})`,
  ),
);
