// The obsolete library `cl`, which gives cl-lib's operators names without the prefix. They exist once it is required.

import { car, gensym, NIL, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { setSymbolFunction } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const oldMacros = new Section();

oldMacros.defineMacro("%old-flet", "definitions &body forms", (_, definitions, forms) => {
  const bindings = formItems(definitions).map((definition: Value): Value => {
    const [name, parts] = destructure("name &rest parts", definition);
    return elisp`((symbol-function '${name}) (cl-function (lambda ${parts})))`;
  });
  return elisp`(cl-letf (${bindings}) ${forms})`;
});

/** An uninterned variable is lexical in any file. */
oldMacros.defineMacro("%old-lexical-let", "bindings &body forms", (_, bindings, forms) => {
  const entries = formItems(bindings).map((each: Value) =>
    each instanceof Cons ? [gensym("value"), each.car, car(each.cdr)] : [gensym("value"), each, NIL],
  );
  return elisp`(let (${entries.map(([holder, , form]) => elisp`(${holder} ${form})`)})
                 (cl-symbol-macrolet (${entries.map(([holder, name]) => elisp`(${name} ${holder})`)}) ${forms}))`;
});

oldMacros.defineMacro("%old-lexical-let*", "bindings &body forms", (_, bindings, forms) =>
  formItems(bindings).reduceRight(
    (body: Value, each: Value) => elisp`(%old-lexical-let (${each}) ${body})`,
    elisp`(progn ${forms})`,
  ),
);

/** A star marks a name that Emacs Lisp had already taken. */
const oldNames = `acons adjoin assert assoc* assoc-if assoc-if-not block callf callf2 case ceiling* check-type coerce
  concatenate copy-list copy-seq count count-if count-if-not decf declaim define-compiler-macro defmacro* defstruct
  defsubst* deftype defun* delete* delete-duplicates delete-if delete-if-not destructuring-bind do do* ecase eighth endp
  equalp etypecase eval-when evenp every fifth fill find find-if find-if-not first floor* fourth function* gcd gentemp
  get* getf incf intersection isqrt labels lcm ldiff letf letf* list* list-length load-time-value locally loop macrolet
  map mapcar* mapcon mapl maplist member* member-if member-if-not merge minusp mismatch mod* multiple-value-bind
  multiple-value-list multiple-value-setq ninth notany notevery nreconc oddp pairlis plusp position position-if
  position-if-not progv psetf psetq pushnew random* rassoc* rassoc-if reduce rem* remf remove* remove-duplicates
  remove-if remove-if-not replace rest return return-from revappend rotatef round* search second set-difference
  set-exclusive-or seventh shiftf signum sixth some sort* stable-sort sublis subseq subsetp subst substitute
  substitute-if symbol-macrolet tailp tenth the third tree-equal truncate* typecase typep union values values-list`;

/** Their star is part of the name in cl-lib too. */
const starred = ["do*", "letf*", "list*"];

export function defineOldNames(image: Image): void {
  for (const name of ["flet", "lexical-let", "lexical-let*"]) setSymbolFunction(image, el(name), el(`%old-${name}`));
  for (const name of oldNames.split(/\s+/))
    setSymbolFunction(image, el(name), el(`cl-${starred.includes(name) ? name : name.replace("*", "")}`));
}
