import { parseBody } from "@situ-lisp/expander/internal";
import { gensym, lisp, NIL, symbol } from "@situ-lisp/reader";
import { Section } from "../support/section.ts";

export const sequencing = new Section();

sequencing.defineMacro("return", "&optional result", (_, result = NIL) => lisp`(return-from nil ${result})`);

for (const [name, binder] of [
  ["prog", "let"],
  ["prog*", "let*"],
]) {
  sequencing.defineMacro(name, "bindings &body body", (_, bindings, body) => {
    const { declarations, forms } = parseBody(body);
    return lisp`(block nil (${symbol(binder)} ${bindings} ${declarations} (tagbody ${forms})))`;
  });
}

sequencing.defineMacro("prog1", "first &body forms", (_, first, forms) => {
  const result = gensym("RESULT");
  return lisp`(let ((${result} ${first})) (progn ${forms} ${result}))`;
});

sequencing.defineMacro("prog2", "first second &body forms", (_, first, second, forms) => {
  return lisp`(prog1 (progn ${first} ${second}) ${forms})`;
});
