// cl-lib's blocks, simple loops, `cl-case`, and multiple values, which are lists.
import { gensym, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { boundForm, boundVariable } from "../control-macros/bindings.ts";
import { asList, asSymbol } from "../support/arguments.ts";
import { literalValue, onceOnly } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";

export const control = new Section();

control.defineMacro(
  "cl-block",
  "name &body forms",
  (_, name, forms) => elisp`(%block ${asSymbol(name)} (progn ${forms}))`,
);
control.defineMacro("cl-return", "&optional value", (_, value) => elisp`(cl-return-from nil ${value})`);

// A special form, so that the block is looked for only once all the macros around it have been expanded.
// Outside its block it is a `throw` that nothing catches, as in Emacs.
control.defineSpecialForm("cl-return-from", "name &optional value", (environment, name, value) => {
  if (environment.lookup("blocks", name) !== undefined) return elisp`(%return-from ${name} ${value})`;
  return elisp`(throw '${internName(`--cl-block-${symbolName(asSymbol(name))}--`)} ${value})`;
});

for (const name of ["dolist", "dotimes"]) {
  control.defineMacro(`cl-${name}`, "specification &body forms", (_, specification, forms) => {
    return elisp`(%block nil (${el(name)} ${specification} ${forms}))`;
  });
}

for (const [name, binder, assigner] of [
  ["cl-do", "let", "cl-psetq"],
  ["cl-do*", "let*", "setq"],
]) {
  control.defineMacro(name, "variables ending &body forms", (_, variables, ending, forms) => {
    const entries = formItems(variables);
    const [test = NIL, ...results] = formItems(ending);
    const steps = entries.flatMap((entry: Value) => {
      const [variable, , step] = entry instanceof Cons ? formItems(entry) : [];
      return step === undefined ? [] : [variable, step];
    });
    return elisp`(%block nil
                   (${el(binder)} (${entries.map((entry: Value) => elisp`(${boundVariable(entry)} ${boundForm(entry)})`)})
                     (while (not ${test}) ${forms} (${el(assigner)} ${steps}))
                     ${results}))`;
  });
}

control.defineMacro("cl-tagbody", "&body statements", (_, statements) => {
  return elisp`(cl-macrolet ((go (tag) (list '%go tag))) (%tagbody ${statements}))`;
});

for (const star of ["", "*"]) {
  control.defineMacro(`cl-prog${star}`, "bindings &body statements", (_, bindings, statements) => {
    return elisp`(%block nil (${el(`let${star}`)} ${bindings} (cl-tagbody ${statements})))`;
  });
}

control.defineMacro("cl-progv", "symbols values &body forms", (_, symbols, values, forms) => {
  // A variable for which no value is left is bound to nil.
  return onceOnly(
    [symbols, values],
    (names, given) => elisp`(%progv ${names} (append ${given} (make-list (length ${names}) nil)) ${forms})`,
  );
});

export function isOtherwise(key: Value): boolean {
  return key === T || key === el("otherwise");
}

function caseDispatch(form: Value, clauses: readonly Value[], failure?: (subject: Value, keys: Value) => Value): Value {
  const subject = gensym("subject");
  const allKeys: Value[] = [];
  const arms = clauses.map((clause: Value): Value => {
    const [written, forms] = destructure("keys &body forms", asList(clause));
    if (isOtherwise(written)) return elisp`(t (progn ${forms}))`;
    const keys = written instanceof Cons || written === NIL ? formItems(written) : [written];
    allKeys.push(...keys.toReversed());
    const tests = keys.map((key: Value) => elisp`(${el(key instanceof LispSymbol ? "eq" : "eql")} ${subject} '${key})`);
    return elisp`((or ${tests}) (progn ${forms}))`;
  });
  return elisp`(let ((${subject} ${form})) (cond ${arms} (t ${failure?.(subject, listOf(allKeys)) ?? NIL})))`;
}

control.defineMacro("cl-case", "form &rest clauses", (_, form, clauses) => caseDispatch(form, clauses));

control.defineMacro("cl-ecase", "form &rest clauses", (_, form, clauses) => {
  return caseDispatch(form, clauses, (subject, keys) => elisp`(error "cl-ecase failed: %s, %s" ${subject} '${keys})`);
});

control.defineMacro(
  "cl-assert",
  "form &optional show-arguments format &rest arguments",
  (_, form, show, format, args) => {
    const shown =
      show !== NIL && form instanceof Cons
        ? formItems(form.cdr).filter((each: Value) => literalValue(each) === undefined)
        : [];
    const failure =
      format === NIL
        ? elisp`(signal 'cl-assertion-failed (list '${form} ${shown}))`
        : elisp`(error ${format} ${shown} ${args})`;
    return elisp`(progn (or ${form} ${failure}) nil)`;
  },
);

control.defineMacro("cl-multiple-value-bind", "variables form &body forms", (_, variables, form, forms) => {
  const values = gensym("values");
  const bindings = formItems(variables).map(
    (variable: Value, index: number) => elisp`(${variable} (nth ${index} ${values}))`,
  );
  return elisp`(let* ((${values} ${form}) ${bindings}) ${forms})`;
});

control.defineMacro("cl-multiple-value-setq", "variables form", (_, variables, form) => {
  const values = gensym("values");
  const pairs = formItems(variables).flatMap((variable: Value, index: number) => [
    variable,
    elisp`(nth ${index} ${values})`,
  ]);
  return elisp`(let ((${values} ${form})) (setq ${pairs}) (car ${values}))`;
});

control.defineAlias("cl-values", "list");
control.defineAlias("cl-values-list", "identity");
control.defineAlias("cl-multiple-value-list", "identity");
control.defineAlias("cl-nth-value", "nth");
control.defineAlias("cl-multiple-value-call", "apply");
control.defineAlias("cl-multiple-value-apply", "apply");

// Declarations are advice to Emacs's compiler, and change no result.
control.defineMacro("cl-locally", "&body forms", (_, forms) => elisp`(progn ${forms})`);
control.defineMacro("cl-declare", "&rest specifications", () => NIL);

control.defineMacro("cl-declaim", "&rest specifications", (_, specifications) => {
  const specials = specifications.flatMap((each: Value) =>
    each instanceof Cons && each.car === el("special") ? formItems(each.cdr) : [],
  );
  return elisp`(progn ${specials.map((name: Value) => elisp`(defvar ${name})`)} nil)`;
});
