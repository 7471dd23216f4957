// Definitions that come after the code that needed them. All builds agree on these, so no comparison shows them.
import { LispSymbol, setterSymbol } from "@situ-lisp/reader/internal";
import type { Builds } from "../watching/builds.ts";
import { type Consult, type Run, subjectKey, type Write } from "../watching/trace.ts";
import { moveBefore } from "./mends.ts";
import { type Reference, referencesOf } from "./references.ts";
import {
  capitalize,
  describe,
  labelOf,
  nameOf,
  passPhrases,
  type Report,
  type Rule,
  remark,
  siteOf,
} from "./report.ts";

/** The write that gives a name the meaning that a consult did not find, while the source is loaded. */
function laterDefinition(builds: Builds, { subject, run, state }: Consult): Write | undefined {
  const source = builds.source();
  const user = source.find("source", run.form);
  const first = state === undefined ? source.writes.get(subject.key)?.[0] : undefined;
  if (first?.state === undefined || user === undefined || first.run.order < user.order) return undefined;
  const wasMissed = user.consults.some((seen: Consult) => seen.subject.key === subject.key && seen.state === undefined);
  return wasMissed ? first : undefined;
}

export function reportLate(
  builds: Builds,
  { run }: Consult,
  late: Write,
  outcome: string,
  use: Pick<Report, "severity" | "related">,
): Report {
  const user = builds.source().find("source", run.form) ?? run;
  const isSameForm = late.run === user;
  const thing = capitalize(describe(late.subject));
  return {
    ...use,
    code: isSameForm ? "not-at-top-level" : "defined-too-late",
    range: late.run.form.range,
    message: isSameForm
      ? `${thing} is defined inside the top-level form that uses it, ${outcome}.`
      : `${thing} is defined after ${labelOf(run.form)} has used it, ${outcome}.`,
    cure: isSameForm
      ? "Define it in a top-level form of its own, before this one."
      : "Move the definition before its first use.",
    mend: use.severity === "error" ? moveBefore(builds, late.run, user) : undefined,
    explains: [run.form],
  };
}

function lateOperator(builds: Builds, consult: Consult, late: Write, name: LispSymbol): Report[] {
  const called = consult.subject.kindName === "macro" ? name : setterSymbol(name);
  const call = referencesOf(consult.run).find(
    ({ use, name: used }: Reference) => use === "function" && used === called,
  );
  const wasFunction = builds
    .source()
    .writes.get(subjectKey("function", called))
    ?.some(({ state }: Write) => state !== undefined);
  if (call === undefined || wasFunction) return [];
  const related = [
    remark(
      siteOf(builds, [call]) ?? consult.run.form.range,
      `This is compiled as a call to the function ${nameOf(called)}.`,
    ),
  ];
  return [
    reportLate(builds, consult, late, "so the use is compiled as a function call", { severity: "error", related }),
  ];
}

function lateVariable(builds: Builds, consult: Consult, late: Write, name: LispSymbol): Report[] {
  const { run } = consult;
  const uses = referencesOf(run).filter(
    (each: Reference) => each.name === name && each.use !== "function" && each.use !== "quotation",
  );
  if (consult.macro !== undefined || uses.some(({ use }: Reference) => use === "binding")) return [];
  if (uses.length > 0) {
    // Without a warning, the form has declared the variable special itself.
    if (run.failure === undefined) return [];
    const related = [remark(siteOf(builds, uses) ?? run.form.range, `${nameOf(name)} is not yet known here.`)];
    // Between files the warning waits for the end of the build, where it fails no file.
    const severity = late.run.form.file === run.form.file ? "error" : "warning";
    return [
      reportLate(builds, consult, late, "so the compiler takes it for an undefined variable", { severity, related }),
    ];
  }
  const written = [...(run.form.read?.ranges.elements ?? [])].find(([cell]) => cell.car === name)?.[1];
  const related = [
    remark(
      written ?? run.form.range,
      `This binds ${nameOf(name)} lexically, but would not if the file were built again in the same image.`,
    ),
  ];
  const severity = builds.dialect.looksSpecial(name) ? "error" : "warning";
  return [
    reportLate(builds, consult, late, "so that binding is lexical, and other functions do not see it", {
      severity,
      related,
    }),
  ];
}

/** A macro or a declaration that the compiler did not know when it compiled a use. */
export const lateForCompiler: Rule = (builds) =>
  builds
    .batch()
    .of("compile")
    .flatMap(({ consults }: Run) =>
      consults.flatMap((consult: Consult): Report[] => {
        const { kind, name } = consult.subject;
        const rule = kind.shapes === "operator" ? lateOperator : kind.shapes === "variable" ? lateVariable : undefined;
        const late = rule && consult.time === "expanding" ? laterDefinition(builds, consult) : undefined;
        return rule && late && name instanceof LispSymbol ? rule(builds, consult, late, name) : [];
      }),
    );

/** The things that a failed form looked for in vain and that its error names, the latest first. */
export function missedBy({ consults, failure }: Run): Consult[] {
  const isNamed = ({ subject }: Consult): boolean =>
    failure?.message.includes(nameOf(subject.name).replace(/^.*:/, "")) === true;
  return consults.filter((consult: Consult) => consult.state === undefined && isNamed(consult)).reverse();
}

/** A form fails for want of something that a later form makes. */
export const lateForEvaluation: Rule = (builds) =>
  builds.source().runs.flatMap((run: Run): Report[] => {
    for (const consult of missedBy(run)) {
      const late = laterDefinition(builds, consult);
      const { shapes } = consult.subject.kind;
      if (late === undefined || late.run === run || shapes === "operator" || shapes === "variable") continue;
      const site = siteOf(builds, consult.calls) ?? run.failure?.range;
      const related = [
        remark(site, `${nameOf(consult.subject.name)} is used here.`),
        remark(run.form.range, `This fails: ${run.failure?.message.trim()}`),
      ];
      return [reportLate(builds, consult, late, "so that form fails in a fresh image", { severity: "error", related })];
    }
    return [];
  });

/** Only the compiled form fails so, as when it builds a literal with a function that a later form defines. */
export const lateForLoading: Rule = (builds) =>
  builds.load().runs.flatMap((run: Run): Report[] => {
    const source = builds.source().find("source", run.form);
    if (source === undefined || source.failure !== undefined) return [];
    return missedBy(run).flatMap((consult: Consult): Report[] => {
      const late = source.trace.writes.get(consult.subject.key)?.[0];
      if (late === undefined || late.run.order <= source.order) return [];
      const related = [remark(run.form.range, `This fails ${passPhrases.load}: ${run.failure?.message.trim()}`)];
      return [
        reportLate(builds, consult, late, "so the compiled file cannot be loaded", { severity: "error", related }),
      ];
    });
  });
