// WITH, FOR and REPEAT: the clauses that bind and step.
import { lisp, NIL, T, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { assignInParallel } from "../do.ts";
import { type Driver, parseDriver } from "./drivers.ts";
import { finishLoop, type LoopPlan, type Step } from "./plan.ts";

export function parseWith(plan: LoopPlan): void {
  const { parser } = plan;
  const [scope, partsScope] = [plan.openScope(), plan.openScope()];
  do {
    const pattern = parser.form();
    const type = parser.optionalType() ?? T;
    if (!parser.accept("=")) plan.bindUnset(scope, pattern, type);
    else if (pattern instanceof LispSymbol && pattern !== NIL) plan.bind(scope, pattern, parser.form(), type);
    else {
      for (const leaf of plan.leaves(pattern, type, scope.hold("WHOLE", parser.form()))) {
        plan.bind(partsScope, leaf.variable, leaf.access, leaf.type);
      }
    }
  } while (parser.accept("and"));
}

export function parseFor(plan: LoopPlan): void {
  const scope = plan.openScope();
  const drivers: Driver[] = [];
  do drivers.push(parseDriver(plan, scope));
  while (plan.parser.accept("and"));
  const assignments = (pass: "first" | "later"): Value[] =>
    assignInParallel(
      drivers.map((driver: Driver) => driver[pass]).filter((assignment) => assignment !== undefined),
      (pattern: Value, form: Value) => plan.assign(pattern, form),
    );
  if (drivers.some(({ first, later }: Driver) => first !== later)) {
    plan.steps.push({ kind: "advance", first: assignments("first"), later: assignments("later") });
  } else if (drivers.some(({ first }: Driver) => first !== undefined)) {
    plan.steps.push({ kind: "assignment", forms: assignments("first") });
  }
  const tests = drivers.flatMap(({ test }: Driver) => (test === undefined ? [] : [lisp`(if ${test} ${finishLoop()})`]));
  plan.steps.push({ kind: "test", forms: [...tests, ...drivers.flatMap(({ update }: Driver) => update ?? [])] });
}

/** Wherever it is written, REPEAT counts whole passes, so its test goes before the first main clause. */
export function parseRepeat(plan: LoopPlan): void {
  const remaining = plan.openScope().hold("REMAINING", plan.parser.form());
  const test = lisp`(if (> ${remaining} 0) (setq ${remaining} (- ${remaining} 1)) ${finishLoop()})`;
  const firstMain = plan.steps.findIndex(({ kind }: Step) => kind === "main");
  plan.steps.splice(firstMain < 0 ? plan.steps.length : firstMain, 0, { kind: "test", forms: [test] });
}
