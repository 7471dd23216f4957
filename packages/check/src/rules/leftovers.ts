// Failures and differences that no other rule has accounted for.
import { isNote, type Step } from "@situ-lisp/expander/internal";
import type { Range } from "@situ-lisp/reader/internal";
import { timeLimitHint } from "@situ-lisp/runtime/internal";
import type { Builds } from "../watching/builds.ts";
import { type Consult, type Form, makersOf, type Run, type Trace, type Write } from "../watching/trace.ts";
import { printsOtherwise } from "./differences.ts";
import {
  describe,
  firstOfEach,
  groupBy,
  labelOf,
  nameOf,
  passPhrases,
  type Report,
  type Rule,
  remark,
  siteOf,
} from "./report.ts";
import { missedBy } from "./too-late.ts";

function failed(builds: Builds, run: Run, code: string, when: string, cure: string): Report {
  const { failure, form } = run;
  const range = failure?.range ?? form.range;
  const site = siteOf(builds, failure?.calls ?? []);
  const what = failure?.time === "reading" ? "This cannot be read" : `${labelOf(form)} fails`;
  const related = [site?.start === range.start ? undefined : remark(site, "The error is signalled here.")];
  return {
    code,
    severity: "error",
    range,
    message: `${what}${when}: ${failure?.message.trim()}`,
    cure,
    related,
    explains: [form],
  };
}

/** Whether a form failed for want of something that an earlier one, which failed too, would presumably have made. */
function followsFrom(run: Run, earlier: Run): boolean {
  if (missedBy(earlier).some(({ subject }: Consult) => subject.kindName === "package")) return true;
  const { source, start, end } = earlier.form.range;
  const text = source.text.slice(start, earlier.form.read === undefined ? undefined : end).toUpperCase();
  return missedBy(run).some(({ subject }: Consult) =>
    text.includes(nameOf(subject.name).replace(/^.*:/, "").toUpperCase()),
  );
}

function firstFailures(runs: readonly Run[]): Run[] {
  const failures = runs.filter(({ failure }: Run) => failure !== undefined);
  return failures.filter(
    (run: Run, index: number) => !failures.slice(0, index).some((earlier: Run) => followsFrom(run, earlier)),
  );
}

function failsInEveryBuild(builds: Builds, { form }: Run): boolean {
  const others = [builds.compilationOf(form), builds.load().find("load", form)];
  return !builds.isComplete() || others.some((other: Run | undefined) => other?.failure !== undefined);
}

function plainFailure(builds: Builds, run: Run): Report {
  if (run.failure?.time === "reading") {
    const cure = missedBy(run).some(({ subject }: Consult) => subject.kindName === "package")
      ? "Define or load the package in an earlier top-level form: a form is read whole before any of it runs."
      : "Correct the text; the file cannot be compiled until then.";
    return failed(builds, run, "syntax-error", "", cure);
  }
  const cure = "Correct the form, or name the files that it needs before this one.";
  return failed(builds, run, "always-fails", " however it is built", cure);
}

/** Forms that fail however they are built, unless they use what one of the `faulty` forms made. */
function plainFailures(builds: Builds, faulty: ReadonlySet<string>): Report[] {
  const usesFaulty = ({ consults }: Run): boolean =>
    consults.some(({ write }: Consult) => write !== undefined && faulty.has(write.run.form.key));
  const runs = firstFailures(builds.source().runs).filter(
    (run: Run) => failsInEveryBuild(builds, run) && !usesFaulty(run),
  );
  return runs.map((run: Run) => plainFailure(builds, run));
}

/** The forms that ran past the time limit. Those that use the same function or macro have one finding. */
function runaways(builds: Builds, explained: ReadonlySet<string>): Report[] {
  const all = [builds.source(), builds.batch(), builds.load()].flatMap(({ runs }: Trace) => runs);
  const stopped = all.filter(({ failure, form }: Run) => failure?.isRunaway && !explained.has(form.key));
  const lastCalled = ({ consults, form }: Run): string =>
    consults.findLast(({ subject, write }: Consult) => write && ["function", "macro"].includes(subject.kindName))
      ?.subject.key ?? form.key;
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
function choosesTimes(builds: Builds, form: Form): boolean {
  const steps = builds.compilationOf(form)?.steps ?? [];
  return steps.some(
    (step: Step) => step.rule.kind === "ordinary" && !isNote(step) && step.compile !== step.reachedFromSource,
  );
}

function printsOtherwiseEachTime(builds: Builds, source: Run): boolean {
  const again = builds.sourceAgain().find("source", source.form);
  return again === undefined || printsOtherwise(source, again) || /#:\w*\d/.test(source.output);
}

/** A compiled file goes wrong in the image that compiled it, because a form has run there twice. */
const evaluatedTwice: Rule = (builds) =>
  firstFailures(builds.batch().of("reload")).flatMap((run: Run): Report[] => {
    const fresh = builds.load().find("load", run.form);
    if (fresh === undefined || fresh.failure !== undefined) return [];
    const cure = "Make the form safe to evaluate twice, or keep the compiler from evaluating it.";
    return [failed(builds, run, "evaluated-twice", ` ${passPhrases.reload}`, cure)];
  });

/** A value that is built up at compile time and again at load time, where that shows in the output. */
export const accumulatedTwice: Rule = (builds) =>
  builds
    .batch()
    .of("reload")
    .flatMap((run: Run): Report[] => {
      const fresh = builds.load().find("load", run.form);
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
function alsoTakenEarly(builds: Builds, { form, consults }: Run): Consult | undefined {
  const variables = consults.filter(
    ({ subject: { kindName, name } }: Consult) =>
      kindName === "value" && typeof name !== "string" && !name.home?.shared,
  );
  const used = new Set(variables.map(({ subject }: Consult) => subject.key));
  return [form, ...consults.flatMap(({ write }: Consult) => write?.run.form ?? [])]
    .flatMap((each: Form) => builds.compilationOf(each)?.consults ?? [])
    .find(({ subject, macro, time }: Consult) => used.has(subject.key) && (macro !== undefined || time === "reading"));
}

/** Adds the likely cause, where a literal may be a mere copy of the object that a variable holds. */
function withSuspectedCopy(builds: Builds, report: Report): Report {
  const loaded = report.explains?.map((form: Form) => builds.load().find("load", form))[0];
  const taken = loaded && alsoTakenEarly(builds, loaded);
  if (taken === undefined || report.code !== "builds-differ") return report;
  const name = nameOf(taken.subject.name);
  const taker = taken.macro === undefined ? "The reader" : `The macro ${nameOf(taken.macro)}`;
  return {
    ...report,
    message: `${report.message} ${taker} takes the value of ${name} while compiling, and the compiled file holds only a copy of that.`,
    cure: `Let the code refer to ${name} itself, so that it gets the object of the image in which it runs.`,
    related: [
      ...report.related,
      remark(siteOf(builds, taken.calls) ?? taken.run.form.range, "The value is taken here."),
      remark(taken.write?.run.form.range, `${name} gets its value here, anew in each image.`),
    ],
  };
}

/** The first form that goes otherwise in one build than in another, for no reason that could be traced. */
const untracedDifferences: Rule = (builds) => {
  const cure =
    "Look for state that the compiler does not have, such as in a closure or a file, or for a literal whose identity matters.";
  const [lone] = [builds.batch().of("compile"), builds.load().runs, builds.source().runs].flatMap(firstFailures);
  if (lone?.pass === "compile" && lone.failure?.isWarning)
    return [
      failed(
        builds,
        lone,
        "compiler-warning",
        " to compile without a warning",
        "Correct the form: a warning fails the build.",
      ),
    ];
  if (lone !== undefined) return [failed(builds, lone, "builds-differ", ` only ${passPhrases[lone.pass]}`, cure)];
  for (const loaded of builds.load().runs) {
    const { form } = loaded;
    const source = builds.source().find("source", form);
    if (
      source === undefined ||
      !printsOtherwise(loaded, source) ||
      choosesTimes(builds, form) ||
      printsOtherwiseEachTime(builds, source)
    )
      continue;
    const message = `${labelOf(form)} prints something else ${passPhrases.load} than ${passPhrases.source}.`;
    return [
      { code: "builds-differ", severity: "error", range: form.range, message, cure, related: [], explains: [form] },
    ];
  }
  return [];
};

/** Adds the failures and differences that the reports leave unexplained. */
export function withLeftovers(builds: Builds, reports: readonly Report[]): Report[] {
  const explained = new Set(reports.flatMap(({ explains = [] }: Report) => explains.map(({ key }: Form) => key)));
  const stopped = runaways(builds, explained);
  for (const { key } of stopped.flatMap(({ explains = [] }: Report) => explains)) explained.add(key);
  const isNew = ({ explains = [] }: Report): boolean => !explains.some(({ key }: Form) => explained.has(key));
  const all = [
    ...reports,
    ...stopped,
    ...[...plainFailures(builds, explained), ...evaluatedTwice(builds)].filter(isNew),
  ];
  // After an error that could not be mended, anything may differ.
  const untraced = all.some(({ severity }: Report) => severity === "error")
    ? []
    : untracedDifferences(builds)
        .filter(isNew)
        .map((report: Report) => withSuspectedCopy(builds, report));
  const suspect = all.find(({ isSuspect }: Report) => isSuspect);
  if (untraced.length === 0 || suspect === undefined || untraced[0].code !== "builds-differ")
    return [...all, ...untraced];
  return all.map((report: Report) =>
    report === suspect ? { ...report, severity: "error", related: [...report.related, untraced[0]] } : report,
  );
}
