// Places, patterns and `rx` forms keep their expanders in properties, which the compiler must find already set.

import { NIL } from "@situ-lisp/reader";
import { type Problem, type Rule, remark } from "../../findings/problem.ts";
import { lateProblem } from "../../findings/rules/too-late.ts";
import { isNamed } from "../../findings/written.ts";
import type { Consult, Run, Write } from "../../observation/events.ts";

const expanderProperties = ["gv-expander", "pcase-macroexpander", "rx-definition"];

export const lateExpanders: Rule = (graph) =>
  graph
    .runs("compile")
    .flatMap(({ consults }: Run) => consults)
    .flatMap((consult: Consult): Problem[] => {
      const { subject, state, run } = consult;
      if (state !== undefined || !isNamed(subject.property?.indicator ?? NIL, ...expanderProperties)) return [];
      const isLater = ({ run: { form } }: Write): boolean =>
        form.file > run.form.file || (form.file === run.form.file && form.after > run.form.after);
      const late = graph.source.writes.get(subject.key)?.[0];
      if (late === undefined || !isLater(late)) return [];
      const related = [remark(run.form.range, "This is compiled without it.")];
      return [
        lateProblem(graph, consult, late, "so the compiler cannot expand the use", { severity: "error", related }),
      ];
    });
