import { listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import { asSymbol } from "../../support/arguments.ts";
import { Section } from "../../support/section.ts";
import { el, elisp } from "../../support/symbols.ts";
import { parseMainClause } from "./main-clauses.ts";
import { LoopPlan } from "./plan.ts";
import { parseFor, parseRepeat, parseWith } from "./variable-clauses.ts";

export const loop = new Section();

function actions(plan: LoopPlan, clause: string): Value[] {
  plan.accept("do", "doing");
  return plan.compoundForms(clause);
}

function parseClause(plan: LoopPlan): void {
  if (plan.accept("for", "as")) parseFor(plan);
  else if (plan.accept("with")) parseWith(plan);
  else if (plan.accept("repeat")) parseRepeat(plan);
  else if (plan.accept("named")) plan.name = asSymbol(plan.next());
  else if (plan.accept("initially")) plan.prologue.push(...actions(plan, "initially"));
  else if (!plan.accept("finally")) {
    do parseMainClause(plan);
    while (plan.accept("and"));
  } else if (plan.accept("return")) plan.finalResult = plan.next();
  else parseEpilogue(plan, actions(plan, "finally"));
}

/** Emacs takes `finally (return x)` for `finally return x`, although it has no macro of that name. */
function parseEpilogue(plan: LoopPlan, forms: readonly Value[]): void {
  const [first, ...others] = forms;
  if (others.length === 0 && startsWith(first, el("return"))) plan.finalResult = listItems(first)[1] ?? NIL;
  else plan.epilogue.push(...forms);
}

loop.defineMacro("cl-loop", "&rest clauses", (_, words) => {
  if (!words.some((word: Value) => word instanceof LispSymbol && word !== NIL && word !== T))
    return elisp`(%block nil (while t ${words}))`;
  const plan = new LoopPlan(words);
  while (!plan.atEnd) parseClause(plan);
  return plan.toForm();
});
