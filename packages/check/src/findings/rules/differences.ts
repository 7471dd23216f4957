import type { Graph } from "../../causes/graph.ts";
import { type Reference, referencesOf } from "../../causes/references.ts";
import { differs, findCause, writesOnlyIn } from "../../causes/search.ts";
import type { Consult, Expansions, Form, Run, Write } from "../../observation/events.ts";
import { fullName, isEarly, makersOf, subjectKey } from "../../observation/trace.ts";
import type { Severity } from "../codes.ts";
import { currentFileProblem, lackProblem, placesOfNeed } from "../lacks.ts";
import { failureText, type Problem, passPhrases, type Rule } from "../problem.ts";

interface Symptom {
  /** The run that went wrong, and the same form's run in the other build. */
  readonly run: Run;
  readonly other: Run;
  /** Those of the run's consults that could have led to it. */
  readonly suspects: readonly Consult[];
  readonly severity: Severity;
  readonly outcome: string;
  /** Only the code differs. It may still do the same, as when a macro has a slower way for what it does not find. */
  readonly needsEvidence?: boolean;
}

function failingSymptom(run: Run, other: Run, suspects: readonly Consult[]): Symptom {
  return {
    run,
    other,
    suspects,
    severity: "error",
    outcome: `This fails ${passPhrases[run.pass]}: ${failureText(run)}`,
  };
}

function isSameSet(a: ReadonlySet<number>, b: ReadonlySet<number>): boolean {
  return a.size === b.size && [...a].every((item: number) => b.has(item));
}

function readingSymptom(compiled: Run, source: Run): Symptom {
  const [run, other] = source.form.read === undefined && source.failure ? [source, compiled] : [compiled, source];
  const suspects = run.consults.filter(({ time }: Consult) => time === "reading");
  if (run.failure?.time === "reading") return failingSymptom(run, other, suspects);
  return { run, other, suspects, severity: "error", outcome: "The compiler silently reads this otherwise." };
}

/** The macros that give other code in one run than in another, each with what it consulted in the first. */
function unlikeExpansions(run: Run, other: Run): Consult[][] {
  return run.events("expansions").flatMap(({ macro, fingerprints }: Expansions) => {
    const expected = other.events("expansions").find((each: Expansions) => fullName(each.macro) === fullName(macro));
    if (expected === undefined || isSameSet(expected.fingerprints, fingerprints)) return [];
    return [
      run.consults.filter((each: Consult) => each.macro === macro || (isEarly(each) && each.subject.name === macro)),
    ];
  });
}

/** Whether the compiler took a name for something else than loading the source does: a macro for a function, say. */
function meansOtherwise(
  graph: Graph,
  { subject: { key, traits, name }, run, time, macro, state, write }: Consult,
  source: Run,
): boolean {
  if (traits.shapes === undefined || traits.shapes === "token" || time !== "expanding" || macro !== undefined)
    return false;
  const seen = source.consults.find((other: Consult) => other.subject.key === key);
  if (seen === undefined || (seen.state === state && traits.shapes !== "policy")) return false;
  // Where a free reference is to the global variable, known or not, only a binding can change its meaning.
  if (traits.shapes === "variable" && graph.dialect.toleratesWarnings)
    return (
      run.events("lexical-binding").some((each) => each.name === name) &&
      !referencesOf(run).some((each: Reference) => each.name === name && each.use === "binding")
    );
  // A policy that is set for the compiler alone is just what its author wants.
  return traits.shapes !== "policy" || writesOnlyIn(seen.write, write).length > 0;
}

/** How compiling a form went otherwise than reading and expanding it does when the source is loaded. */
function compilerSymptoms(graph: Graph, run: Run, other: Run): Symptom[] {
  if (run.form.read?.fingerprint !== other.form.read?.fingerprint) return [readingSymptom(run, other)];
  const otherFailsEarly = other.failure !== undefined && isEarly(other.failure);
  if (run.failure !== undefined && !otherFailsEarly)
    return [
      failingSymptom(
        run,
        other,
        run.consults.filter(({ time }: Consult) => time !== "reading"),
      ),
    ];
  if (run.failure === undefined && otherFailsEarly)
    return [
      failingSymptom(
        other,
        run,
        other.consults.filter(({ time }: Consult) => time === "expanding"),
      ),
    ];
  const expansions = unlikeExpansions(run, other).map((suspects: Consult[]): Symptom => {
    const outcome = "The compiler silently expands this otherwise.";
    return { run, other, suspects, severity: "error", outcome, needsEvidence: true };
  });
  const meanings = run.consults
    .filter((consult: Consult) => meansOtherwise(graph, consult, other))
    .map((consult: Consult): Symptom => {
      const severity = consult.subject.traits.shapes === "policy" ? "warning" : "error";
      return {
        run,
        other,
        suspects: [consult],
        severity,
        outcome: "The compiler silently gives this another meaning.",
      };
    });
  return [...expansions, ...meanings];
}

export function printsOtherwise(a: Run, b: Run): boolean {
  return a.output !== b.output && a.output.replace(/\s+/g, "") !== b.output.replace(/\s+/g, "");
}

function storesOtherwise(loaded: Run, source: Run): boolean {
  const last = ({ writes }: Run): Map<string, Write> =>
    // A whole property list differs with any property, and each of those is compared by itself.
    new Map(
      writes
        .filter(({ subject }: Write) => subject.kind !== "property list")
        .map((write: Write) => [write.subject.key, write]),
    );
  const expected = last(source);
  return [...last(loaded)].some(([key, { state }]) => expected.has(key) && expected.get(key)?.state !== state);
}

/** How running a form's compiled code went otherwise than evaluating its source. */
function loadSymptoms(loaded: Run, source: Run): Symptom[] {
  const symptom = (outcome: string, severity: Problem["severity"]): Symptom[] => {
    return [
      { run: loaded, other: source, suspects: loaded.consults, severity, outcome: `${outcome} ${passPhrases.load}.` },
    ];
  };
  if (loaded.failure !== undefined)
    return source.failure === undefined ? [failingSymptom(loaded, source, loaded.consults)] : [];
  if (source.failure !== undefined)
    return [
      failingSymptom(
        source,
        loaded,
        source.consults.filter((consult) => !isEarly(consult)),
      ),
    ];
  if (printsOtherwise(loaded, source)) return symptom("This prints something else", "error");
  return storesOtherwise(loaded, source) ? symptom("This stores another value", "warning") : [];
}

/** Whether a form that asks which file is being compiled is ready for there to be none. */
function fallsBackOnLoadedFile(graph: Graph, { subject, run: { form } }: Consult): boolean {
  const { load, compile } = graph.dialect.fileVariables;
  const consulted = graph.run("source", form)?.consults.map((consult: Consult) => consult.subject.name) ?? [];
  const written = [...(form.read?.ranges.elements.keys() ?? [])].map(({ car }) => car);
  return (
    compile.some((name) => name === subject.name) &&
    load.some((name) => consulted.includes(name) || written.includes(name))
  );
}

/** Whether the compiled code of a form was seen to behave otherwise than its source, there or in a form that used it. */
function behavesOtherwise(graph: Graph, form: Form): boolean {
  const isUser = ({ form: own, consults }: Run): boolean =>
    own.key === form.key || consults.some(({ write }: Consult) => write?.run.form.key === form.key);
  return graph.runs("load").some((loaded: Run): boolean => {
    const source = graph.run("source", loaded.form);
    return source !== undefined && (isUser(loaded) || isUser(source)) && loadSymptoms(loaded, source).length > 0;
  });
}

/** Whether a macro asked for something and was ready for it to be missing, or is free to give either expansion. */
function hasFallback({ subject, macro, run }: Consult, lacking: Run): boolean {
  const found = lacking.consults.find((each: Consult) => each.subject.key === subject.key);
  const isProbe = found?.state === undefined && subject.kind !== "property";
  const isOptimiser = macro !== undefined && run.trace.lastWrite(subjectKey("compiler macro", macro)) !== undefined;
  return isProbe || isOptimiser;
}

function diagnose(graph: Graph, { run, other, suspects, severity, outcome, needsEvidence }: Symptom): Problem[] {
  const cause = findCause(graph, suspects, other);
  if (cause === undefined || cause.reason === "consequence") return [];
  const { consult, lacking } = cause;
  const related = placesOfNeed(graph, consult, run, outcome);
  const explains = [run.form];
  if (cause.reason === "current-file") {
    // A file's name is mostly kept for its directory, which a compiled file beside its source shares.
    const isHarmless =
      (run.failure === undefined && fallsBackOnLoadedFile(graph, consult)) ||
      (severity === "warning" && graph.project.outputDirectory === undefined);
    return isHarmless ? [] : [{ ...currentFileProblem(graph, consult, related, severity), explains }];
  }
  const need = { pass: lacking.pass, consult, related };
  if (!needsEvidence || behavesOtherwise(graph, run.form))
    return [{ ...lackProblem(graph, cause, need, severity), explains }];
  if (hasFallback(consult, lacking)) return [];
  // No compiled file of an incremental build is run, so the other code is all the evidence that there can be.
  if (run.pass === "incremental") return [{ ...lackProblem(graph, cause, need, severity), explains }];
  return [{ ...lackProblem(graph, cause, need, "warning"), fix: undefined, explains }];
}

function compareWithSource(
  graph: Graph,
  runs: readonly Run[],
  symptomsOf: (run: Run, source: Run) => Symptom[],
): Problem[] {
  return runs.flatMap((run: Run): Problem[] => {
    const source = graph.run("source", run.form);
    return source === undefined ? [] : symptomsOf(run, source).flatMap((symptom: Symptom) => diagnose(graph, symptom));
  });
}

/** A form fails to compile, or the compiler reads it otherwise or takes a name in it for something else. */
export const compilingDiffers: Rule = (graph) =>
  compareWithSource(graph, graph.runs("compile"), (run: Run, source: Run) =>
    compilerSymptoms(graph, run, source).filter(({ needsEvidence }: Symptom) => !needsEvidence),
  );

/** A macro gives the compiler other code. */
export const expandingDiffers: Rule = (graph) =>
  compareWithSource(graph, graph.runs("compile"), (run: Run, source: Run) =>
    compilerSymptoms(graph, run, source).filter(({ needsEvidence }: Symptom) => needsEvidence),
  );

export const loadingDiffers: Rule = (graph) => {
  const compiledWell = graph.runs("load").filter(({ form }: Run) => graph.run("compile", form)?.failure === undefined);
  return compareWithSource(graph, compiledWell, loadSymptoms);
};

/** Whether compiling a form found something that the compilation of an earlier file left, and loading that does not. */
function leansOnEarlierCompilation(graph: Graph, { consults, form }: Run): boolean {
  const load = graph.load;
  const start = load.runs.find((run: Run) => run.form.file >= form.file)?.order;
  return consults.some((consult: Consult): boolean => {
    if (!makersOf(consult.write).some(({ run }: Write) => run.pass === "compile" && run.form.file < form.file))
      return false;
    const write = load.lastWrite(consult.subject.key, start);
    return differs(consult, { write, state: write?.state });
  });
}

/** A build for every file would take time in proportion to the square of their number, so only the suspects get one. */
export const incrementalBuildDiffers: Rule = (graph) => {
  const suspects = graph.runs("compile").filter((run: Run) => leansOnEarlierCompilation(graph, run));
  return [...new Set(suspects.map(({ form }: Run) => form.file))].flatMap((file: number): Problem[] => {
    const runs = graph.incremental(file).filter(({ form }: Run) => graph.run("compile", form)?.failure === undefined);
    return runs.flatMap((run: Run): Problem[] => {
      const batch = graph.run("compile", run.form);
      return batch === undefined
        ? []
        : compilerSymptoms(graph, run, batch).flatMap((symptom: Symptom) => diagnose(graph, symptom));
    });
  });
};
