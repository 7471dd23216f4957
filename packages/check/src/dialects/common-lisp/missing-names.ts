import { type LispSymbol, type Package, symbol } from "@situ-lisp/reader";
import { setterSymbol } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { referencesWithStandardNames, type Use } from "../../causes/references.ts";
import { codes } from "../../findings/codes.ts";
import { failureText, type Problem, type Rule, remark } from "../../findings/problem.ts";
import { nameWarnings } from "../../findings/rules/long-lived-image.ts";
import { missedBy } from "../../findings/rules/too-late.ts";
import { occurrenceOf } from "../../findings/written.ts";
import { addSystemDependency, writtenSystem } from "../../fixes/components.ts";
import { insertBefore } from "../../fixes/plans.ts";
import type { Consult, NameWarning, Run, Subject, Write } from "../../observation/events.ts";
import { bareName, fullName, nameOf } from "../../observation/trace.ts";
import { firstOfEach, indexBy } from "../../support.ts";

function undefinedCalls(graph: Graph): NameWarning[] {
  const isKnown = ({ name }: NameWarning): boolean =>
    graph.definitionOf("function", name) !== undefined || graph.unknowns.reasonForName(name) !== undefined;
  // A call that a library's macro wrote, of a function of its own, is that library's affair.
  const isOwn = ({ name, run }: NameWarning): boolean =>
    graph.definitionOf("package", name.home?.name ?? "") !== undefined ||
    occurrenceOf(run.form, name.setterOf ?? name) !== undefined ||
    name.home?.name === "COMMON-LISP-USER";
  return nameWarnings(graph, "undefined-function").filter((each: NameWarning) => isOwn(each) && !isKnown(each));
}

/** Whether the project asks if a function is there, or quotes its name as code that defines it at run time does. */
function isOptional(graph: Graph, name: LispSymbol): boolean {
  const askers = [symbol("fboundp"), ...["fdefinition", "symbol-function"].map((each) => setterSymbol(symbol(each)))];
  const asks = (run: Run): boolean => referencesWithStandardNames(run).some((each) => askers.includes(each.name));
  return graph.usesOf(name).some(({ use, run }: Use) => use === "quotation" && asks(run));
}

export const undefinedFunctions: Rule = (graph) => {
  const missed = new Set(graph.source.runs.flatMap(missedBy).map(({ subject }: Consult) => fullName(subject.name)));
  return undefinedCalls(graph)
    .filter(({ name }: NameWarning) => !missed.has(fullName(name)) && !isOptional(graph, name))
    .map(
      ({ name, range }: NameWarning): Problem => ({
        code: "undefined-function",
        severity: "warning",
        symbol: nameOf(name),
        range,
        message: `The function ${nameOf(name)} is used here, but no file defines it.`,
        cure: codes["undefined-function"].help,
        related: [],
      }),
    );
};

function homeOf({ name }: Subject): Package | undefined {
  return typeof name === "string" ? undefined : (name.setterOf ?? name).home;
}

/** A definition of one file, and a use of the same name in another package, where it has none. */
interface Mismatch {
  readonly definition: Write;
  readonly user: Run;
  readonly used: LispSymbol;
}

function mismatches(graph: Graph): Mismatch[] {
  const definitions = indexBy(
    graph
      .runs("source")
      .flatMap(({ writes }: Run) => writes.filter(({ subject }: Write) => homeOf(subject) !== undefined)),
    ({ subject }: Write) => bareName(subject.name),
  );
  const wanted = [
    ...undefinedCalls(graph).map(({ run, name }: NameWarning) => ({ user: run, used: name })),
    ...graph
      .runs("compile")
      .flatMap(missedBy)
      .flatMap(({ run, subject: { name } }: Consult) =>
        typeof name === "string" ||
        definitions.get(bareName(name))?.some(({ subject }) => fullName(subject.name) === fullName(name))
          ? []
          : [{ user: run, used: name }],
      ),
  ];
  return wanted.flatMap(({ user, used }) =>
    (definitions.get(bareName(used)) ?? [])
      .filter(
        ({ run, subject }: Write) => run.form.file !== user.form.file && homeOf(subject)?.name !== used.home?.name,
      )
      .map((definition: Write) => ({ definition, user, used })),
  );
}

/** A file without `in-package` that shares a name with another file, so that the two mean different symbols. */
export const missingInPackages: Rule = (graph) => {
  const isBare = (file: number, home: Package | undefined): boolean =>
    home?.name === "COMMON-LISP-USER" && !/\((\S+:)?in-package\s/i.test(graph.sources[file].text);
  const found = mismatches(graph).flatMap((mismatch: Mismatch) => {
    const { definition, user, used } = mismatch;
    const [defining, using] = [homeOf(definition.subject), (used.setterOf ?? used).home];
    if (isBare(definition.run.form.file, defining))
      return [{ ...mismatch, file: definition.run.form.file, home: using }];
    return isBare(user.form.file, using) ? [{ ...mismatch, file: user.form.file, home: defining }] : [];
  });
  return firstOfEach(found, ({ file }) => `${file}`).flatMap(({ definition, user, used, file, home }): Problem[] => {
    const runs = graph.runs("source").filter(({ form }: Run) => form.file === file);
    if (home === undefined || runs.some(({ writes }: Run) => writes.some(({ subject }) => subject.kind === "package")))
      return [];
    const inPackage = `(in-package #:${home.name.toLowerCase()})`;
    const isDefinedHere = definition.run.form.file === file;
    const isMadeEarlier = (graph.definitionOf("package", home.name)?.run.form.file ?? -1) < file;
    return [
      {
        code: "missing-in-package",
        severity: (graph.run("load", user.form)?.failure ?? user.failure) ? "error" : "warning",
        symbol: bareName(used),
        range: (isDefinedHere ? definition.run : user).form.range,
        message: `This file has no IN-PACKAGE, so its ${bareName(used)} is a symbol of COMMON-LISP-USER, and not that of ${home.name}.`,
        cure: `Start the file with ${inPackage}.`,
        related: [
          isDefinedHere
            ? remark(user.form.range, `This uses ${home.name}::${bareName(used)}, which has no definition.`)
            : remark(definition.run.form.range, `${home.name}::${bareName(used)} is defined here.`),
        ],
        fix: isMadeEarlier ? insertBefore(runs[0].form, `${inPackage}\n`) : undefined,
        explains: [user.form],
      },
    ];
  });
};

/** A package that no file makes, and that an installed system does. */
export const missingDependencies: Rule = (graph) => {
  const missed = graph
    .runs("source")
    .flatMap(missedBy)
    .filter(({ subject: { kind, name } }: Consult) => kind === "package" && !graph.definitionOf(kind, name));
  return firstOfEach(missed, ({ subject }: Consult) => subject.key).flatMap(({ subject, run }: Consult): Problem[] => {
    const provider = graph.project.system?.providerOf(bareName(subject.name));
    const system = writtenSystem(graph, run.form.file);
    if (provider === undefined || system === undefined) return [];
    const users = missed.filter((each: Consult) => each.subject === subject).map((each: Consult) => each.run.form);
    return [
      {
        code: "missing-dependency",
        severity: "error",
        symbol: provider,
        range: system.range,
        message: `This system uses the package ${nameOf(subject.name)}, but does not depend on the system "${provider}", which makes it.`,
        cure: `Add "${provider}" to :depends-on.`,
        related: [remark(run.failure?.range ?? run.form.range, `This fails in a fresh image: ${failureText(run)}`)],
        fix: addSystemDependency(system, provider),
        explains: users,
      },
    ];
  });
};
