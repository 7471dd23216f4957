// The repairs that rules share.
import type { Step } from "@situ-lisp/expander/internal";
import type { Range } from "@situ-lisp/reader/internal";
import { firstText, withItsLines } from "../mending/layout.ts";
import type { Repair } from "../mending/repairs.ts";
import type { Builds } from "../watching/builds.ts";
import { type Consult, type Form, type Run, subjectKey, type Write } from "../watching/trace.ts";
import { type Reference, referencesOf } from "./references.ts";
import { firstOfEach, type Mend, siteOf } from "./report.ts";

/** The forms in a top-level form's own text that choose times for their bodies, and leave one out. */
function widenings(builds: Builds, form: Form, lacks: "compile" | "load" | "execute"): Repair[] {
  return (builds.compilationOf(form)?.steps ?? []).flatMap(({ rule, origin: { range } }: Step): Repair[] => {
    if (rule.kind !== "eval-when" || rule.situations[lacks] || range === undefined) return [];
    const edit = builds.dialect.repairs.widen(range.source.text.slice(range.start, range.end));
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
function joinLimit(builds: Builds, form: Form): number {
  const { range, after } = form;
  const own = builds.source().find("source", form);
  // A reader conditional before the form would come to guard the others too.
  if (own === undefined || firstText(range.source.text, after) !== range.start) return range.end;
  const written = new Set(own.writes.map(({ subject }: Write) => subject));
  const isAffected = ({ order, form: { file }, consults }: Run): boolean =>
    order > own.order &&
    file === form.file &&
    consults.some(({ time, subject }: Consult) => time === "reading" && written.has(subject));
  return builds.source().runs.find(isAffected)?.form.after ?? range.source.text.length;
}

/** Where a top-level form is a body of others, as a `progn` is: the one of those in which a write happened. */
function subformOf(builds: Builds, { run, calls }: Write): Range | undefined {
  // A write inside a named function says nothing of which form called that.
  const site =
    siteOf(
      builds,
      calls.filter(({ name }) => name === undefined),
    )?.start ?? -1;
  const holdsSite = ({ origin: { range } }: Step): boolean =>
    range !== undefined && range.start <= site && site < range.end;
  const step = builds.compilationOf(run.form)?.steps.find((each: Step) => holdsSite(each) && each.rule.kind !== "body");
  return step === undefined || step.depth === 0 ? undefined : step.origin.range;
}

/** Makes forms run at a time that they miss. Nothing if one of them has its times from a macro. `writes` are what they are wanted for. */
export function runAlso(
  builds: Builds,
  forms: readonly Form[],
  lacks: "compile" | "load" | "execute",
  writes: readonly Write[] = [],
): Mend | undefined {
  const repairs = firstOfEach(forms, ({ key }: Form) => key).map((form: Form): Repair[] => {
    const widened = widenings(builds, form, lacks);
    if (lacks !== "compile" || widened.length > 0) return widened;
    const parts = writes.filter(({ run }: Write) => run.form === form).map((write: Write) => subformOf(builds, write));
    if (parts.length > 0 && parts.every((part) => part !== undefined))
      return parts.map((range: Range) => ({ kind: "wrap", range, joinsUntil: form.range.end }));
    return [{ kind: "wrap", range: form.range, joinsUntil: joinLimit(builds, form) }];
  });
  if (repairs.some((each: Repair[]) => each.length === 0)) return undefined;
  const wraps = repairs.flat().some(({ kind }: Repair) => kind === "wrap");
  return {
    title: wraps ? `Wrap in ${builds.dialect.repairs.wrapperName}` : "Name all three times",
    repairs: repairs.flat(),
  };
}

/** A form with its comments, and with whatever guards it. */
export function extentOf({ range, after }: Form): Range {
  const extent = withItsLines({ ...range, start: Math.min(range.start, firstText(range.source.text, after)) });
  return { ...extent, start: Math.max(extent.start, after) };
}

/** The writes behind what a form uses, and behind the functions and variables that its code names. */
function suppliesOf(builds: Builds, run: Run): Write[] {
  const compiled = builds.compilationOf(run.form);
  // A macro's expander runs where the macro is used, and so needs what it names by then.
  const named = (compiled === undefined ? [] : referencesOf(compiled)).flatMap(
    ({ use, name }: Reference) => run.trace.lastWrite(subjectKey(use, name), run.order) ?? [],
  );
  return [...run.consults.flatMap(({ write }: Consult) => write ?? []), ...named].filter(
    ({ subject: { name } }: Write) => typeof name === "string" || !name.home?.shared,
  );
}

/** `late` and the definitions after `user` that it needs. Nothing if it needs a change that is made there. */
function withItsNeeds(builds: Builds, late: Run, user: Run): Run[] | undefined {
  const moved = new Set([late]);
  for (const run of moved) {
    for (const { run: maker, subject } of suppliesOf(builds, run)) {
      if (maker.order <= user.order || maker === run) continue;
      if (maker.trace.lastWrite(subject.key, maker.order) !== undefined) return undefined;
      moved.add(maker);
    }
  }
  return [...moved];
}

/** Nothing if the two are in different files, or are read with different settings. */
export function moveBefore(builds: Builds, late: Run, user: Run): Mend | undefined {
  if (late.form.file !== user.form.file || late.form.key === user.form.key) return undefined;
  const settings = ({ consults }: Run): Consult[] =>
    consults.filter(({ time, subject }: Consult) => time === "reading" && subject.kindName === "value");
  const isReadOtherwise = settings(late).some(({ subject, state }: Consult) =>
    settings(user).some((other: Consult) => other.subject.key === subject.key && other.state !== state),
  );
  const moved = isReadOtherwise ? undefined : withItsNeeds(builds, late, user);
  const repairs = moved?.map(({ form }: Run): Repair => {
    const extent = extentOf(form);
    const range = { ...extent, end: extent.end + (extent.source.text[extent.end] === "\n" ? 1 : 0) };
    return { kind: "move", range, to: extentOf(user.form).start };
  });
  return (
    repairs && { title: `Move the definition up${repairs.length > 1 ? ", with those that it needs" : ""}`, repairs }
  );
}
