// The repairs that rules share.

import type { Step } from "@situ-lisp/expander";
import type { Range } from "@situ-lisp/reader";
import type { Graph } from "../causes/graph.ts";
import { type Reference, referencesOf } from "../causes/references.ts";
import { type FixPlan, siteOf } from "../findings/problem.ts";
import type { Consult, Form, Run, Write } from "../observation/events.ts";
import { subjectKey } from "../observation/trace.ts";
import { firstOfEach } from "../support.ts";
import { firstText, withItsLines } from "./layout.ts";
import type { Repair } from "./repairs.ts";

/** The forms in a top-level form's own text that choose times for their bodies, and leave one out. */
function widenings(graph: Graph, form: Form, lacks: "compile" | "load" | "execute"): Repair[] {
  return (graph.run("compile", form)?.steps ?? []).flatMap(({ rule, origin: { range } }: Step): Repair[] => {
    if (rule.kind !== "eval-when" || rule.situations[lacks] || range === undefined) return [];
    const edit = graph.dialect.repairs.widen(range.source.text.slice(range.start, range.end));
    if (edit === undefined) return [];
    return [
      {
        kind: "replace",
        text: edit.text,
        range: { ...range, start: range.start + edit.start, end: range.start + edit.end },
      },
    ];
  });
}

/** Forms in one wrapper are read together, so it must end before the first that this form's effects help to read. */
function joinLimit(graph: Graph, form: Form): number {
  const { range, after } = form;
  const own = graph.run("source", form);
  // A reader conditional before the form would come to guard the others too.
  if (own === undefined || firstText(range.source.text, after) !== range.start) return range.end;
  const written = new Set(own.writes.map(({ subject }: Write) => subject));
  const isAffected = ({ order, form: { file }, consults }: Run): boolean =>
    order > own.order &&
    file === form.file &&
    consults.some(({ time, subject }: Consult) => time === "reading" && written.has(subject));
  return graph.runs("source").find(isAffected)?.form.after ?? range.source.text.length;
}

/** Where a top-level form is a body of others, as a `progn` is: the one of those in which a write happened. */
function subformOf(graph: Graph, { run, calls }: Write): Range | undefined {
  // A write inside a named function says nothing of which form called that.
  const site =
    siteOf(
      graph,
      calls.filter(({ name }) => name === undefined),
    )?.start ?? -1;
  const holdsSite = ({ origin: { range } }: Step): boolean =>
    range !== undefined && range.start <= site && site < range.end;
  const step = graph.run("compile", run.form)?.steps.find((each: Step) => holdsSite(each) && each.rule.kind !== "body");
  return step === undefined || step.depth === 0 ? undefined : step.origin.range;
}

/** Makes forms run at a time that they miss. Nothing if one of them has its times from a macro. `writes` are what they are wanted for. */
export function runAlso(
  graph: Graph,
  forms: readonly Form[],
  lacks: "compile" | "load" | "execute",
  writes: readonly Write[] = [],
): FixPlan | undefined {
  const repairs = firstOfEach(forms, ({ key }: Form) => key).map((form: Form): Repair[] => {
    const widened = widenings(graph, form, lacks);
    if (lacks !== "compile" || widened.length > 0) return widened;
    const parts = writes.filter(({ run }: Write) => run.form === form).map((write: Write) => subformOf(graph, write));
    if (parts.length > 0 && parts.every((part) => part !== undefined))
      return parts.map((range: Range) => ({ kind: "wrap", range, joinsUntil: form.range.end }));
    return [{ kind: "wrap", range: form.range, joinsUntil: joinLimit(graph, form) }];
  });
  if (repairs.some((each: Repair[]) => each.length === 0)) return undefined;
  const wraps = repairs.flat().some(({ kind }: Repair) => kind === "wrap");
  return {
    title: wraps ? `Wrap in ${graph.dialect.repairs.wrapperName}` : "Name all three times",
    repairs: repairs.flat(),
  };
}

/** A form with its comments, and with whatever guards it. */
export function extentOf({ range, after }: Form): Range {
  const extent = withItsLines({ ...range, start: Math.min(range.start, firstText(range.source.text, after)) });
  return { ...extent, start: Math.max(extent.start, after) };
}

/** The writes behind what a form uses, and behind the functions and variables that its code names. */
function suppliesOf(graph: Graph, run: Run): Write[] {
  const compiled = graph.run("compile", run.form);
  // A macro's expander runs where the macro is used, and so needs what it names by then.
  const named = (compiled === undefined ? [] : referencesOf(compiled)).flatMap(
    ({ use, name }: Reference) =>
      (use === "function" || use === "value" ? run.trace.lastWrite(subjectKey(use, name), run.order) : undefined) ?? [],
  );
  return [...run.consults.flatMap(({ write }: Consult) => write ?? []), ...named].filter(
    ({ subject: { name } }: Write) => typeof name === "string" || !name.home?.shared,
  );
}

/** `late` and the definitions after `user` that it needs. Nothing if it needs a change that is made there. */
function withItsNeeds(graph: Graph, late: Run, user: Run): Run[] | undefined {
  const moved = new Set([late]);
  for (const run of moved) {
    for (const { run: maker, subject } of suppliesOf(graph, run)) {
      if (maker.order <= user.order || maker === run) continue;
      if (maker.trace.lastWrite(subject.key, maker.order) !== undefined) return undefined;
      moved.add(maker);
    }
  }
  return [...moved];
}

/** Nothing if the two are in different files, or are read with different settings. */
export function moveBefore(graph: Graph, late: Run, user: Run): FixPlan | undefined {
  if (late.form.file !== user.form.file || late.form.key === user.form.key) return undefined;
  const settings = ({ consults }: Run): Consult[] =>
    consults.filter(({ time, subject }: Consult) => time === "reading" && subject.kind === "value");
  const isReadOtherwise = settings(late).some(({ subject, state }: Consult) =>
    settings(user).some((other: Consult) => other.subject.key === subject.key && other.state !== state),
  );
  const moved = isReadOtherwise ? undefined : withItsNeeds(graph, late, user);
  const repairs = moved?.map(({ form }: Run): Repair => {
    const extent = extentOf(form);
    const range = { ...extent, end: extent.end + (extent.source.text[extent.end] === "\n" ? 1 : 0) };
    return { kind: "move", range, to: extentOf(user.form).start };
  });
  return (
    repairs && { title: `Move the definition up${repairs.length > 1 ? ", with those that it needs" : ""}`, repairs }
  );
}

export function insertBefore({ range }: Form, form: string): FixPlan {
  return {
    title: `Add ${form}`,
    repairs: [{ kind: "replace", range: { ...range, end: range.start }, text: `${form}\n` }],
  };
}
