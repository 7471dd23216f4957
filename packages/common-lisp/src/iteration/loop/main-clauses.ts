// The clauses that make up the body of a loop: actions, conditionals and termination tests (CLHS 6.1.4 to 6.1.6).
import { gensym, lisp, NIL, T, type Value } from "@situ-lisp/reader";
import { accumulations, parseAccumulation } from "./accumulation.ts";
import { finishLoop, type LoopPlan } from "./plan.ts";

/** The clauses of one branch. Only the first can use IT. */
function parseBranch(plan: LoopPlan, it: Value): Value {
  const { parser } = plan;
  const forms: Value[] = [];
  do {
    const keyword = parser.startClause();
    const form = parseSelectable(plan, keyword, forms.length === 0 ? it : undefined);
    if (form === undefined) throw parser.error`${keyword.toUpperCase()} cannot be part of a conditional.`;
    forms.push(form);
  } while (parser.accept("and"));
  return lisp`(progn ${forms})`;
}

function parseConditional(plan: LoopPlan, negated: boolean): Value {
  const { parser } = plan;
  const test = parser.form();
  const it = gensym("IT");
  const branches = [parseBranch(plan, it), parser.accept("else") ? parseBranch(plan, it) : NIL];
  parser.accept("end");
  if (negated) branches.reverse();
  // Without a variable the compiler can branch on the test directly.
  return plan.usedTests.has(it) ? lisp`(let ((${it} ${test})) (if ${it} ${branches}))` : lisp`(if ${test} ${branches})`;
}

/** A clause that a conditional can hold, or nothing if the keyword starts no such clause. */
function parseSelectable(plan: LoopPlan, keyword: string, it: Value | undefined): Value | undefined {
  const { parser } = plan;
  const formOrIt = (): Value => {
    if (it === undefined || !parser.accept("it")) return parser.form();
    plan.usedTests.add(it);
    return it;
  };
  switch (keyword) {
    case "do":
    case "doing":
      return lisp`(progn ${parser.compoundForms()})`;
    case "return":
      return lisp`(return-from ${plan.name} ${formOrIt()})`;
    case "if":
    case "when":
    case "unless":
      return parseConditional(plan, keyword === "unless");
    default: {
      const accumulation = accumulations.get(keyword);
      return accumulation && parseAccumulation(plan, accumulation, formOrIt());
    }
  }
}

function parseQuantifier(plan: LoopPlan, keyword: "always" | "never" | "thereis"): Value {
  const { parser, name } = plan;
  const form = parser.form();
  if (plan.result?.source === "accumulation") throw parser.error`An accumulation already gives this loop's value.`;
  if (keyword === "thereis") {
    const found = gensym("FOUND");
    plan.result ??= { source: "test", form: NIL };
    return lisp`(let ((${found} ${form})) (if ${found} (return-from ${name} ${found})))`;
  }
  plan.result = { source: "test", form: T };
  const fail = lisp`(return-from ${name} nil)`;
  return keyword === "always" ? lisp`(if ${form} nil ${fail})` : lisp`(if ${form} ${fail})`;
}

/** The statement for a main clause, or nothing if the keyword starts none. */
export function parseMainClause(plan: LoopPlan, keyword: string): Value | undefined {
  switch (keyword) {
    case "while":
      return lisp`(if ${plan.parser.form()} nil ${finishLoop()})`;
    case "until":
      return lisp`(if ${plan.parser.form()} ${finishLoop()})`;
    case "always":
    case "never":
    case "thereis":
      return parseQuantifier(plan, keyword);
    default:
      return parseSelectable(plan, keyword, undefined);
  }
}
