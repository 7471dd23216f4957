// What a rule gives, and the words and places that rules share.
import { type LispSymbol, type Range, Source, showForm } from "@situ-lisp/reader/internal";
import type { BacktraceFrame } from "@situ-lisp/runtime/internal";
import type { Finding, Remark } from "../finding.ts";
import type { Repair } from "../mending/repairs.ts";
import type { Builds } from "../watching/builds.ts";
import { type Event, type Form, type Pass, type Run, type Subject, subjectKey } from "../watching/trace.ts";

export interface Mend {
  readonly title: string;
  readonly repairs: readonly Repair[];
}

/** A finding as a rule makes it. Its places are in the files as they have been mended so far. */
export interface Report extends Omit<Finding, "fix" | "related"> {
  readonly related: readonly (Remark | undefined)[];
  readonly mend?: Mend | undefined;
  /** The program's macro that chose the form's times, and what the form makes. */
  readonly kinship?: { readonly macro: string; readonly thing: string } | undefined;
  /** What a build lacked and why, and whether a form needed it to run rather than to be read or expanded. */
  readonly lack?: { readonly thing: string; readonly reason: string; readonly isForRunning: boolean } | undefined;
  /** The forms whose failures or differences this accounts for. */
  readonly explains?: readonly Form[];
  /** A risk that can make builds differ in ways that cannot be traced. If they do, it is taken for an error. */
  readonly isSuspect?: boolean;
}

export type Rule = (builds: Builds) => Report[];

/** Each completes "This fails ...". */
export const passPhrases: Readonly<Record<Pass, string>> = {
  source: "when the source is loaded",
  compile: "when the file is compiled",
  reload: "when the compiled file is loaded into the image that compiled it",
  load: "when the compiled file is loaded into a fresh image",
  incremental: "in an incremental build, which only loads the files before it",
};

export function nameOf(name: LispSymbol | string): string {
  return typeof name === "string" ? name : showForm(name);
}

/** Such as "the function FOO". */
export function describe({ kind, name }: Subject): string {
  return `${kind.noun} ${nameOf(name)}`;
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
function rangeAt(builds: Builds, source: Source, start: number): Range {
  const holdsIt = ({ form: { range } }: Run): boolean =>
    range.source.name === source.name && range.start <= start && start < range.end;
  const ranges = builds.source().runs.find(holdsIt)?.form.read?.ranges;
  const known = [...(ranges?.elements.values() ?? [])].find((range: Range) => range.start === start);
  return { source, start, end: known?.end ?? start + 1 };
}

/** The innermost of some calls that is in the project's own files. */
export function siteOf(
  builds: Builds,
  calls: readonly Pick<BacktraceFrame, "source" | "position">[],
): Range | undefined {
  for (const { source, position } of calls) {
    const name = source instanceof Source ? source.name : source;
    const own = builds.sources.find((each: Source) => each.name === name);
    if (own !== undefined && position !== undefined) return rangeAt(builds, own, own.offsetAt(position));
  }
  return undefined;
}

/** The form that defined the macro, of any kind, in which something happened. */
export function macroDefinition(builds: Builds, { macro, run }: Pick<Event, "macro" | "run">): Remark | undefined {
  if (macro === undefined) return undefined;
  const definitions = Object.keys(builds.dialect.kinds)
    .filter((kindName: string) => kindName.endsWith("macro"))
    .flatMap((kindName: string) => run.trace.lastWrite(subjectKey(kindName, macro), run.order + 1) ?? []);
  return remark(definitions[0]?.run.form.range, `The macro ${nameOf(macro)} is defined here.`);
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return [...groups.values()];
}

export function firstOfEach<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return groupBy(items, keyOf).map(([first]) => first);
}
