// A macro can call an inline function of its own file, but only where the compiler does open it up.
import { runAlso } from "../rules/mends.ts";
import { labelOf, macroDefinition, nameOf, type Report, type Rule, remark } from "../rules/report.ts";
import { type Consult, type Run, subjectKey } from "../watching/trace.ts";

const expanders = ["macro", "setf expander", "type"];

/** What the compiler consulted when it compiled the expander or the function that a consult goes on to run. */
export function builtInto({ subject, macro, time, write }: Consult): readonly Consult[] {
  const isRun =
    expanders.includes(subject.kindName) ||
    (subject.kindName === "function" && (macro !== undefined || time === "reading"));
  return isRun && write?.run.pass === "compile" ? write.run.consults : [];
}

export const inlinedWhileCompiling: Rule = (builds) =>
  builds
    .batch()
    .of("compile")
    .flatMap((user: Run) =>
      user.consults.flatMap((by: Consult) =>
        builtInto(by).flatMap(({ subject, write, state }: Consult): Report[] => {
          if (subject.kindName !== "inline expansion" || state === undefined || write === undefined) return [];
          if (user.trace.lastWrite(subjectKey("function", subject.name), user.order + 1) !== undefined) return [];
          // The functions of a structure are never opened up in code that the compiler runs.
          if (write.run.writes.some((other) => other.subject.kindName === "structure definition")) return [];
          const { form } = write.run;
          const macro =
            by.subject.kindName === "macro" && typeof by.subject.name !== "string" ? by.subject.name : by.macro;
          return [
            {
              code: "needed-while-compiling",
              severity: "warning",
              range: form.range,
              message: `The function ${nameOf(subject.name)} is needed while compiling, but ${labelOf(form)} makes it only at load time. That works only where a compiler chooses to inline it.`,
              cure: `Wrap the form in ${builds.dialect.repairs.wrapperName}.`,
              related: [
                macroDefinition(builds, { macro, run: user }),
                remark(user.form.range, "Compiling this needs it."),
              ],
              mend: runAlso(builds, [form], "compile"),
            },
          ];
        }),
      ),
    );
