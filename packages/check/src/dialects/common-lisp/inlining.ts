// A macro can call an inline function of its own file, but only where the compiler does open it up.

import type { Step } from "@situ-lisp/expander";
import { symbol } from "@situ-lisp/reader";
import { startsWith } from "@situ-lisp/reader/internal";
import { labelOf, macroDefinition, type Problem, type Rule, remark } from "../../findings/problem.ts";
import { runAlso } from "../../fixes/plans.ts";
import type { Consult, Kind, Run, Write } from "../../observation/events.ts";
import { nameOf, subjectKey } from "../../observation/trace.ts";

const expanders: readonly Kind[] = ["macro", "setf expander", "type"];

/** What the compiler consulted when it compiled the expander or the function that a consult goes on to run. */
export function builtInto({ subject, macro, time, write }: Consult): readonly Consult[] {
  const isRun =
    expanders.includes(subject.kind) || (subject.kind === "function" && (macro !== undefined || time === "reading"));
  if (!isRun || write?.run.pass !== "compile") return [];
  // What a form consulted cannot be told apart by definition, so one that also defines functions says nothing.
  const definers = write.run.steps.filter(({ form }: Step) => startsWith(form, symbol("defun")));
  if (write.run.writes.some((each: Write) => each.subject.kind === "structure definition")) return [];
  return definers.length > (subject.kind === "function" ? 1 : 0) ? [] : write.run.consults;
}

export const inlinedWhileCompiling: Rule = (graph) =>
  graph.runs("compile").flatMap((user: Run) =>
    user.consults.flatMap((by: Consult) =>
      builtInto(by).flatMap(({ subject, write, state }: Consult): Problem[] => {
        if (subject.kind !== "inline expansion" || state === undefined || write === undefined) return [];
        if (user.trace.lastWrite(subjectKey("function", subject.name), user.order + 1) !== undefined) return [];
        // The functions of a structure are never opened up in code that the compiler runs.
        if (write.run.writes.some((other) => other.subject.kind === "structure definition")) return [];
        const { form } = write.run;
        const macro = by.subject.kind === "macro" && typeof by.subject.name !== "string" ? by.subject.name : by.macro;
        return [
          {
            code: "needed-while-compiling",
            symbol: nameOf(subject.name),
            severity: "warning",
            range: form.range,
            message: `The function ${nameOf(subject.name)} is needed while compiling, but ${labelOf(form)} makes it only at load time. That works only where a compiler chooses to inline it.`,
            cure: `Wrap the form in ${graph.dialect.repairs.wrapperName}.`,
            related: [macroDefinition({ macro, run: user }), remark(user.form.range, "Compiling this needs it.")],
            fix: runAlso(graph, [form], "compile"),
          },
        ];
      }),
    ),
  );
