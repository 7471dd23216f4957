// Below top level an EVAL-WHEN heeds only :EXECUTE, so without that its body never runs, in any build.

import type { Step } from "@situ-lisp/expander";
import { isProperList, listItems, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import { labelOf, type Problem, type Rule, remark } from "../../findings/problem.ts";
import { missedBy } from "../../findings/rules/too-late.ts";
import type { Consult, Run } from "../../observation/events.ts";
import { firstWords } from "../../observation/first-words.ts";
import { nameOf } from "../../observation/trace.ts";

/** The standard operators with a body of forms, and how many arguments stand before it. */
const bodies = new Map<Value, number>([
  ..."progn locally if when unless and or".split(" ").map((name) => [symbol(name), 0] as const),
  ..."let let* flet labels macrolet dolist dotimes block".split(" ").map((name) => [symbol(name), 1] as const),
  ..."defun defmacro".split(" ").map((name) => [symbol(name), 2] as const),
]);

const executing: readonly Value[] = [symbol(":execute"), symbol("eval")];

function idleIn(form: Value): Cons[] {
  if (!(form instanceof Cons) || !isProperList(form)) return [];
  const [operator, ...rest] = listItems(form);
  if (operator !== symbol("eval-when")) return rest.slice(bodies.get(operator) ?? rest.length).flatMap(idleIn);
  const situations = rest.length > 1 && isProperList(rest[0]) ? listItems(rest[0]) : [];
  return situations.length === 0 || situations.some((each: Value) => executing.includes(each)) ? [] : [form];
}

export const idleEvalWhens: Rule = (graph) =>
  graph.runs("compile").flatMap(({ steps, form, failure }: Run): Problem[] => {
    const atTopLevel = new Set(steps.map((step: Step) => step.form));
    // A form that could be compiled is not circular.
    const nested = new Set(failure === undefined ? steps.flatMap((step: Step) => idleIn(step.form)) : []);
    return [...nested].flatMap((idle: Cons): Problem[] => {
      const range = form.read?.ranges.lists.get(idle);
      if (range === undefined || atTopLevel.has(idle)) return [];
      const written = [...(form.read?.ranges.elements ?? [])].flatMap(([{ car }, { start }]) =>
        car instanceof LispSymbol && range.start <= start && start < range.end ? nameOf(car) : [],
      );
      const victims = graph
        .runs("source")
        .filter((run: Run) => missedBy(run).some(({ subject }: Consult) => written.includes(nameOf(subject.name))));
      return [
        {
          code: "not-at-top-level",
          severity: victims.length > 0 ? "error" : "warning",
          range,
          message: `${firstWords(listItems(idle)[2])} never runs: its EVAL-WHEN stands inside ${labelOf(form)}, and below top level only :EXECUTE counts.`,
          cure: "Put the EVAL-WHEN around the top-level form, or add :EXECUTE.",
          related: victims
            .slice(0, 1)
            .map((run: Run) => remark(run.form.range, `This fails: ${run.failure?.message.trim()}`)),
          explains: victims.map((run: Run) => run.form),
        },
      ];
    });
  });
