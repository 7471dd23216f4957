// The clauses that act, test and accumulate.

import { gensym, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { GeneralVector, makeString } from "@situ-lisp/reader/internal";
import { error } from "../../support/errors.ts";
import { mentions } from "../../support/forms.ts";
import { el, elisp } from "../../support/symbols.ts";
import type { LoopPlan } from "./plan.ts";
import { parseFor } from "./variable-clauses.ts";

interface Accumulation {
  start(): Value;
  /** The new total. `value` is evaluated once. */
  add(total: Value, value: Value): Value;
  /** A list that no variable shows is built backwards, and turned round at the end. */
  addReversed?(total: Value, value: Value): Value;
}

function extremum(operator: string): Accumulation {
  return {
    start: () => NIL,
    add(total, form) {
      const value = gensym("value");
      return elisp`(let ((${value} ${form})) (if ${total} (${el(operator)} ${total} ${value}) ${value}))`;
    },
  };
}

const accumulations: Readonly<Record<string, Accumulation>> = {
  "collect collecting": {
    start: () => NIL,
    add: (total, value) => elisp`(nconc ${total} (list ${value}))`,
    addReversed: (total, value) => elisp`(cons ${value} ${total})`,
  },
  "append appending": {
    start: () => NIL,
    add: (total, value) => elisp`(append ${total} ${value})`,
    addReversed: (total, value) => elisp`(nconc (reverse ${value}) ${total})`,
  },
  "nconc nconcing": {
    start: () => NIL,
    add: (total, value) => elisp`(nconc ${total} ${value})`,
    addReversed: (total, value) => elisp`(nconc (nreverse ${value}) ${total})`,
  },
  "concat concating": { start: () => makeString(""), add: (total, value) => elisp`(concat ${total} ${value})` },
  "vconcat vconcating": {
    start: () => new GeneralVector([]),
    add: (total, value) => elisp`(vconcat ${total} ${value})`,
  },
  "sum summing": { start: () => 0, add: (total, value) => elisp`(+ ${total} ${value})` },
  "count counting": { start: () => 0, add: (total, value) => elisp`(if ${value} (1+ ${total}) ${total})` },
  "maximize maximizing": extremum("max"),
  "minimize minimizing": extremum("min"),
};

function accumulate(plan: LoopPlan, { start, add, addReversed }: Accumulation): Value {
  const form = plan.next();
  const into = plan.accept("into") ? plan.next() : NIL;
  const reversed = into === NIL ? addReversed : undefined;
  let total = plan.accumulators.get(into);
  if (total === undefined) {
    total = into === NIL ? gensym("result") : into;
    plan.accumulators.set(into, total);
    plan.bind([elisp`(${total} ${start()})`]);
    if (into === NIL) plan.result = reversed ? elisp`(nreverse ${total})` : total;
  }
  return elisp`(setq ${total} ${(reversed ?? add)(total, form)})`;
}

function parseBranch(plan: LoopPlan): Value {
  return plan.branch(() => {
    do parseMainClause(plan);
    while (plan.accept("and"));
  });
}

function conditional(plan: LoopPlan, negated: boolean): Value {
  const test = plan.next();
  const branches = [parseBranch(plan), plan.accept("else") ? parseBranch(plan) : NIL];
  plan.accept("end");
  if (negated) branches.reverse();
  const usesIt = mentions(listOf(branches), (atom: Value) => atom === el("it")) > 0;
  return usesIt ? elisp`(let ((it ${test})) (if it ${branches}))` : elisp`(if ${test} ${branches})`;
}

/** For `always` and `never`: the loop's value is t, unless a turn finds a counterexample. */
function quantifier(plan: LoopPlan, counterexample: Value): Value {
  plan.result = T;
  return elisp`(if ${counterexample} ${plan.exit(NIL)})`;
}

/** Parses what follows a keyword, and gives the clause's statement. */
type Clause = (plan: LoopPlan) => Value;

const clauses: ReadonlyMap<Value, Clause> = new Map(
  Object.entries<Clause>({
    "do doing": (plan) => elisp`(progn ${plan.compoundForms("do")})`,
    // Under a condition, its variables are bound for the whole loop, and assigned only where the condition holds.
    "for as": (plan) => plan.branch(() => parseFor(plan)),
    return: (plan) => plan.exit(plan.next()),
    while: (plan) => plan.branch(() => plan.finishUnless(plan.next())),
    until: (plan) => elisp`(if ${plan.next()} ${plan.finish()})`,
    always: (plan) => quantifier(plan, elisp`(not ${plan.next()})`),
    never: (plan) => quantifier(plan, plan.next()),
    thereis(plan) {
      const found = gensym("found");
      return elisp`(let ((${found} ${plan.next()})) (if ${found} ${plan.exit(found)}))`;
    },
    "if when": (plan) => conditional(plan, false),
    unless: (plan) => conditional(plan, true),
    ...Object.fromEntries(
      Object.entries(accumulations).map(([names, how]) => [names, (plan: LoopPlan) => accumulate(plan, how)]),
    ),
  }).flatMap(([names, clause]) => names.split(" ").map((name: string) => [el(name), clause] as const)),
);

export function parseMainClause(plan: LoopPlan): void {
  const word = plan.next();
  const clause = clauses.get(word);
  if (clause === undefined) throw error`Expected a cl-loop keyword, found ${word}`;
  plan.add(clause(plan));
}
