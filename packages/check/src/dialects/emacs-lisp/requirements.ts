// Which libraries a form, a file or a build has asked for.

import type { Source } from "@situ-lisp/reader";
import type { Graph } from "../../causes/graph.ts";
import type { FixPlan } from "../../findings/problem.ts";
import { listsHeadedBy } from "../../findings/written.ts";
import { runAlso } from "../../fixes/plans.ts";
import type { Form, Run, Write } from "../../observation/events.ts";
import { nameOf } from "../../observation/trace.ts";
import { textOf } from "../../support.ts";

/** In Emacs these bring others with them. Situ has its own, which require nothing. */
const suppliers: Readonly<Record<string, readonly string[]>> = {
  "cl-lib": ["cl-macs", "cl-seq", "cl-extra", "cl", "ert", "eieio"],
  seq: ["map"],
};

export function requirementsOf(run: Run): string[] {
  return run.events("requirement").map(({ feature }) => feature.name);
}

/** By the name of each library that some runs require, the number of the first that does. */
export function firstRequirements(runs: readonly Run[]): (library: string) => number | undefined {
  const first = new Map(
    runs.toReversed().flatMap((run: Run) => requirementsOf(run).map((name) => [name, run.order] as const)),
  );
  return (library: string): number | undefined => {
    const orders = [library, ...(suppliers[library] ?? [])].flatMap((name: string) => first.get(name) ?? []);
    return orders.length === 0 ? undefined : Math.min(...orders);
  };
}

/** The features that each of the project's files provides. */
export function providedFeatures(graph: Graph): string[][] {
  const providing = graph.source.runs.filter(({ form }: Run) => listsHeadedBy(form, "provide").length > 0);
  const featuresOf = ({ writes }: Run): string[] =>
    writes.flatMap(({ subject }: Write) => (subject.kind === "feature" ? nameOf(subject.name) : []));
  return graph.sources.map((_, file: number) =>
    providing.filter(({ form }: Run) => form.file === file).flatMap(featuresOf),
  );
}

/** For each file, the others that it brings in. `own` is the pass of its own requirements; theirs are those at load time. */
export function reachedFiles(graph: Graph, own: "compile" | "load"): Set<number>[] {
  const features = providedFeatures(graph);
  const directly = (pass: "compile" | "load"): number[][] =>
    features.map((_, file: number) => {
      const runs = (pass === "load" ? graph.load : graph.batch).runs;
      const required = runs.filter((run: Run) => run.pass === pass && run.form.file === file).flatMap(requirementsOf);
      return [...features.keys()].filter((other: number) => features[other].some((each) => required.includes(each)));
    });
  const whenLoaded = directly("load");
  return directly(own).map((direct: number[]): Set<number> => {
    const reached = new Set(direct);
    for (const file of reached) for (const further of whenLoaded[file]) reached.add(further);
    return reached;
  });
}

/** Whether a text names a library as `require`, `load` and `with-eval-after-load` do. */
export function mentionsLibrary({ text }: Source, library: string): boolean {
  return new RegExp(`['"]${library.replace(/\W/g, "\\$&")}[\\s)".]`).test(text);
}

/** Whether a text has code that is run once a library has been loaded. */
export function waitsFor({ text }: Source, library: string): boolean {
  return [`"${library}"`, `'${library}`].some((name: string) => text.includes(`eval-after-load ${name}`));
}

/** A wrapper around nothing but the `require` goes. Any other gets the time that it lacks. */
export function requireAlways(graph: Graph, form: Form): FixPlan | undefined {
  const alone = /^\(eval-when-compile\s+(\(require\s+'[^\s()]+\))\s*\)$/.exec(textOf(form.range))?.[1];
  if (alone === undefined) return runAlso(graph, [form], "load");
  return {
    title: "Require the library at run time too",
    repairs: [{ kind: "replace", range: form.range, text: alone }],
  };
}
