// What a file takes from, and leaves to, the files around it.
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Builds } from "../watching/builds.ts";
import {
  type Consult,
  isEarly,
  type Leak,
  makersOf,
  type Run,
  subjectKey,
  type Trace,
  type Write,
} from "../watching/trace.ts";
import { extentOf } from "./mends.ts";
import { type Reference, referencesWithStandardNames } from "./references.ts";
import {
  describe,
  firstOfEach,
  labelOf,
  type Mend,
  macroDefinition,
  nameOf,
  passPhrases,
  type Report,
  type Rule,
  remark,
  siteOf,
} from "./report.ts";
import { meansOf, reportCurrentFile } from "./wording.ts";

/** Later files may count on the setting, so only the last file is mended. */
function confinement(builds: Builds, { setting, initial, file }: Leak, { run }: Write): Mend | undefined {
  const form = builds.dialect.repairs.confine(setting, initial);
  if (form === undefined || file < builds.sources.length - 1) return undefined;
  const { source } = run.form.range;
  const at = form.where === "before" ? extentOf(run.form).start : source.text.length;
  const text =
    form.where === "before" ? `${form.text}\n\n` : `${source.text.endsWith("\n") ? "" : "\n"}\n${form.text}\n`;
  return {
    title: "Keep the setting within the file",
    repairs: [{ kind: "replace", range: { source, start: at, end: at }, text }],
  };
}

function leaked(builds: Builds, trace: Trace, leak: Leak): Report[] {
  const { setting, pass, file } = leak;
  const leaksIn = (other: Trace): boolean =>
    other.leaks.some((each: Leak) => each.setting === setting && each.file === file);
  const isEverywhere = leaksIn(builds.source()) && leaksIn(builds.load());
  // A program may well set up the printer for good, in its last file. What changes how files are read is never safe.
  if (isEverywhere && file === builds.sources.length - 1 && builds.dialect.settings.get(setting) !== "reading")
    return [];
  const writes = trace.writes
    .get(subjectKey("value", setting))
    ?.filter(({ run }: Write) => run.pass === pass && run.form.file === file);
  const write = writes?.find(({ inPlace }: Write) => inPlace) ?? writes?.at(-1);
  if (write === undefined) return [];
  const doer = write.macro === undefined ? labelOf(write.run.form) : `The macro ${nameOf(write.macro)}`;
  return [
    {
      code: "leaked-setting",
      severity: "warning",
      isSuspect: !isEverywhere,
      range: write.run.form.range,
      message: `${doer} changes ${write.inPlace ? "the caller's " : ""}${nameOf(setting)}${meansOf(builds, write)}, and the change outlasts the file${isEverywhere ? "" : ` ${passPhrases[pass]}, though not in every build`}.`,
      cure: write.inPlace
        ? `Set ${nameOf(setting)} to a copy first, and change that.`
        : "Put the old value back at the end of the file.",
      related: [macroDefinition(builds, write)],
      mend: confinement(builds, leak, write),
    },
  ];
}

export const leakedSettings: Rule = (builds) => {
  const leaks = [builds.batch(), builds.source()].flatMap((trace: Trace) =>
    trace.leaks.map((leak: Leak) => ({ trace, leak })),
  );
  return firstOfEach(leaks, ({ leak }) => `${leak.file} ${leak.setting.name}`).flatMap(({ trace, leak }) =>
    leaked(builds, trace, leak),
  );
};

/** Code that runs only at load time, and asks only which file is being compiled. */
export const compiledFileAskedTooLate: Rule = (builds) => {
  const { load, compile } = builds.dialect.fileVariables;
  return builds.load().runs.flatMap((run: Run): Report[] => {
    const asking = (names: readonly LispSymbol[]): Consult | undefined =>
      run.consults.find(({ subject }: Consult) => names.some((name) => name === subject.name));
    const consult = asking(compile);
    const compilerAskedToo = builds
      .compilationOf(run.form)
      ?.consults.some(({ subject }: Consult) => subject.key === consult?.subject.key);
    return consult === undefined || asking(load) || compilerAskedToo
      ? []
      : [{ ...reportCurrentFile(builds, consult, [], "warning"), explains: [run.form] }];
  });
};

/** A private function that asks which file is being loaded, and that nothing calls while one is. */
export const loadedFileAskedTooLate: Rule = (builds) => {
  const { fileVariables, isPublic } = builds.dialect;
  const { runs } = builds.source();
  const asks = (names: readonly LispSymbol[], { use, name, isInFunction, isForCompilerToo }: Reference): boolean =>
    use === "value" && isInFunction && !isForCompilerToo && names.includes(name);
  return builds
    .batch()
    .of("compile")
    .flatMap((run: Run): Report[] => {
      const references = referencesWithStandardNames(run);
      const use = references.find((each: Reference) => asks(fileVariables.load, each));
      if (use === undefined || references.some((each: Reference) => asks(fileVariables.compile, each))) return [];
      const own = builds.source().find("source", run.form);
      const made = own?.writes.filter(({ subject }: Write) => subject.kindName === "function") ?? [];
      const isCalled = ({ subject }: Write): boolean =>
        (subject.name instanceof LispSymbol && isPublic(subject.name)) ||
        runs.some((other: Run) => other !== own && other.consults.some((each: Consult) => each.subject === subject));
      if (made.length === 0 || made.some(isCalled)) return [];
      const name = nameOf(use.name);
      return [
        {
          code: "depends-on-current-file",
          severity: "warning",
          range: siteOf(builds, [use]) ?? run.form.range,
          message: `${labelOf(run.form)} uses ${name} when it is called, and by then that no longer names this file.`,
          cure: "Keep the file's name in a variable at top level, and use that in the function.",
          related: [],
        },
      ];
    });
};

/** Whether a form could not have done without what it consulted. */
function isRelied({ subject, run, state, macro, time }: Consult): boolean {
  if (state === undefined || (subject.name instanceof LispSymbol && subject.name.home?.shared)) return false;
  // A form that adds a method, say, makes the function if there is none.
  if (subject.kind.alikeBy === "makers" && run.writes.some((write: Write) => write.subject === subject)) return false;
  return subject.kind.shapes !== undefined || macro !== undefined || time !== "expanding";
}

export const undeclaredDependencies: Rule = (builds) => {
  const { project, sources } = builds;
  const uses = builds.batch().runs.flatMap((run: Run) => {
    const { dependencies } = project.files[run.form.file];
    if (dependencies === undefined) return [];
    const isAtHand = ({ run: { form } }: Write): boolean =>
      form.file === run.form.file || dependencies.includes(project.files[form.file].path);
    return run.consults.filter(isRelied).flatMap((consult: Consult) => {
      const makers = builds.batch().writes.get(consult.subject.key) ?? [];
      const [maker] = makersOf(consult.write);
      return maker === undefined || makers.some((write: Write) => write.run.order <= run.order && isAtHand(write))
        ? []
        : [{ consult, maker }];
    });
  });
  return firstOfEach(uses, ({ consult, maker }) => `${consult.run.form.file} ${maker.run.form.file}`).map(
    ({ consult, maker }): Report => {
      const { run, subject } = consult;
      const needed = sources[maker.run.form.file].name.replace(/^.*\//s, "");
      return {
        code: "undeclared-dependency",
        severity: "warning",
        range: run.form.range,
        message: `This file needs ${describe(subject)} from ${needed} while it is ${isEarly(consult) || run.pass === "compile" ? "compiled" : "loaded"}, but does not declare that it depends on that file.`,
        cure: `Declare the dependency on ${needed}. Without it the order of the two is luck, and a change there does not rebuild this file.`,
        related: [
          remark(siteOf(builds, consult.calls), `${nameOf(subject.name)} is used here.`),
          remark(maker.run.form.range, `${nameOf(subject.name)} is defined here.`),
        ],
      };
    },
  );
};
