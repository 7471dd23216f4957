import { gensym, lisp, listItems, NIL, type Value } from "@situ-lisp/reader";
import { formItems } from "@situ-lisp/reader/internal";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";

export const multipleValues = new Section();

multipleValues.defineFunction("values", "&rest objects", (_, objects) => objects);
multipleValues.defineFunction("values-list", "list", (_, list) => listItems(list));

function variablesIn(list: Value): Value[] {
  return formItems(list).map((variable: Value) => nameIn(variable, "a variable"));
}

// The compiler recognises exactly this shape, and makes no closure for it.
multipleValues.defineMacro("multiple-value-bind", "variables form &body body", (_, variables, form, body) => {
  return lisp`(multiple-value-call #'(lambda (&optional ${variablesIn(variables)} &rest ${gensym("IGNORED")}) ${body}) ${form})`;
});

multipleValues.defineMacro("multiple-value-list", "form", (_, form) => lisp`(multiple-value-call #'list ${form})`);

multipleValues.defineMacro("multiple-value-setq", "variables form", (_, variables, form) => {
  return lisp`(values ${variables === NIL ? form : lisp`(setf (values ${variablesIn(variables)}) ${form})`})`;
});

/** Up to this index, `nth-value` receives the values in variables. */
const largestBoundIndex = 8;

multipleValues.defineMacro("nth-value", "n form", (_, n, form) => {
  if (typeof n !== "number" || n < 0 || n > largestBoundIndex) return lisp`(nth ${n} (multiple-value-list ${form}))`;
  const variables = Array.from({ length: n + 1 }, () => gensym("VALUE"));
  return lisp`(multiple-value-bind (${variables}) ${form} ${variables[n]})`;
});
