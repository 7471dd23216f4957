import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { type Reference, referencesWithStandardNames } from "../../causes/references.ts";
import { extentOf } from "../../fixes/plans.ts";
import type { Consult, Leak, Run, Trace, Write } from "../../observation/events.ts";
import { isEarly, makersOf, nameOf, subjectKey } from "../../observation/trace.ts";
import { fileNameOf, firstOfEach } from "../../support.ts";
import { currentFileProblem, meansOf } from "../lacks.ts";
import {
  describe,
  type FixPlan,
  labelOf,
  macroDefinition,
  type Problem,
  passPhrases,
  type Rule,
  remark,
  siteOf,
} from "../problem.ts";

/** Later files may count on the setting, so only the last file is fixed. */
function confinement(graph: Graph, { setting, initial, file }: Leak, { run }: Write): FixPlan | undefined {
  const form = graph.dialect.repairs.confine(setting, initial);
  if (form === undefined || file < graph.sources.length - 1) return undefined;
  const { source } = run.form.range;
  const at = form.where === "before" ? extentOf(run.form).start : source.text.length;
  const text =
    form.where === "before" ? `${form.text}\n\n` : `${source.text.endsWith("\n") ? "" : "\n"}\n${form.text}\n`;
  return {
    title: "Keep the setting within the file",
    repairs: [{ kind: "replace", range: { source, start: at, end: at }, text }],
  };
}

function leaked(graph: Graph, trace: Trace, leak: Leak): Problem[] {
  const { setting, pass, file } = leak;
  const leaksIn = (other: Trace): boolean =>
    other.leaks.some((each: Leak) => each.setting === setting && each.file === file);
  const isEverywhere = leaksIn(graph.source) && leaksIn(graph.load);
  // A program may well set up the printer for good, in its last file. What changes how files are read is never safe.
  if (isEverywhere && file === graph.sources.length - 1 && graph.dialect.settings.get(setting) !== "reading") return [];
  const writes = trace.writes
    .get(subjectKey("value", setting))
    ?.filter(({ run }: Write) => run.pass === pass && run.form.file === file);
  const write = writes?.find(({ inPlace }: Write) => inPlace) ?? writes?.at(-1);
  if (write === undefined || graph.unknowns.isUnchecked(write.run.form)) return [];
  const doer = write.macro === undefined ? labelOf(write.run.form) : `The macro ${nameOf(write.macro)}`;
  return [
    {
      code: "leaked-setting",
      severity: "warning",
      symbol: nameOf(setting),
      isSuspect: !isEverywhere,
      spoilsRepair: true,
      range: write.run.form.range,
      message: `${doer} changes ${write.inPlace ? "the caller's " : ""}${nameOf(setting)}${meansOf(graph, write)}, and the change outlasts the file${isEverywhere ? "" : ` ${passPhrases[pass]}, though not in every build`}.`,
      cure: write.inPlace
        ? `Set ${nameOf(setting)} to a copy first, and change that.`
        : "Put the old value back at the end of the file.",
      related: [macroDefinition(write)],
      fix: confinement(graph, leak, write),
    },
  ];
}

export const leakedSettings: Rule = (graph) => {
  const leaks = [graph.batch, graph.source].flatMap((trace: Trace) =>
    trace.leaks.map((leak: Leak) => ({ trace, leak })),
  );
  return firstOfEach(leaks, ({ leak }) => `${leak.file} ${leak.setting.name}`).flatMap(({ trace, leak }) =>
    leaked(graph, trace, leak),
  );
};

/** Code that runs only at load time, and asks only which file is being compiled. */
export const compiledFileAskedTooLate: Rule = (graph) => {
  const { load, compile } = graph.dialect.fileVariables;
  return graph.runs("load").flatMap((run: Run): Problem[] => {
    const asking = (names: readonly LispSymbol[]): Consult | undefined =>
      run.consults.find(({ subject }: Consult) => names.some((name) => name === subject.name));
    const consult = asking(compile);
    const compilerAskedToo = graph
      .run("compile", run.form)
      ?.consults.some(({ subject }: Consult) => subject.key === consult?.subject.key);
    return consult === undefined || asking(load) || compilerAskedToo
      ? []
      : [{ ...currentFileProblem(graph, consult, [], "warning"), explains: [run.form] }];
  });
};

/** A private function that asks which file is being loaded, and that nothing calls while one is. */
export const loadedFileAskedTooLate: Rule = (graph) => {
  const { fileVariables, isPublic } = graph.dialect;
  const { runs } = graph.source;
  const asks = (names: readonly LispSymbol[], { use, name, isInFunction, isForCompilerToo }: Reference): boolean =>
    use === "value" && isInFunction && !isForCompilerToo && names.includes(name);
  return graph.runs("compile").flatMap((run: Run): Problem[] => {
    const references = referencesWithStandardNames(run);
    const use = references.find((each: Reference) => asks(fileVariables.load, each));
    if (use === undefined || references.some((each: Reference) => asks(fileVariables.compile, each))) return [];
    const own = graph.run("source", run.form);
    const made = own?.writes.filter(({ subject }: Write) => subject.kind === "function") ?? [];
    const isCalled = ({ subject }: Write): boolean =>
      (subject.name instanceof LispSymbol && isPublic(subject.name)) ||
      runs.some((other: Run) => other !== own && other.consults.some((each: Consult) => each.subject === subject));
    if (made.length === 0 || made.some(isCalled)) return [];
    const name = nameOf(use.name);
    return [
      {
        code: "depends-on-current-file",
        severity: "warning",
        range: siteOf(graph, [use]) ?? run.form.range,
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
  if (subject.traits.alikeBy === "makers" && run.writes.some((write: Write) => write.subject === subject)) return false;
  return subject.traits.shapes !== undefined || macro !== undefined || time !== "expanding";
}

export const undeclaredDependencies: Rule = (graph) => {
  const { project, sources } = graph;
  const uses = graph.batch.runs.flatMap((run: Run) => {
    const { dependencies } = project.files[run.form.file];
    if (dependencies === undefined || graph.unknowns.isUnchecked(run.form)) return [];
    const isAtHand = ({ run: { form } }: Write): boolean =>
      form.file === run.form.file || dependencies.includes(project.files[form.file].path);
    return run.consults.filter(isRelied).flatMap((consult: Consult) => {
      const makers = graph.batch.writes.get(consult.subject.key) ?? [];
      const [maker] = makersOf(consult.write);
      return maker === undefined || makers.some((write: Write) => write.run.order <= run.order && isAtHand(write))
        ? []
        : [{ consult, maker }];
    });
  });
  return firstOfEach(uses, ({ consult, maker }) => `${consult.run.form.file} ${maker.run.form.file}`).map(
    ({ consult, maker }): Problem => {
      const { run, subject } = consult;
      const [own, other] = [run, maker.run].map(({ form }: Run) => sources[form.file].name);
      const needed = fileNameOf(own) === fileNameOf(other) ? other.split("/").slice(-2).join("/") : fileNameOf(other);
      return {
        code: "undeclared-dependency",
        symbol: needed,
        severity: "warning",
        range: run.form.range,
        message: `This file needs ${describe(subject)} from ${needed} while it is ${isEarly(consult) || run.pass === "compile" ? "compiled" : "loaded"}, but does not declare that it depends on that file.`,
        cure: `Declare the dependency on ${needed}. Without it the order of the two is luck, and a change there does not rebuild this file.`,
        related: [
          remark(siteOf(graph, consult.calls), `${nameOf(subject.name)} is used here.`),
          remark(maker.run.form.range, `${nameOf(subject.name)} is defined here.`),
        ],
      };
    },
  );
};
