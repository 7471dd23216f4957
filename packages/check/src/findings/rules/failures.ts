// Failures and differences that no other rule has accounted for.

import type { Step } from "@situ-lisp/expander";
import { isNote } from "@situ-lisp/expander/internal";
import type { Range } from "@situ-lisp/reader";
import { timeLimitHint } from "@situ-lisp/runtime/internal";
import type { Graph } from "../../causes/graph.ts";
import type { Consult, Form, Run, Write } from "../../observation/events.ts";
import { bareName, makersOf, nameOf } from "../../observation/trace.ts";
import { firstOfEach, groupBy, locationKey, textOf } from "../../support.ts";
import { codes, type FindingCode } from "../codes.ts";
import { describe, labelOf, type Problem, passPhrases, type Rule, remark, siteOf } from "../problem.ts";
import { printsOtherwise } from "./differences.ts";
import { missedBy } from "./too-late.ts";

function failed(graph: Graph, run: Run, code: FindingCode, when: string, cure: string = codes[code].help): Problem {
  const { failure, form } = run;
  const range = failure?.range ?? form.range;
  const site = siteOf(graph, failure?.calls ?? []);
  const what = failure?.time === "reading" ? "This cannot be read" : `${labelOf(form)} fails`;
  const related = [site?.start === range.start ? undefined : remark(site, "The error is signalled here.")];
  const [missed] = missedBy(run);
  return {
    code,
    severity: "error",
    symbol: missed && nameOf(missed.subject.name),
    range,
    message: `${what}${when}: ${failure?.message.trim()}`,
    cure,
    related,
    explains: [form],
  };
}

/** Whether a form failed for want of something that an earlier one, which failed too, would presumably have made. */
function followsFrom({ dialect }: Graph, run: Run, earlier: Run): boolean {
  if (missedBy(earlier).some(({ subject }: Consult) => subject.kind === "package")) return true;
  const { range, read } = earlier.form;
  const spelled = dialect.namesIn(read === undefined ? range.source.text.slice(range.start) : textOf(range));
  const missedEarlier = new Set(missedBy(earlier).map(({ subject }: Consult) => subject.key));
  return missedBy(run).some(
    ({ subject }: Consult) =>
      missedEarlier.has(subject.key) || spelled.includes(bareName(subject.name).replace(/^.*:/, "")),
  );
}

function firstFailures(graph: Graph, runs: readonly Run[]): Run[] {
  const failures = runs.filter(({ failure }: Run) => failure !== undefined);
  return failures.filter(
    (run: Run, index: number) => !failures.slice(0, index).some((earlier: Run) => followsFrom(graph, run, earlier)),
  );
}

function failsInEveryBuild(graph: Graph, { form }: Run): boolean {
  const others = [graph.run("compile", form), graph.run("load", form)];
  return !graph.isComplete() || others.some((other: Run | undefined) => other?.failure !== undefined);
}

function plainFailure(graph: Graph, run: Run): Problem {
  if (run.failure?.time !== "reading") return failed(graph, run, "always-fails", " however it is built");
  const cure = missedBy(run).some(({ subject }: Consult) => subject.kind === "package")
    ? "Define or load the package in an earlier top-level form: a form is read whole before any of it runs."
    : undefined;
  return failed(graph, run, "syntax-error", "", cure);
}

/** Forms that fail however they are built, unless they use what one of the `faulty` forms made. */
function plainFailures(graph: Graph, faulty: ReadonlySet<string>): Problem[] {
  const usesFaulty = ({ consults }: Run): boolean =>
    consults.some(({ write }: Consult) => write !== undefined && faulty.has(write.run.form.key));
  const runs = firstFailures(graph, graph.runs("source")).filter(
    (run: Run) => failsInEveryBuild(graph, run) && !usesFaulty(run),
  );
  // A form that requires a faulty file fails at the same place as that file does.
  return groupBy(runs, ({ failure, form }: Run) => locationKey(failure?.range ?? form.range)).map((same: Run[]) =>
    plainFailure(graph, same[0]),
  );
}

/** The forms that ran past the time limit. Those that use the same function or macro have one finding. */
function runaways(graph: Graph, explained: ReadonlySet<string>): Problem[] {
  const all = (["source", "compile", "reload", "load"] as const).flatMap((pass) => graph.runs(pass));
  const stopped = all.filter(({ failure, form }: Run) => failure?.nature === "overrun" && !explained.has(form.key));
  const lastCalled = ({ consults, form }: Run): string =>
    consults.findLast(({ subject, write }: Consult) => write && ["function", "macro"].includes(subject.kind))?.subject
      .key ?? form.key;
  const placeOf = ({ failure, form }: Run): Range => failure?.range ?? form.range;
  const distinct = firstOfEach(stopped, ({ form }: Run) => form.key);
  return groupBy(distinct, lastCalled).map(([first, ...others]: Run[]) => ({
    code: "time-limit",
    severity: "error",
    range: placeOf(first),
    message: first.failure?.message ?? "",
    cure: timeLimitHint,
    related: others.map((run: Run) => remark(placeOf(run), "So was this one.")),
    explains: [first, ...others].map(({ form }: Run) => form),
  }));
}

/** Whether the programmer has chosen different times for a form, and so expects it to print different things. */
function choosesTimes(graph: Graph, form: Form): boolean {
  const steps = graph.run("compile", form)?.steps ?? [];
  return steps.some(
    (step: Step) => step.rule.kind === "ordinary" && !isNote(step) && step.compile !== step.reachedFromSource,
  );
}

function printsOtherwiseEachTime(graph: Graph, source: Run): boolean {
  const again = graph.builds.sourceAgain().find("source", source.form);
  return again === undefined || printsOtherwise(source, again) || /#:\w*\d/.test(source.output);
}

/** A compiled file goes wrong in the image that compiled it, because a form has run there twice. */
const evaluatedTwice: Rule = (graph) =>
  firstFailures(graph, graph.runs("reload")).flatMap((run: Run): Problem[] => {
    const fresh = graph.run("load", run.form);
    if (fresh === undefined || fresh.failure !== undefined || graph.unknowns.doubtAbout(run)) return [];
    return [failed(graph, run, "evaluated-twice", ` ${passPhrases.reload}`)];
  });

/** A value that is built up at compile time and again at load time, where that shows in the output. */
export const accumulatedTwice: Rule = (graph) =>
  graph.runs("reload").flatMap((run: Run): Problem[] => {
    const fresh = graph.run("load", run.form);
    if (fresh === undefined || !printsOtherwise(run, fresh)) return [];
    const twice = run.consults.flatMap(({ subject, write, state }: Consult): Write[] => {
      if (fresh.consults.some((other: Consult) => other.subject.key === subject.key && other.state === state))
        return [];
      const makers = makersOf(write);
      return makers.filter(
        ({ run: maker }: Write) =>
          maker.pass === "reload" &&
          makers.some((other: Write) => other.run.pass === "compile" && other.run.form === maker.form),
      );
    });
    return twice.slice(0, 1).map(({ run: maker, subject }: Write) => ({
      code: "evaluated-twice",
      severity: "warning",
      range: maker.form.range,
      message: `This form changes ${describe(subject)} when it is compiled, and again ${passPhrases.reload}.`,
      cure: "Make the form safe to evaluate twice.",
      related: [remark(run.form.range, "This then prints something else.")],
    }));
  });

/** A variable that a form uses as it runs, and whose value the compiler also took for that form or a function that it calls. */
function alsoTakenEarly(graph: Graph, { form, consults }: Run): Consult | undefined {
  const variables = consults.filter(
    ({ subject: { kind, name } }: Consult) => kind === "value" && typeof name !== "string" && !name.home?.shared,
  );
  const used = new Set(variables.map(({ subject }: Consult) => subject.key));
  return [form, ...consults.flatMap(({ write }: Consult) => write?.run.form ?? [])]
    .flatMap((each: Form) => graph.run("compile", each)?.consults ?? [])
    .find(({ subject, macro, time }: Consult) => used.has(subject.key) && (macro !== undefined || time === "reading"));
}

/** Adds the likely cause, where a literal may be a mere copy of the object that a variable holds. */
function withSuspectedCopy(graph: Graph, problem: Problem): Problem {
  const loaded = problem.explains?.map((form: Form) => graph.run("load", form))[0];
  const taken = loaded && alsoTakenEarly(graph, loaded);
  if (taken === undefined) return problem;
  const name = nameOf(taken.subject.name);
  const taker = taken.macro === undefined ? "The reader" : `The macro ${nameOf(taken.macro)}`;
  return {
    ...problem,
    message: `${problem.message} ${taker} takes the value of ${name} while compiling, and the compiled file holds only a copy of that.`,
    cure: `Let the code refer to ${name} itself, so that it gets the object of the image in which it runs.`,
    related: [
      ...problem.related,
      remark(siteOf(graph, taken.calls) ?? taken.run.form.range, "The value is taken here."),
      remark(taken.write?.run.form.range, `${name} gets its value here, anew in each image.`),
    ],
  };
}

/** The first form that goes otherwise in one build than in another, for no reason that could be traced. */
function untracedDifference(graph: Graph): Problem | undefined {
  const isSure = (run: Run): boolean => graph.unknowns.doubtAbout(run) === undefined;
  const lone = (["compile", "load", "source"] as const)
    .flatMap((pass) => firstFailures(graph, graph.runs(pass)))
    .find(isSure);
  if (lone !== undefined) return failed(graph, lone, "builds-differ", ` only ${passPhrases[lone.pass]}`);
  const printing = graph.runs("load").find((loaded: Run): boolean => {
    const source = graph.run("source", loaded.form);
    if (source === undefined || !printsOtherwise(loaded, source)) return false;
    return isSure(loaded) && !choosesTimes(graph, loaded.form) && !printsOtherwiseEachTime(graph, source);
  });
  if (printing === undefined) return undefined;
  const { form } = printing;
  const message = `${labelOf(form)} prints something else ${passPhrases.load} than ${passPhrases.source}.`;
  const cure = codes["builds-differ"].help;
  return { code: "builds-differ", severity: "error", range: form.range, message, cure, related: [], explains: [form] };
}

const compilerWarnings: Rule = (graph) =>
  firstFailures(graph, graph.runs("compile"))
    .filter(({ failure }: Run) => failure?.nature === "warning")
    .map((run: Run) => failed(graph, run, "compiler-warning", " to compile without a warning"));

/** Adds the failures and differences that the problems leave unexplained. */
export function withLeftovers(graph: Graph, problems: readonly Problem[]): Problem[] {
  const all = [...problems];
  const explained = (): Set<string> =>
    new Set(all.flatMap(({ explains = [] }: Problem) => explains.map(({ key }: Form) => key)));
  const addNew = (found: readonly Problem[]): void => {
    const known = explained();
    all.push(...found.filter(({ explains = [] }: Problem) => !explains.some(({ key }: Form) => known.has(key))));
  };
  const hasError = (): boolean => all.some(({ severity }: Problem) => severity === "error");
  addNew(runaways(graph, explained()));
  addNew([...plainFailures(graph, explained()), ...evaluatedTwice(graph)]);
  // After an error that could not be fixed, anything may differ.
  if (!hasError()) addNew(compilerWarnings(graph));
  const untraced = hasError() ? undefined : untracedDifference(graph);
  if (untraced === undefined || untraced.explains?.some(({ key }: Form) => explained().has(key))) return all;
  const difference = withSuspectedCopy(graph, untraced);
  const suspect = all.find(({ isSuspect }: Problem) => isSuspect);
  if (suspect === undefined) return [...all, difference];
  return all.map((problem: Problem) =>
    problem === suspect ? { ...problem, severity: "error", related: [...problem.related, difference] } : problem,
  );
}
