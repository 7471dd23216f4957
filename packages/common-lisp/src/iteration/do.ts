// do, do*, dotimes and dolist. Each is a tagbody that is entered only at its top, which compiles to a real loop.
import { parseBody } from "@situ-lisp/expander/internal";
import { cdr, gensym, isInteger, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, startsWith } from "@situ-lisp/reader/internal";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";

export const doMacros = new Section();

function repeatUntil(test: Value, statements: readonly Value[]): Value {
  const [next, end] = [gensym("NEXT"), gensym("END")];
  return lisp`(tagbody ${next} (if ${test} (go ${end})) ${statements} (go ${next}) ${end})`;
}

export type Assignment = readonly [variable: Value, form: Value];

type Store = (variable: Value, form: Value) => Value;

const setVariable: Store = (variable, form) => lisp`(setq ${variable} ${form})`;

function assignInSequence(assignments: readonly Assignment[], store: Store = setVariable): Value[] {
  return assignments.map(([variable, form]: Assignment) => store(variable, form));
}

/** Evaluates all the forms before it sets any variable. */
export function assignInParallel(assignments: readonly Assignment[], store: Store = setVariable): Value[] {
  if (assignments.length < 2) return assignInSequence(assignments, store);
  const held = assignments.map(() => gensym());
  const bindings = assignments.map(([, form]: Assignment, index: number) => lisp`(${held[index]} ${form})`);
  const stores = assignments.map(([variable]: Assignment, index: number) => store(variable, held[index]));
  return [lisp`(let (${bindings}) ${stores})`];
}

for (const [name, binder, assign] of [
  ["do", "let", assignInParallel],
  ["do*", "let*", assignInSequence],
] as const) {
  doMacros.defineMacro(name, "variables end-clause &body body", (_, variables, endClause, body) => {
    const { declarations, forms } = parseBody(body);
    const [test, results] = destructure("end-test &rest results", endClause);
    const steps: Assignment[] = [];
    const bindings = formItems(variables).map((written: Value): Value => {
      if (!(written instanceof Cons)) return nameIn(written, "a variable");
      const [variable, initial = NIL, step] = destructure("variable &optional initial step", written);
      if (step === undefined) return written;
      steps.push([variable, step]);
      return lisp`(${variable} ${initial})`;
    });
    return lisp`(block nil
                  (${symbol(binder)} (${bindings}) ${declarations}
                    ${repeatUntil(test, [lisp`(tagbody ${forms})`, ...assign(steps)])}
                    ${results}))`;
  });
}

doMacros.defineMacro("dotimes", "specification &body body", (_, specification, body) => {
  const [variable, count, result = NIL] = destructure("variable count &optional result", specification);
  const { declarations, forms } = parseBody(body);
  const limit = isInteger(count) ? count : gensym("LIMIT");
  const limitBinding = limit === count ? [] : [lisp`(${limit} (the integer ${count}))`];
  const statements = [lisp`(tagbody ${forms})`, lisp`(setq ${variable} (+ ${variable} 1))`];
  return lisp`(block nil
                (let (${limitBinding} (${nameIn(variable, "a variable")} 0)) ${declarations}
                  ${repeatUntil(lisp`(>= ${variable} ${limit})`, statements)}
                  ${result}))`;
});

/** The result form sees the variable bound to NIL, which need not be of the type that the body declares for it. */
function untypedDeclarations(declarations: readonly Value[]): Value[] {
  const kept = ["special", "optimize", "inline", "notinline", "ftype"].map(symbol);
  return declarations
    .flatMap((declaration: Value) => formItems(cdr(declaration)))
    .filter((specifier: Value) => kept.some((head) => startsWith(specifier, head)));
}

/** The iteration of `dolist`, without its block. */
export function iterateOverList(variable: Value, list: Value, result: Value | undefined, body: Value[]): Value {
  const { declarations, forms } = parseBody(body);
  const tail = gensym("TAIL");
  const ignorable = lisp`(ignorable ${nameIn(variable, "a variable")})`;
  const pass = lisp`(let ((${variable} (car ${tail}))) (declare ${ignorable}) ${declarations}
                      (setq ${tail} (cdr ${tail}))
                      (tagbody ${forms}))`;
  const results =
    result === undefined
      ? []
      : [lisp`(let ((${variable} nil)) (declare ${ignorable} ${untypedDeclarations(declarations)}) ${result})`];
  // Taking the car is what refuses a dotted list.
  return lisp`(let ((${tail} ${list})) ${repeatUntil(lisp`(null ${tail})`, [pass])} ${results})`;
}

doMacros.defineMacro("dolist", "specification &body body", (_, specification, body) => {
  const [variable, list, result] = destructure("variable list &optional result", specification);
  return lisp`(block nil ${iterateOverList(variable, list, result, body)})`;
});
