// Situ, like SBCL, ends an OPTIMIZE proclamation with its file. The standard does not promise that.

import type { Step } from "@situ-lisp/expander";
import { isProperList, listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, startsWith } from "@situ-lisp/reader/internal";
import { labelOf, type Problem, type Rule, remark } from "../../findings/problem.ts";
import type { Run } from "../../observation/events.ts";

function argumentsOf(form: Value, operator: string): Value[] {
  return startsWith(form, symbol(operator)) && isProperList(form) ? listItems(form).slice(1) : [];
}

/** The level of safety that a form declaims at top level. */
function safetyOf({ steps }: Run): Value | undefined {
  return steps
    .flatMap(({ form }: Step) => argumentsOf(form, "declaim"))
    .flatMap((specifier: Value) => argumentsOf(specifier, "optimize"))
    .flatMap((quality: Value) =>
      argumentsOf(quality instanceof Cons ? quality : new Cons(quality, new Cons(3, NIL)), "safety"),
    )
    .at(-1);
}

/** Only a safety of 0 changes what a later file does, and only if that file sets none of its own. */
export const leakedSafety: Rule = (graph) => {
  const runs = graph.runs("compile");
  const declaiming = runs.filter((run: Run) => safetyOf(run) !== undefined);
  return declaiming.flatMap((run: Run, index: number): Problem[] => {
    const { form } = run;
    const limit = declaiming.at(index + 1)?.form.file ?? Infinity;
    const victim = runs.find((other: Run) => form.file < other.form.file && other.form.file < limit && other.form.read);
    if (safetyOf(run) !== 0 || victim === undefined) return [];
    return [
      {
        code: "leaked-setting",
        severity: "warning",
        range: form.range,
        message: `${labelOf(form)} sets the OPTIMIZE quality SAFETY to 0. On some implementations that outlasts the file, and later files lose their checks.`,
        cure: "Use (declare (optimize ...)) in the functions that need it, or declaim the old level at the end of the file.",
        related: [remark(victim.form.range, "This file sets no level of its own.")],
      },
    ];
  });
};
