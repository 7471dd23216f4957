// Global and local functions that take cl-lib's lambda lists.
import { cdr, gensym, type Value } from "@situ-lisp/reader";
import { destructure, formItems, startsWith } from "@situ-lisp/reader/internal";
import { always } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { plainFunction } from "./lambda-lists.ts";

export const functions = new Section();

for (const definer of ["defun", "defmacro", "defsubst"]) {
  functions.defineMacro(`cl-${definer}`, "name lambda-list &body forms", (_, name, lambdaList, body) => {
    return elisp`(${el(definer)} ${name} ${plainFunction(lambdaList, body, name)})`;
  });
}

functions.defineMacro("cl-function", "function", (_, designator) => {
  if (!startsWith(designator, el("lambda"))) return elisp`#'${designator}`;
  return elisp`#'(lambda ${plainFunction(...destructure("lambda-list &body forms", cdr(designator)))})`;
});

functions.defineMacro("cl-define-compiler-macro", "name lambda-list &body forms", (_, name, lambdaList, body) => {
  const parameters = startsWith(lambdaList, el("&whole"))
    ? cdr(lambdaList)
    : elisp`(${gensym("form")} . ${lambdaList})`;
  return always(
    elisp`(%define-compiler-macro '${name} #'(lambda ${plainFunction(parameters, body, name)}))`,
    elisp`'${name}`,
  );
});

function localFunction(definition: Value): Value {
  const [name, lambdaList, body] = destructure("name lambda-list &body forms", definition);
  return elisp`(${name} ${plainFunction(lambdaList, body)})`;
}

/** A definition may also be `(name form)`, where the form gives the function. */
functions.defineMacro("cl-flet", "definitions &body forms", (_, written, forms) => {
  const holders: Value[] = [];
  const definitions = formItems(written).map((definition: Value): Value => {
    const parts = formItems(definition);
    if (parts.length !== 2) return localFunction(definition);
    const [holder, args] = [gensym("function"), gensym("arguments")];
    holders.push(elisp`(${holder} ${parts[1]})`);
    return elisp`(${parts[0]} (&rest ${args}) (apply ${holder} ${args}))`;
  });
  return elisp`(let (${holders}) (%flet (${definitions}) ${forms}))`;
});

functions.defineMacro("cl-flet*", "definitions &body forms", (_, definitions, forms) => {
  return formItems(definitions).reduceRight(
    (body: Value, definition: Value) => elisp`(cl-flet (${definition}) ${body})`,
    elisp`(let () ${forms})`,
  );
});

functions.defineMacro("cl-labels", "definitions &body forms", (_, definitions, forms) => {
  return elisp`(%labels (${formItems(definitions).map(localFunction)}) ${forms})`;
});
