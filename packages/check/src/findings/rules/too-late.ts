import { LispSymbol, setterSymbol } from "@situ-lisp/reader/internal";
import { isNeverRead, reachesUser } from "../../causes/bindings.ts";
import type { Graph } from "../../causes/graph.ts";
import { type Reference, referencesOf } from "../../causes/references.ts";
import { buildEarlier } from "../../fixes/components.ts";
import { moveBefore } from "../../fixes/plans.ts";
import type { Consult, Run, Write } from "../../observation/events.ts";
import { nameOf, subjectKey } from "../../observation/trace.ts";
import { capitalize, describe, type Problem, passPhrases, type Rule, remark, siteOf } from "../problem.ts";
import { occurrenceOf } from "../written.ts";

/** The write that gives a name the meaning that a consult did not find, while the source is loaded. */
function laterDefinition(graph: Graph, { subject, run, state }: Consult): Write | undefined {
  const source = graph.source;
  const user = source.find("source", run.form);
  const first = state === undefined ? source.writes.get(subject.key)?.[0] : undefined;
  if (first?.state === undefined || user === undefined || first.run.order < user.order) return undefined;
  if (graph.unknowns.isUnchecked(first.run.form)) return undefined;
  const wasMissed = user.consults.some((seen: Consult) => seen.subject.key === subject.key && seen.state === undefined);
  return wasMissed ? first : undefined;
}

export function lateProblem(
  graph: Graph,
  { run }: Pick<Consult, "run">,
  late: Write,
  outcome: string,
  use: Pick<Problem, "severity" | "related">,
): Problem {
  const user = graph.run("source", run.form) ?? run;
  const isSameForm = late.run === user;
  const thing = capitalize(describe(late.subject));
  return {
    ...use,
    code: isSameForm ? "not-at-top-level" : "defined-too-late",
    symbol: nameOf(late.subject.name),
    range: late.run.form.range,
    message: isSameForm
      ? `${thing} is defined inside the top-level form that uses it, ${outcome}.`
      : `${thing} is defined after ${run.form.read?.label ?? "the reader"} has used it, ${outcome}.`,
    cure: isSameForm
      ? "Define it in a top-level form of its own, before this one."
      : `Move the definition${late.run.form.file === user.form.file ? "" : ", or its file,"} before its first use.`,
    fix:
      use.severity === "error" ? (moveBefore(graph, late.run, user) ?? buildEarlier(graph, late.run, user)) : undefined,
    explains: [run.form],
  };
}

function lateOperator(graph: Graph, consult: Consult, late: Write, name: LispSymbol): Problem[] {
  const called = consult.subject.kind === "macro" ? name : setterSymbol(name);
  const call = referencesOf(consult.run).find(
    ({ use, name: used }: Reference) => use === "function" && used === called,
  );
  const wasFunction = graph.source.writes
    .get(subjectKey("function", called))
    ?.some(({ state }: Write) => state !== undefined);
  if (call === undefined || wasFunction) return [];
  const related = [
    remark(
      siteOf(graph, [call]) ?? consult.run.form.range,
      `This is compiled as a call to the function ${nameOf(called)}.`,
    ),
  ];
  return [
    lateProblem(graph, consult, late, "so the use is compiled as a function call", { severity: "error", related }),
  ];
}

function lateVariable(graph: Graph, consult: Consult, late: Write, name: LispSymbol): Problem[] {
  const { run } = consult;
  const uses = referencesOf(run).filter(
    (each: Reference) => each.name === name && each.use !== "function" && each.use !== "quotation",
  );
  if (consult.macro !== undefined || uses.some(({ use }: Reference) => use === "binding")) return [];
  if (uses.length > 0) {
    // Without a warning, the form has declared the variable special itself.
    if (run.failure === undefined) return [];
    const related = [remark(siteOf(graph, uses) ?? run.form.range, `${nameOf(name)} is not yet known here.`)];
    // Between files the warning waits for the end of the build, where it fails no file.
    const severity = late.run.form.file === run.form.file ? "error" : "warning";
    return [
      lateProblem(graph, consult, late, "so the compiler takes it for an undefined variable", { severity, related }),
    ];
  }
  if (!graph.dialect.marksSpecials && !isNeverRead(run.form, name) && !reachesUser(graph, run, name)) return [];
  const written = occurrenceOf(run.form, name);
  const related = [
    remark(
      written ?? run.form.range,
      `This binds ${nameOf(name)} lexically, but would not if the file were built again in the same image.`,
    ),
  ];
  const severity = graph.dialect.looksSpecial(name) ? "error" : "warning";
  return [
    lateProblem(graph, consult, late, "so that binding is lexical, and other functions do not see it", {
      severity,
      related,
    }),
  ];
}

/** A macro or a declaration that the compiler did not know when it compiled a use. */
export const lateForCompiler: Rule = (graph) =>
  graph.runs("compile").flatMap(({ consults }: Run) =>
    consults.flatMap((consult: Consult): Problem[] => {
      const { traits, name } = consult.subject;
      const rule =
        traits.shapes === "operator" ? lateOperator : traits.shapes === "variable" ? lateVariable : undefined;
      const late = rule && consult.time === "expanding" ? laterDefinition(graph, consult) : undefined;
      // The arguments of an unknown operator need not be code.
      const isCode =
        late !== undefined && !graph.unknowns.isInUnknownCall(consult.run.form, occurrenceOf(consult.run.form, name));
      return rule && isCode && name instanceof LispSymbol ? rule(graph, consult, late, name) : [];
    }),
  );

/** The things that a failed form looked for in vain and that its error names, the latest first. */
export function missedBy({ failure }: Run): readonly Consult[] {
  return failure?.missed ?? [];
}

/** A form fails for want of something that a later form makes. */
export const lateForEvaluation: Rule = (graph) =>
  graph.runs("source").flatMap((run: Run): Problem[] => {
    // Where a standard macro refuses a form, only the compiler's report says what about.
    const compiled = run.failure && graph.run("compile", run.form);
    for (const consult of [...missedBy(run), ...(compiled ? missedBy(compiled) : [])]) {
      const late = laterDefinition(graph, consult);
      const { shapes } = consult.subject.traits;
      if (late === undefined || late.run === run || shapes === "operator" || shapes === "variable") continue;
      const site = siteOf(graph, consult.calls) ?? run.failure?.range;
      const related = [
        remark(site, `${nameOf(consult.subject.name)} is used here.`),
        remark(run.form.range, `This fails: ${run.failure?.message.trim()}`),
      ];
      return [lateProblem(graph, consult, late, "so that form fails in a fresh image", { severity: "error", related })];
    }
    return [];
  });

/** Only the compiled form fails so, as when it builds a literal with a function that a later form defines. */
export const lateForLoading: Rule = (graph) =>
  graph.runs("load").flatMap((run: Run): Problem[] => {
    const source = graph.run("source", run.form);
    if (source === undefined || source.failure !== undefined) return [];
    return missedBy(run).flatMap((consult: Consult): Problem[] => {
      const late = source.trace.writes.get(consult.subject.key)?.[0];
      if (late === undefined || late.run.order <= source.order) return [];
      const related = [remark(run.form.range, `This fails ${passPhrases.load}: ${run.failure?.message.trim()}`)];
      return [
        lateProblem(graph, consult, late, "so the compiled file cannot be loaded", { severity: "error", related }),
      ];
    });
  });
