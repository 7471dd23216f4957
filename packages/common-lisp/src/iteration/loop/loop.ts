// The loop macro (CLHS 6.1). The parser hands out words, each clause adds to a plan, and the plan becomes a form.
import { gensym, lisp } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import { Section } from "../../support/section.ts";
import { parseMainClause } from "./main-clauses.ts";
import { LoopParser } from "./parser.ts";
import { finishLoop, LoopPlan } from "./plan.ts";
import { parseFor, parseRepeat, parseWith } from "./variable-clauses.ts";

export const loopMacros = new Section();

function parseClause(plan: LoopPlan): void {
  const { parser } = plan;
  const keyword = parser.startClause();
  if (keyword === "for" || keyword === "as") parseFor(plan);
  else if (keyword === "with") parseWith(plan);
  else if (keyword === "repeat") parseRepeat(plan);
  else if (keyword === "initially") plan.prologue.push(...parser.compoundForms());
  else if (keyword === "finally") plan.epilogue.push(...parser.compoundForms());
  else if (keyword === "named") throw parser.error`NAMED must be the first clause.`;
  else {
    const statement = parseMainClause(plan, keyword);
    if (statement === undefined) throw parser.error`${keyword.toUpperCase()} does not start a loop clause.`;
    plan.steps.push({ kind: "main", forms: [statement] });
  }
}

loopMacros.defineMacro("loop", "&body clauses", (environment, words) => {
  if (words.every((word) => word instanceof Cons)) {
    const next = gensym("NEXT");
    return lisp`(block nil (tagbody ${next} ${words} (go ${next})))`;
  }
  const parser = new LoopParser(words);
  const plan = new LoopPlan(parser, environment.definitions);
  if (parser.accept("named")) {
    plan.name = parser.form();
    if (!(plan.name instanceof LispSymbol)) throw parser.error`${plan.name} cannot name a loop.`;
  }
  while (!parser.atEnd) parseClause(plan);
  return plan.toForm();
});

loopMacros.defineMacro("loop-finish", "", finishLoop);
