// What one way of loading makes and the other does not, where no form has needed it yet: a function of the project
// will when it is called, or a user of the project, since the name is public.

import type { Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { libraryFunctions, type Reference, referencesWithStandardNames, type Use } from "../../causes/references.ts";
import { explainLack, type Lack, writesOnlyIn } from "../../causes/search.ts";
import type { Run, Subject, Trace, Write } from "../../observation/events.ts";
import { fullName, makersOf, nameOf } from "../../observation/trace.ts";
import { lackProblem } from "../lacks.ts";
import { macroDefinition, type Problem, type Rule, remark, siteOf } from "../problem.ts";
import { listsHeadedBy } from "../written.ts";

/** How many calls deep a library is searched for a use of its own variable. */
const deepestCall = 3;

function isUseOf({ use }: Reference, { kind, traits }: Subject): boolean {
  return use === kind || (use === "quotation" && traits.isLookedUp === true);
}

/** The code that looks a property up by its quoted indicator. */
function usesOfProperty(graph: Graph, indicator: Value): Use[] {
  const isQuoted = ({ use, name }: Reference): boolean =>
    use === "quotation" && indicator instanceof LispSymbol && fullName(name) === fullName(indicator);
  return graph.runs("compile").flatMap((run: Run): Use[] => {
    const references = referencesWithStandardNames(run);
    const looksUp = references.some(({ name }: Reference) => graph.dialect.lookups.includes(name));
    return looksUp ? references.filter(isQuoted).map((each: Reference) => ({ ...each, run })) : [];
  });
}

/** The project's calls of those functions of a library that come to read one of its variables. */
function usesThroughLibrary(graph: Graph, { name, kind }: Subject): Use[] {
  if (kind !== "value") return [];
  const functions = libraryFunctions(graph.load);
  const reached = new Set([fullName(name)]);
  for (let depth = 0; depth < deepestCall; depth++) {
    const readers = [...functions].filter(([, references]) =>
      references.some((each: Reference) => each.use !== "quotation" && reached.has(fullName(each.name))),
    );
    for (const [reader] of readers) reached.add(reader);
  }
  return graph
    .uses()
    .filter((each: Use) => each.use === "function" && each.isInFunction && reached.has(fullName(each.name)));
}

function usesOfWritten(graph: Graph, write: Write): readonly Use[] {
  const { subject } = write;
  if (subject.kind === "closure") {
    const sharers = makersOf(write)[0].run.writes.filter((each: Write) => each.subject.kind === "function");
    return sharers.flatMap((each: Write) => usesOfWritten(graph, each));
  }
  if (subject.property !== undefined) return usesOfProperty(graph, subject.property.indicator);
  const direct = graph.usesOf(subject.name).filter((use: Use) => isUseOf(use, subject));
  return direct.length > 0 || graph.definitionOf("variable", subject.name)
    ? direct
    : usesThroughLibrary(graph, subject);
}

/** Whether the function that made a write looks before it stores, and runs at run time too: it would fill the gap. */
function fillsCache(graph: Graph, { calls }: Write): boolean {
  const { name } = calls[0] ?? {};
  if (!(name instanceof LispSymbol)) return false;
  const definition = graph.definitionOf("function", name);
  const compiled = definition && graph.run("compile", definition.run.form);
  const references = compiled
    ? referencesWithStandardNames(compiled)
    : libraryFunctions(graph.load).get(fullName(name));
  const looksFirst =
    references?.some((each: Reference) => graph.dialect.lookups.includes(each.name)) ||
    (definition !== undefined && listsHeadedBy(definition.run.form, "OR", "UNLESS", "or", "unless").length > 0);
  const runsLater = compiled === undefined || graph.usesOf(name).some(({ isForCompilerToo }: Use) => !isForCompilerToo);
  return looksFirst === true && runsLater;
}

/** A macro may keep a counter or a cache, which nothing misses in another image. */
function isBookkeeping(graph: Graph, write: Write): boolean {
  return (write.stored === "number" && write.subject.kind === "value") || fillsCache(graph, write);
}

/** Whether a use is in a macro, or in a private function that only macros come to call. */
function servesMacros(graph: Graph, { isForCompilerToo, isInFunction, run }: Use, seen: Set<Run>): boolean {
  if (isForCompilerToo || seen.has(run)) return true;
  seen.add(run);
  const source = graph.run("source", run.form);
  if (!isInFunction || source === undefined || definesPublicName(graph, source)) return false;
  const callers = source.writes.flatMap(({ subject }: Write) =>
    subject.kind === "function" ? graph.usesOf(subject.name) : [],
  );
  const others = callers.filter((each: Use) => each.run !== run);
  return others.length > 0 && others.every((each: Use) => servesMacros(graph, each, seen));
}

function definesPublicName(graph: Graph, { writes }: Run): boolean {
  return writes.some(({ subject: { name } }: Write) => name instanceof LispSymbol && graph.dialect.isPublic(name));
}

/** Whether a lack matters with no use in sight: others are meant to use the thing. */
function isMissedByOthers(graph: Graph, { subject }: Write, { reason, writes }: Lack): boolean {
  const { name, traits, kind } = subject;
  const isOfOwnMacro = reason === "side-effect" && writes.every((write: Write) => macroDefinition(write) !== undefined);
  if (traits.isForOthers) return isOfOwnMacro;
  if (name instanceof LispSymbol) return graph.dialect.isPublic(name);
  return kind === "export" && !graph.dialect.isBundledPackage?.(name.replace(/:.*/s, ""));
}

function latentProblem(graph: Graph, last: Write, lacking: Trace, pass: "source" | "load"): Problem[] {
  const { subject } = last;
  const theirs = lacking.lastWrite(subject.key);
  const isAbsent = theirs?.state === undefined;
  if (last.state === undefined || (last.state === theirs?.state && subject.traits.alikeBy !== "makers")) return [];
  // Each build has had it from the same library, through different forms.
  if (!isAbsent && [last, theirs].every(({ run }: Write) => run.events("requirement").length > 0)) return [];
  const lack = explainLack(graph, writesOnlyIn(last, theirs), { pass, form: last.run.form });
  if (lack === undefined) return [];
  if (lack.reason === "side-effect" && lack.writes.every((write: Write) => isBookkeeping(graph, write))) return [];
  const uses = usesOfWritten(graph, last).filter(
    ({ run: { form }, name }: Use) =>
      !lack.writes.some((write) => write.run.form.key === form.key) && !graph.dialect.guards?.(form.read?.ranges, name),
  );
  const atRunTime = uses.find((each: Use) => !servesMacros(graph, each, new Set()));
  const use = atRunTime ?? uses.find(({ run }: Use) => isAbsent && definesPublicName(graph, run) && !subject.property);
  // What a library defined before the project was loaded is in every image.
  const isNew =
    isAbsent &&
    !last.inPlace &&
    !last.run.consults.some((each) => each.subject === subject && each.state && !each.write);
  if (use === undefined && !(isNew && isMissedByOthers(graph, last, lack))) return [];
  const related = use && remark(siteOf(graph, [use]) ?? use.run.form.range, `This code uses ${nameOf(subject.name)}.`);
  const willFail = isNew && atRunTime?.use === subject.kind && fullName(atRunTime.name) === fullName(subject.name);
  return [
    { ...lackProblem(graph, lack, { pass, related: [related] }, willFail ? "error" : "warning"), isSuspect: true },
  ];
}

export const latentLacks: Rule = (graph) => {
  if (!graph.isComplete()) return [];
  const compare = (having: Trace, lacking: Trace, pass: "source" | "load"): Problem[] =>
    [...having.writes.values()].flatMap((writes: readonly Write[]) =>
      latentProblem(graph, writes[writes.length - 1], lacking, pass),
    );
  return [...compare(graph.source, graph.load, "load"), ...compare(graph.load, graph.source, "source")];
};
