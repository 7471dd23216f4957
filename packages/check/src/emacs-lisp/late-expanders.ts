// Places, patterns and `rx` forms keep their expanders in properties, which the compiler must find already set.
import { type Report, type Rule, remark } from "../rules/report.ts";
import { reportLate } from "../rules/too-late.ts";
import type { Consult, Run, Write } from "../watching/trace.ts";

const expanderProperty = /^(gv-expander|pcase-macroexpander|rx-definition) of /;

export const lateExpanders: Rule = (builds) =>
  builds
    .batch()
    .of("compile")
    .flatMap(({ consults }: Run) => consults)
    .flatMap((consult: Consult): Report[] => {
      const { subject, state, run } = consult;
      if (state !== undefined || typeof subject.name !== "string" || !expanderProperty.test(subject.name)) return [];
      const isLater = ({ run: { form } }: Write): boolean =>
        form.file > run.form.file || (form.file === run.form.file && form.after > run.form.after);
      const late = builds.source().writes.get(subject.key)?.[0];
      if (late === undefined || !isLater(late)) return [];
      const related = [remark(run.form.range, "This is compiled without it.")];
      return [
        reportLate(builds, consult, late, "so the compiler cannot expand the use", { severity: "error", related }),
      ];
    });
