// Mistakes that an image which has seen older versions of the code forgives, in either dialect.

import type { Step } from "@situ-lisp/expander";
import type { LispSymbol } from "@situ-lisp/reader";
import { Cons, parseFunctionName } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import type { Consult, NameWarning, Run } from "../../observation/events.ts";
import { fullName, nameOf } from "../../observation/trace.ts";
import { groupBy } from "../../support.ts";
import { codes } from "../codes.ts";
import { type Problem, type Rule, remark } from "../problem.ts";

interface Definition {
  readonly run: Run;
  readonly definer: LispSymbol;
  readonly name: LispSymbol;
}

function definitionsIn({ dialect }: Graph, run: Run): Definition[] {
  return run.steps.flatMap(({ form, mode }: Step): Definition[] => {
    const definer = form instanceof Cons ? dialect.functionDefiners.find((each) => each === form.car) : undefined;
    const name = form instanceof Cons && form.cdr instanceof Cons ? parseFunctionName(form.cdr.car) : undefined;
    const isLoaded = mode === "not-compile-time" || mode === "compile-time-too";
    // A macro that defines the same helper at each use means to.
    const isWritten = form instanceof Cons && run.form.read?.ranges.lists.has(form);
    return definer && name && isLoaded && isWritten ? [{ run, definer, name }] : [];
  });
}

/** A first version that is used before the second replaces it is a step in bootstrapping. */
function isUsedBetween(graph: Graph, first: Definition, second: Definition): boolean {
  const [from, to] = [first, second].map(({ run }: Definition) => graph.run("source", run.form)?.order ?? 0);
  const isUse = ({ subject: { name, kind }, write }: Consult): boolean =>
    write?.run.order === from && (kind === "function" || kind === "macro") && fullName(name) === fullName(first.name);
  return graph.source.runs.slice(from + 1, to).some(({ consults }: Run) => consults.some(isUse));
}

export const definedTwice: Rule = (graph) => {
  const definitions = graph.runs("compile").flatMap((run: Run) => definitionsIn(graph, run));
  // Files that are loaded by name may be alternatives, of which only one ever is.
  const keyOf = ({ name, run }: Definition): string =>
    `${fullName(name)} ${graph.dialect.findsFilesByName ? run.form.file : ""}`;
  return groupBy(definitions, keyOf).flatMap(([first, second]): Problem[] => {
    if (second === undefined || isUsedBetween(graph, first, second)) return [];
    const isInOneFile = first.run.form.file === second.run.form.file;
    const areFunctions = graph.definitionOf("macro", first.name) === undefined;
    return [
      {
        code: "defined-twice",
        severity: isInOneFile && areFunctions ? graph.failsOnSbcl : "warning",
        symbol: nameOf(first.name),
        range: second.run.form.range,
        message: `${nameOf(first.name)} is defined a second time here, so which definition holds depends on what was loaded last.`,
        cure: codes["defined-twice"].help,
        related: [remark(first.run.form.range, "This is the first definition.")],
      },
    ];
  });
};

/** The compiler's warnings of one kind about names, but for those in code that may not be code at all. */
export function nameWarnings(graph: Graph, code: string): NameWarning[] {
  return graph
    .runs("compile")
    .flatMap((run: Run) => run.events("name-warning"))
    .filter((each: NameWarning) => each.code === code && !graph.unknowns.isInUnknownCall(each.run.form, each.range));
}

/** A wrong call of a function of the library is a full warning of the compiler's, and is reported as that. */
export const wrongArgumentCounts: Rule = (graph) =>
  nameWarnings(graph, "wrong-argument-count").flatMap(({ run, name, message, range }: NameWarning): Problem[] => {
    const definition = graph.definitionOf("function", name)?.run.form;
    if (run.failure !== undefined || (definition === undefined && graph.dialect.toleratesWarnings)) return [];
    // SBCL fails the file if it has compiled the function earlier in it.
    const isKnown = definition?.file === run.form.file && definition.after < run.form.after;
    return [
      {
        code: "wrong-argument-count",
        severity: isKnown ? graph.failsOnSbcl : "warning",
        symbol: nameOf(name),
        range,
        message,
        cure: codes["wrong-argument-count"].help,
        related: [remark(definition?.range, `${nameOf(name)} is defined here.`)],
      },
    ];
  });
