import { type Range, Source } from "@situ-lisp/reader";
import { decodeSource } from "@situ-lisp/reader/internal";
import type { BacktraceFrame } from "@situ-lisp/runtime/internal";
import type { Graph } from "../causes/graph.ts";
import type { LackReason } from "../causes/search.ts";
import type { Repair } from "../fixes/repairs.ts";
import type { EventContext, Form, Kind, Pass, Run, Subject } from "../observation/events.ts";
import { nameOf, subjectKey } from "../observation/trace.ts";
import { firstResult, relativePath, resolvePath } from "../support.ts";
import type { LocatedFinding, Remark } from "./finding.ts";

export interface FixPlan {
  readonly title: string;
  readonly repairs: readonly Repair[];
}

/** A finding as a rule makes it. Its places are in the files as they have been fixed so far. */
export interface Problem extends Pick<LocatedFinding, "code" | "severity" | "range" | "message" | "cure"> {
  /** The name that it is about. */
  readonly symbol?: string | undefined;
  readonly related: readonly (Remark | undefined)[];
  readonly fix?: FixPlan | undefined;
  /** The program's macro that chose the form's times, and what the form makes. */
  readonly definer?: { readonly macro: string; readonly thing: string } | undefined;
  /** What a build lacked and why, and whether a form needed it to run rather than to be read or expanded. */
  readonly lack?: { readonly thing: string; readonly reason: LackReason; readonly isForRunning: boolean } | undefined;
  /** The forms whose failures or differences this accounts for. */
  readonly explains?: readonly Form[];
  /** A risk that can make builds differ in ways that cannot be traced. If they do, it is taken for an error. */
  readonly isSuspect?: boolean;
  /** A repair of what it relates to may be all that brought the build this far. It is then part of that finding. */
  readonly mayFollowFromRepair?: boolean;
  /** A repair of the same form that leads to this risk is no cure. */
  readonly spoilsRepair?: boolean;
}

export type Rule = (graph: Graph) => Problem[];

/** Each completes "This fails ...". */
export const passPhrases: Readonly<Record<Pass, string>> = {
  source: "when the source is loaded",
  compile: "when the file is compiled",
  reload: "when the compiled file is loaded into the image that compiled it",
  load: "when the compiled file is loaded into a fresh image",
  incremental: "in an incremental build, which only loads the files before it",
};

/** Such as "the function FOO". */
export function describe({ traits, name }: Subject): string {
  return `${traits.noun} ${nameOf(name)}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function labelOf({ read }: Form): string {
  return read?.label ?? "this form";
}

export function remark(range: Range | undefined, message: string): Remark | undefined {
  return range && { range, message };
}

/** The text of the form that starts at an offset, as far as it is known, and else one character. */
function rangeAt(graph: Graph, source: Source, start: number): Range {
  const holdsIt = ({ form: { range } }: Run): boolean =>
    range.source.name === source.name && range.start <= start && start < range.end;
  const ranges = graph.runs("source").find(holdsIt)?.form.read?.ranges;
  const known = [...(ranges?.elements.values() ?? [])].find((range: Range) => range.start === start);
  return { source, start, end: known?.end ?? start + 1 };
}

/** The innermost of some calls that is in the project's own files. */
export function siteOf(graph: Graph, calls: readonly Pick<BacktraceFrame, "source" | "position">[]): Range | undefined {
  for (const { source, position } of calls) {
    const name = source instanceof Source ? source.name : source;
    const own = graph.sources.find((each: Source) => each.name === name);
    if (own !== undefined && position !== undefined) return rangeAt(graph, own, own.offsetAt(position));
  }
  return undefined;
}

/** The form that defined the macro, of any kind, in which something happened. */
export function macroDefinition({ macro, run }: Pick<EventContext, "macro" | "run">): Remark | undefined {
  if (macro === undefined) return undefined;
  const definitions = (["macro", "compiler macro"] as const).flatMap(
    (kind: Kind) => run.trace.lastWrite(subjectKey(kind, macro), run.order + 1) ?? [],
  );
  return remark(definitions[0]?.run.form.range, `The macro ${nameOf(macro)} is defined here.`);
}

/** Like `siteOf`, but in the source of a library. */
export function siteInLibrary({ project: { fileSystem } }: Graph, calls: readonly BacktraceFrame[]): Range | undefined {
  return firstResult(calls, ({ source, position }: BacktraceFrame): Range | undefined => {
    const name = source instanceof Source ? source.name : source;
    const path = resolvePath(fileSystem.currentDirectory(), name ?? "");
    if (name === undefined || position === undefined || fileSystem.status(path)?.kind !== "file") return undefined;
    const text = decodeSource(relativePath(fileSystem.currentDirectory(), path), fileSystem.readFile(path)).source;
    return { source: text, start: text.offsetAt(position), end: text.offsetAt(position) + 1 };
  });
}

/** The first line of what a run failed with. */
export function failureText({ failure }: Run): string {
  return failure?.message.trim().split("\n")[0] ?? "";
}
