// Sequencing, conditionals and loops. Only `progn` leaves its subforms at top level.
import { gensym, NIL, T, type Value } from "@situ-lisp/reader";
import { formItems } from "@situ-lisp/reader/internal";
import { asList } from "../support/arguments.ts";
import { phaseOf } from "../support/environments.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { scopedBody } from "./bodies.ts";

export const control = new Section();

function sequence(forms: readonly Value[]): Value {
  return elisp`(core:progn ${scopedBody(forms)})`;
}

function belowTopLevel(form: Value): Value {
  return elisp`(core:let () ${form})`;
}

function either(first: Value, second: Value): Value {
  const value = gensym("value");
  return elisp`(core:let ((${value} ${first})) (core:if ${value} ${value} ${second}))`;
}

control.defineSpecialForm("progn", "&body forms", (environment, forms) => {
  return phaseOf(environment) === "top-level" ? elisp`(core:progn ${forms})` : sequence(forms);
});

control.defineSpecialForm("prog1", "first &body forms", (_, first, forms) => {
  const value = gensym("value");
  return elisp`(core:let ((${value} ${first})) ${sequence(forms)} ${value})`;
});

control.defineMacro("prog2", "first second &body forms", (_, first, second, forms) => {
  return elisp`(progn ${first} (prog1 ${second} ${forms}))`;
});

control.defineSpecialForm("if", "test then &body else", (_, test, consequent, alternative) => {
  return elisp`(core:if ${test} ${consequent} ${sequence(alternative)})`;
});

control.defineSpecialForm("cond", "&rest clauses", (_, clauses) => {
  return clauses.reduceRight((others: Value, clause: Value): Value => {
    const [test = NIL, ...forms] = formItems(asList(clause));
    return forms.length === 0 ? either(test, others) : elisp`(core:if ${test} ${sequence(forms)} ${others})`;
  }, NIL);
});

control.defineSpecialForm("and", "&rest forms", (_, forms) => {
  if (forms.length < 2) return belowTopLevel(forms[0] ?? T);
  return forms.reduceRight((rest: Value, form: Value) => elisp`(core:if ${form} ${rest})`);
});

control.defineSpecialForm("or", "&rest forms", (_, forms) => {
  if (forms.length < 2) return belowTopLevel(forms[0] ?? NIL);
  return forms.reduceRight((rest: Value, form: Value) => either(form, rest));
});

control.defineSpecialForm("while", "test &body forms", (_, test, forms) => {
  const again = gensym("again");
  return elisp`(core:tagbody ${again} (core:if ${test} (core:progn ${sequence(forms)} (core:go ${again}))))`;
});

control.defineSpecialForm("interactive", "&rest specification", () => NIL);
control.defineMacro("declare", "&rest specifications", () => NIL);

for (const operator of ["block", "return-from", "tagbody", "go", "progv"]) {
  control.defineSpecialForm(`%${operator}`, "&rest parts", (_, parts) => elisp`(${el(`core:${operator}`)} ${parts})`);
}
