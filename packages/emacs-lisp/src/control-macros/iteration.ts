// Each turn of these loops binds the variable afresh, so a closure keeps the value that it saw.
import { gensym, type Value } from "@situ-lisp/reader";
import { Cons, formItems } from "@situ-lisp/reader/internal";
import { asCons } from "../support/arguments.ts";
import { isLexical } from "../support/environments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";

export const iteration = new Section();

iteration.defineMacro("dolist", "specification &body forms", (environment, specification, forms) => {
  const parts = formItems(asCons(specification));
  if (parts.length < 2 || parts.length > 3) throw signal("wrong-number-of-arguments", new Cons(2, 3), parts.length);
  const [variable, list, ...result] = parts;
  const tail = gensym("tail");
  // Only under dynamic binding does the result form see the variable.
  const ending = result.length === 0 || isLexical(environment) ? result : elisp`(let ((${variable} nil)) ${result})`;
  return elisp`(let ((${tail} ${list}))
                 (while ${tail} (let ((${variable} (car ${tail}))) ${forms} (setq ${tail} (cdr ${tail}))))
                 ${ending})`;
});

iteration.defineMacro("dotimes", "specification &body forms", (environment, specification, forms) => {
  const parts: Value[] = formItems(asCons(specification));
  if (parts.length < 2) throw signal("wrong-number-of-arguments", new Cons(2, 3), parts.length);
  const [variable, count, ...result] = parts;
  const [limit, counter] = [gensym("limit"), gensym("counter")];
  // Under dynamic binding the variable is the counter, so the body can skip ahead by setting it.
  if (!isLexical(environment)) {
    return elisp`(let ((${limit} ${count}) (${variable} 0))
                   (while (< ${variable} ${limit}) ${forms} (setq ${variable} (1+ ${variable})))
                   ${result})`;
  }
  return elisp`(let ((${limit} ${count}) (${counter} 0))
                 (while (< ${counter} ${limit}) (let ((${variable} ${counter})) ${forms}) (setq ${counter} (1+ ${counter})))
                 ${result.length === 0 ? [] : elisp`(let ((${variable} ${counter})) ${result})`})`;
});
