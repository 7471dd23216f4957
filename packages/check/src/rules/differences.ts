// The rules that compare a build with loading the source, form by form. A difference in what a form consulted is
// reported only where something came of it: a failure, other code, other output, or another value.
import type { Builds } from "../watching/builds.ts";
import { type Consult, type Expansions, isEarly, makersOf, type Run, type Write } from "../watching/trace.ts";
import { differs, findCause, writesOnlyIn } from "./causes.ts";
import { passPhrases, type Report, type Rule } from "./report.ts";
import { placesOfNeed, reportCurrentFile, reportLack } from "./wording.ts";

export interface Symptom {
  /** The run that went wrong, and the same form's run in the other build. */
  readonly run: Run;
  readonly other: Run;
  /** Those of the run's consults that could have led to it. */
  readonly suspects: readonly Consult[];
  readonly severity: Report["severity"];
  readonly outcome: string;
}

function failureOf(run: Run, other: Run, suspects: readonly Consult[]): Symptom {
  const outcome = `This fails ${passPhrases[run.pass]}: ${run.failure?.message.trim().split("\n")[0]}`;
  return { run, other, suspects, severity: "error", outcome };
}

function isSameSet(a: ReadonlySet<number>, b: ReadonlySet<number>): boolean {
  return a.size === b.size && [...a].every((item: number) => b.has(item));
}

/** How compiling a form went otherwise than reading and expanding it does when the source is loaded. */
export function compilerSymptoms(compiled: Run, source: Run): Symptom[] {
  const at = (run: Run, test: (consult: Consult) => boolean): Consult[] => run.consults.filter(test);
  const symptom = (suspects: Consult[], outcome: string, severity: Report["severity"] = "error"): Symptom => {
    return { run: compiled, other: source, suspects, severity, outcome };
  };
  if (compiled.form.read?.fingerprint !== source.form.read?.fingerprint) {
    const [run, other] = source.form.read === undefined && source.failure ? [source, compiled] : [compiled, source];
    const suspects = at(run, ({ time }) => time === "reading");
    return [
      run.failure?.time === "reading"
        ? failureOf(run, other, suspects)
        : symptom(suspects, "The compiler silently reads this otherwise."),
    ];
  }
  const sourceFailsEarly = source.failure !== undefined && isEarly(source.failure);
  const failures =
    compiled.failure !== undefined && !sourceFailsEarly
      ? [
          failureOf(
            compiled,
            source,
            at(compiled, ({ time }) => time !== "reading"),
          ),
        ]
      : sourceFailsEarly && compiled.failure === undefined
        ? [
            failureOf(
              source,
              compiled,
              at(source, ({ time }) => time === "expanding"),
            ),
          ]
        : [];
  if (failures.length > 0) return failures;
  const expansions = [...compiled.expansions].flatMap(([name, { macro, fingerprints }]: [string, Expansions]) => {
    const expected = source.expansions.get(name)?.fingerprints;
    if (expected === undefined || isSameSet(expected, fingerprints)) return [];
    const suspects = at(
      compiled,
      (consult) => consult.macro === macro || (isEarly(consult) && consult.subject.name === macro),
    );
    return [symptom(suspects, "The compiler silently expands this otherwise.")];
  });
  const meanings = at(compiled, (consult: Consult): boolean => {
    const { key, kind } = consult.subject;
    if (kind.shapes === undefined || kind.shapes === "token" || consult.time !== "expanding") return false;
    const seen = source.consults.find((other: Consult) => other.subject.key === key);
    if (seen === undefined) return false;
    // A policy that is set for the compiler alone is just what its author wants.
    return kind.shapes === "policy" ? writesOnlyIn(seen.write, consult.write).length > 0 : seen.state !== consult.state;
  }).map((consult: Consult) => {
    const severity = consult.subject.kind.shapes === "policy" ? "warning" : "error";
    return symptom([consult], "The compiler silently gives this another meaning.", severity);
  });
  return [...expansions, ...meanings];
}

export function printsOtherwise(a: Run, b: Run): boolean {
  return a.output !== b.output && a.output.replace(/\s+/g, "") !== b.output.replace(/\s+/g, "");
}

function storesOtherwise(loaded: Run, source: Run): boolean {
  const last = ({ writes }: Run): Map<string, Write> =>
    new Map(writes.map((write: Write) => [write.subject.key, write]));
  const expected = last(source);
  return [...last(loaded)].some(([key, { state }]) => expected.has(key) && expected.get(key)?.state !== state);
}

/** How running a form's compiled code went otherwise than evaluating its source. */
export function loadSymptoms(loaded: Run, source: Run): Symptom[] {
  const symptom = (outcome: string, severity: Report["severity"]): Symptom[] => {
    return [
      { run: loaded, other: source, suspects: loaded.consults, severity, outcome: `${outcome} ${passPhrases.load}.` },
    ];
  };
  if (loaded.failure !== undefined)
    return source.failure === undefined ? [failureOf(loaded, source, loaded.consults)] : [];
  if (source.failure !== undefined)
    return [
      failureOf(
        source,
        loaded,
        source.consults.filter((consult) => !isEarly(consult)),
      ),
    ];
  if (printsOtherwise(loaded, source)) return symptom("This prints something else", "error");
  return storesOtherwise(loaded, source) ? symptom("This stores another value", "warning") : [];
}

/** Whether a form that asks which file is being compiled is ready for there to be none. */
function fallsBackOnLoadedFile(builds: Builds, { subject, run: { form } }: Consult): boolean {
  const { load, compile } = builds.dialect.fileVariables;
  const consulted =
    builds
      .source()
      .find("source", form)
      ?.consults.map((consult: Consult) => consult.subject.name) ?? [];
  const written = [...(form.read?.ranges.elements.keys() ?? [])].map(({ car }) => car);
  return (
    compile.some((name) => name === subject.name) &&
    load.some((name) => consulted.includes(name) || written.includes(name))
  );
}

function diagnose(builds: Builds, { run, other, suspects, severity, outcome }: Symptom): Report[] {
  const cause = findCause(builds, suspects, other);
  if (cause === undefined || cause.reason === "consequence") return [];
  const { consult, lacking } = cause;
  if (cause.reason === "current-file" && run.failure === undefined && fallsBackOnLoadedFile(builds, consult)) return [];
  // A file's name is mostly kept for its directory, which a compiled file beside its source shares.
  if (cause.reason === "current-file" && severity === "warning" && builds.project.outputDirectory === undefined)
    return [];
  const related = placesOfNeed(builds, consult, run, outcome);
  const report =
    cause.reason === "current-file"
      ? reportCurrentFile(builds, consult, related, severity)
      : reportLack(builds, cause, { pass: lacking.pass, consult, related }, severity);
  return [{ ...report, explains: [run.form] }];
}

function compareWithSource(
  builds: Builds,
  runs: readonly Run[],
  symptomsOf: (run: Run, source: Run) => Symptom[],
): Report[] {
  return runs.flatMap((run: Run): Report[] => {
    const source = builds.source().find("source", run.form);
    return source === undefined ? [] : symptomsOf(run, source).flatMap((symptom: Symptom) => diagnose(builds, symptom));
  });
}

export const compilingDiffers: Rule = (builds) =>
  compareWithSource(builds, builds.batch().of("compile"), compilerSymptoms);

export const loadingDiffers: Rule = (builds) => {
  const compiledWell = builds.load().runs.filter(({ form }: Run) => builds.compilationOf(form)?.failure === undefined);
  return compareWithSource(builds, compiledWell, loadSymptoms);
};

/** Whether compiling a form found something that the compilation of an earlier file left, and loading that does not. */
function leansOnEarlierCompilation(builds: Builds, { consults, form }: Run): boolean {
  const load = builds.load();
  const start = load.runs.find((run: Run) => run.form.file >= form.file)?.order;
  return consults.some((consult: Consult): boolean => {
    if (!makersOf(consult.write).some(({ run }: Write) => run.pass === "compile" && run.form.file < form.file))
      return false;
    const write = load.lastWrite(consult.subject.key, start);
    return differs(consult, { write, state: write?.state });
  });
}

/** A build for every file would take time in proportion to the square of their number, so only the suspects get one. */
export const incrementalBuildDiffers: Rule = (builds) => {
  const suspects = builds
    .batch()
    .of("compile")
    .filter((run: Run) => leansOnEarlierCompilation(builds, run));
  return [...new Set(suspects.map(({ form }: Run) => form.file))].flatMap((file: number): Report[] => {
    const runs = builds
      .incremental(file)
      .of("incremental")
      .filter(({ form }: Run) => builds.compilationOf(form)?.failure === undefined);
    return runs.flatMap((run: Run): Report[] => {
      const batch = builds.compilationOf(run.form);
      return batch === undefined
        ? []
        : compilerSymptoms(run, batch).flatMap((symptom: Symptom) => diagnose(builds, symptom));
    });
  });
};
