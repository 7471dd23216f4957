// Code that works in Situ, and otherwise in Emacs 28.2.
import type { Departure } from "@situ-lisp/emacs-lisp/internal";
import type { Step } from "@situ-lisp/expander/internal";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { printsOtherwise } from "../rules/differences.ts";
import { type Reference, referencesOf } from "../rules/references.ts";
import { firstOfEach, type Report, type Rule } from "../rules/report.ts";
import type { Builds } from "../watching/builds.ts";
import {
  type Consult,
  type Event,
  type Form,
  type Run,
  subjectKey,
  type Trace,
  type Write,
} from "../watching/trace.ts";
import { guards, insertBefore, listsHeadedBy } from "./written.ts";

const onceAtDefinition =
  "when it loads the source, Emacs evaluates the body once, as the code around it is expanded, and without that code's variables.";

const departures: Readonly<Record<Departure, readonly [message: string, cure: string]>> = {
  "cl-eval-when nested": [
    "Below top level only `eval' counts in cl-eval-when, says the manual, but the compiler of Emacs goes by `compile' and `load'.",
    "Use progn, or move the form to top level.",
  ],
  "cl-eval-when defmacro": [
    "By the manual this cl-eval-when keeps its body at top level, but the compiler of Emacs misses a defmacro in it.",
    "Use progn, or add `compile' to the situations.",
  ],
  "eval-when-compile nested": [
    `Uncompiled, eval-when-compile is progn by the manual; but ${onceAtDefinition}`,
    "Make the body's value the same whenever it is evaluated, or put it in a defconst.",
  ],
  "eval-and-compile nested": [
    `By the manual eval-and-compile runs each time that it is reached; but ${onceAtDefinition}`,
    "Move the form to top level.",
  ],
  "cl-load-time-value anywhere": [
    "Emacs departs from its manual for cl-load-time-value: from source it evaluates the form once, compiled it may overtake earlier forms, and under byte-compile it fails.",
    "Put the value in a defconst.",
  ],
};

function isDeparture(name: LispSymbol | string): name is Departure {
  return typeof name === "string" && Object.hasOwn(departures, name);
}

/** Whether it shows when the bodies that the compiler evaluates in a form are evaluated, or how often. */
function timeMatters(builds: Builds, form: Form): boolean {
  const compiled = builds.compilationOf(form);
  const isOfBody = ({ subject, macro }: Event): boolean => macro === undefined && subject.kind.alikeBy === "contents";
  if (compiled === undefined || compiled.failure !== undefined || compiled.printedEarly) return true;
  if (compiled.writes.some((write: Write) => isOfBody(write) && write.subject.kindName === "value")) return true;
  const canChange = ({ subject: { key, name } }: Consult): boolean =>
    new Set(
      builds
        .source()
        .writes.get(key)
        ?.map(({ state }: Write) => state),
    ).size > 1 ||
    builds
      .batch()
      .of("compile")
      .flatMap(referencesOf)
      .some(
        (each: Reference) =>
          each.name === name && each.isInFunction && (each.use === "assignment" || each.use === "binding"),
      );
  return compiled.consults.some(
    (consult: Consult) => isOfBody(consult) && consult.subject.kindName === "value" && canChange(consult),
  );
}

/** The forms that call a function which `form` defines, and so print what only its uncompiled body prints. */
function printingCallers(builds: Builds, form: Form): Form[] {
  const callers = builds.source().runs.filter((run: Run): boolean => {
    const loaded = builds.load().find("load", run.form);
    const isCaller =
      run.form.key === form.key || run.consults.some(({ write }: Consult) => write?.run.form.key === form.key);
    return isCaller && loaded !== undefined && printsOtherwise(loaded, run);
  });
  return callers.map((run: Run) => run.form);
}

/** One that a library or a macro wrote is not the project's to change, so only written forms are reported. */
export const departuresFromManual: Rule = (builds) => {
  const consults = [...builds.batch().of("compile"), ...builds.source().runs].flatMap((run: Run) => run.consults);
  return consults.flatMap(({ subject: { kindName, name }, run: { form }, time }: Consult): Report[] => {
    if (kindName !== "departure" || !isDeparture(name)) return [];
    const [operator, circumstance] = name.split(" ");
    const atTopLevel = builds.compilationOf(form)?.steps.map(({ origin }: Step) => origin.range?.start) ?? [];
    const range = listsHeadedBy(form, operator).find(
      ([, { start }]) => circumstance !== "nested" || !atTopLevel.includes(start),
    )?.[1];
    const [message, cure] = departures[name];
    const isCompiledBody = operator.endsWith("-compile") && time !== "evaluating";
    if (range === undefined || (isCompiledBody && !timeMatters(builds, form))) return [];
    const explains = printingCallers(builds, form);
    return [{ code: "emacs-differs", severity: "warning", range, message, cure, related: [], explains }];
  });
};

/** In Emacs these bring others with them. */
const suppliers: Readonly<Record<string, readonly string[]>> = {
  "cl-lib": ["cl-macs", "cl-seq", "cl-extra", "cl", "ert", "eieio"],
  seq: ["map"],
};

function wasRequired(trace: Trace, library: string, before?: number): boolean {
  return [library, ...(suppliers[library] ?? [])].some((feature: string) =>
    trace.lastWrite(subjectKey("requirement", feature), before),
  );
}

/** Situ always has cl-lib, seq and subr-x. `libraryFor` tells which of them Emacs needs for a name. */
export function unrequiredLibraries(
  libraryFor: (kind: "macro" | "function", name: LispSymbol) => string | undefined,
): Rule {
  const problemsOf = (builds: Builds, run: Run) => {
    const called = new Set(
      referencesOf(run).flatMap(({ use, name, isForCompilerToo }) =>
        use === "function" && !isForCompilerToo ? name : [],
      ),
    );
    return [...(run.form.read?.ranges.lists ?? [])].flatMap(([{ car: name }, range]) => {
      if (!(name instanceof LispSymbol) || builds.source().writes.has(subjectKey("macro", name))) return [];
      const ofMacro = libraryFor("macro", name);
      if (ofMacro !== undefined && run.codes.length > 0 && !wasRequired(builds.batch(), ofMacro, run.order + 1))
        return [
          {
            run,
            range,
            library: ofMacro,
            code: "macro-library-not-loaded",
            what: `the macro ${name.name} needs ${ofMacro} to be loaded while this is compiled`,
          },
        ];
      const library =
        called.has(name) && !guards(run.form.read?.ranges, name) ? libraryFor("function", name) : undefined;
      if (library === undefined || !builds.isComplete() || wasRequired(builds.load(), library)) return [];
      const code = wasRequired(builds.source(), library) ? "compile-only-require" : "library-not-required";
      return [
        { run, range, library, code, what: `the function ${name.name} needs ${library} to be loaded at run time` },
      ];
    });
  };
  return (builds) => {
    const problems = builds
      .batch()
      .of("compile")
      .flatMap((run: Run) => problemsOf(builds, run));
    return firstOfEach(problems, ({ run, library }) => `${run.form.file} ${library}`).map(
      ({ run, range, library, code, what }): Report => ({
        code,
        severity: "warning",
        range,
        message: `Situ always has ${library}, but in Emacs ${what}.`,
        cure: `Put (require '${library}) at top level.`,
        related: [],
        mend: insertBefore(run.form, `(require '${library})`),
      }),
    );
  };
}
