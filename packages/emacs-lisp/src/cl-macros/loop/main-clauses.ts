// The clauses that act, test and accumulate. Each becomes a form that is nil if the loop is to end.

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

const accumulations: ReadonlyMap<string, Accumulation> = new Map(
  Object.entries<Accumulation>({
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
  }).flatMap(([names, accumulation]) => names.split(" ").map((name: string) => [name, accumulation] as const)),
);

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
  return elisp`(progn (setq ${total} ${(reversed ?? add)(total, form)}) t)`;
}

function parseBranch(plan: LoopPlan): Value {
  const clauses = [parseMainClause(plan)];
  while (plan.accept("and")) clauses.push(parseMainClause(plan));
  return elisp`(and ${clauses})`;
}

function parseConditional(plan: LoopPlan, negated: boolean): Value {
  const test = plan.next();
  const branches = [parseBranch(plan), plan.accept("else") ? parseBranch(plan) : T];
  plan.accept("end");
  if (negated) branches.reverse();
  const usesIt = mentions(listOf(branches), (atom: Value) => atom === el("it")) > 0;
  return usesIt ? elisp`(let ((it ${test})) (if it ${branches}))` : elisp`(if ${test} ${branches})`;
}

export function parseMainClause(plan: LoopPlan): Value {
  const keyword = plan.peek();
  const word = plan.next();
  switch (keyword) {
    case "do":
    case "doing":
      return elisp`(progn ${plan.compoundForms("do")} t)`;
    case "for":
    case "as": {
      // Under a condition, its variables are bound for the whole loop, and assigned only where the condition holds.
      const earlier = plan.conjuncts.length;
      parseFor(plan);
      return elisp`(and ${plan.conjuncts.splice(earlier)})`;
    }
    case "return":
      return plan.exit(plan.next());
    case "while":
      return plan.next();
    case "until":
      return elisp`(not ${plan.next()})`;
    case "always":
    case "never":
      plan.result = T;
      return elisp`(if ${plan.next()} ${keyword === "always" ? [T, plan.exit(NIL)] : [plan.exit(NIL), T]})`;
    case "thereis": {
      const found = gensym("found");
      return elisp`(let ((${found} ${plan.next()})) (if ${found} ${plan.exit(found)} t))`;
    }
    case "if":
    case "when":
    case "unless":
      return parseConditional(plan, keyword === "unless");
    default: {
      const accumulation = accumulations.get(keyword ?? "");
      if (accumulation === undefined) throw error`Expected a cl-loop keyword, found ${word}`;
      return accumulate(plan, accumulation);
    }
  }
}
