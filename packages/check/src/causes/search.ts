// Traces a difference between two builds back to its cause. Something that a form consulted was not alike in both;
// so some form made it in one build and not in the other; and either the times at which that form runs explain that,
// or the form itself consulted something that was not alike.

import type { Step } from "@situ-lisp/expander";
import { isNote } from "@situ-lisp/expander/internal";
import type { Consult, Failure, Run, Write } from "../observation/events.ts";
import { namesSubject } from "../observation/failures.ts";
import { isEarly, makersOf } from "../observation/trace.ts";
import type { Graph } from "./graph.ts";

/** Why a build lacks a write. */
export type LackReason = "load-time-only" | "not-in-compiled-file" | "not-in-source" | "side-effect";

export interface Lack {
  readonly reason: LackReason;
  /** As they happened in the build that has them. */
  readonly writes: readonly Write[];
}

/** `consult` and `lacking` are where the lack was felt. */
export type Cause =
  | (Lack & { readonly consult: Consult; readonly lacking: Run })
  | { readonly reason: "current-file"; readonly consult: Consult; readonly lacking: Run }
  /** An earlier form failed, which is reported for itself, or is not checked. */
  | { readonly reason: "consequence" };

export type Meaning = Pick<Consult, "state" | "write">;

function formKeys(last: Write | undefined): Set<string> {
  return new Set(makersOf(last).map(({ run }: Write) => run.form.key));
}

/** The writes behind one meaning whose forms had no part in another. */
export function writesOnlyIn(mine: Write | undefined, theirs: Write | undefined): Write[] {
  const known = formKeys(theirs);
  return makersOf(mine).filter(({ run }: Write) => !known.has(run.form.key));
}

export function differs({ subject, state, write }: Consult, other: Meaning): boolean {
  if (state !== other.state) return true;
  if (subject.traits.alikeBy !== "makers") return false;
  return writesOnlyIn(write, other.write).length > 0 || writesOnlyIn(other.write, write).length > 0;
}

/** What another run saw of the same thing, or would have seen. */
export function counterpart(consult: Consult, other: Run): Meaning {
  const { key } = consult.subject;
  const same = other.consults.filter(({ subject }: Consult) => subject.key === key);
  const atThatTime = same.filter((each: Consult) => each.time === consult.time);
  const ownEffect = other.writes.findLast((write: Write) => write.subject.key === key && isEarly(write));
  if (atThatTime.length === 0 && !isEarly(consult) && ownEffect !== undefined)
    return { write: ownEffect, state: ownEffect.state };
  const seen = atThatTime.find(({ macro }: Consult) => macro?.name === consult.macro?.name) ?? atThatTime[0] ?? same[0];
  if (seen !== undefined) return seen;
  const write = other.trace.lastWrite(key, other.order);
  // What no form of the project has touched is alike in all images.
  return { write, state: write === undefined && consult.write === undefined ? consult.state : write?.state };
}

function someStep(graph: Graph, { run }: Write, test: (step: Step) => boolean): boolean {
  const steps = graph.run("compile", run.form)?.steps ?? [];
  return steps.some((step: Step) => step.rule.kind === "ordinary" && !isNote(step) && test(step));
}

/** `isLoaded` tells whether the build that lacks the write has loaded the compiled file of its form. */
function reasonFor(
  graph: Graph,
  write: Write,
  lacking: "source" | "compiled",
  isLoaded: boolean,
): LackReason | undefined {
  const has = (test: (step: Step) => boolean): boolean => someStep(graph, write, test);
  if (lacking === "source")
    return has((step) => !step.reachedFromSource) && !isEarly(write) ? "not-in-source" : undefined;
  if (isEarly(write)) return isLoaded ? "side-effect" : undefined;
  if (isLoaded) return has((step) => !step.compile) ? "not-in-compiled-file" : undefined;
  return has((step) => !step.evaluate) ? "load-time-only" : undefined;
}

/** The reason for the last of some writes that has one, with all the writes that share it. */
export function explainLack(
  graph: Graph,
  writes: readonly Write[],
  lacking: Pick<Run, "pass" | "form">,
): Lack | undefined {
  const reasons = writes.map((write: Write): LackReason | undefined => {
    const { form } = write.run;
    if (graph.unknowns.isUnchecked(form)) return undefined;
    const failedEarlier = graph.run("compile", form)?.failure !== undefined && form.key !== lacking.form.key;
    if (failedEarlier && lacking.pass !== "source") return undefined;
    const isLoaded = lacking.pass === "load" || form.file < lacking.form.file;
    return reasonFor(graph, write, lacking.pass === "source" ? "source" : "compiled", isLoaded);
  });
  const reason = reasons.findLast((each: LackReason | undefined) => each !== undefined);
  return reason && { reason, writes: writes.filter((_, index: number) => reasons[index] === reason) };
}

/** The likeliest first: what the error names, then what decides a token, then the latest. Methods of the library's functions come last. */
function ranked(consults: readonly Consult[], failure: Failure | undefined): Consult[] {
  const weight = ({ subject, state }: Consult): number =>
    (failure !== undefined && namesSubject(failure, subject) ? 4 : 0) +
    (subject.traits.shapes === "token" ? 2 : 0) +
    (state === undefined ? 1 : 0) -
    (subject.kind === "function" && typeof subject.name !== "string" && subject.name.home?.shared ? 1 : 0);
  return consults.toReversed().sort((a: Consult, b: Consult) => weight(b) - weight(a));
}

class Search {
  private readonly visited = new Set<Run>();

  constructor(private readonly graph: Graph) {}

  /** `consults` are from one run of a form, and `other` is that form's run in the other build. */
  among(consults: readonly Consult[], other: Run, failure?: Failure): Cause | undefined {
    const pairs = ranked(consults, failure).map((consult: Consult) => [consult, counterpart(consult, other)] as const);
    const unlike = pairs.filter(([consult, theirs]) => differs(consult, theirs));
    for (const [consult, theirs] of unlike) {
      const cause = this.direct(consult, theirs, other) ?? this.upstream(consult, theirs, other);
      if (cause !== undefined) return cause;
    }
    // What is alike by its makers, such as a class, may still have been made of things that were not.
    for (const [consult, theirs] of failure === undefined ? [] : pairs) {
      const cause = consult.subject.traits.alikeBy === "makers" ? this.upstream(consult, theirs, other) : undefined;
      if (cause !== undefined) return cause;
    }
    return undefined;
  }

  private direct(consult: Consult, theirs: Meaning, other: Run): Cause | undefined {
    const { load, compile } = this.graph.dialect.fileVariables;
    if ([...load, ...compile].some((name) => name === consult.subject.name))
      return { reason: "current-file", consult, lacking: consult.run };
    const lackHere = explainLack(this.graph, writesOnlyIn(theirs.write, consult.write), consult.run);
    if (lackHere !== undefined) return { ...lackHere, consult, lacking: consult.run };
    // A run that never asked for the thing does not lack it.
    if (!other.consults.some(({ subject }: Consult) => subject.key === consult.subject.key)) return undefined;
    const lackThere = explainLack(this.graph, writesOnlyIn(consult.write, theirs.write), other);
    return lackThere && { ...lackThere, consult, lacking: other };
  }

  private upstream(consult: Consult, theirs: Meaning, other: Run): Cause | undefined {
    const sides = [
      [makersOf(consult.write), other],
      [makersOf(theirs.write), consult.run],
    ] as const;
    for (const [writes, { trace }] of sides) {
      for (const write of writes.toReversed()) {
        const { run } = write;
        if (this.visited.has(run)) continue;
        this.visited.add(run);
        const twins = (["source", "reload", "load", "compile", "incremental"] as const).flatMap(
          (pass) => trace.find(pass, run.form) ?? [],
        );
        const reached = twins.filter(({ order }: Run) => order <= (trace === other.trace ? other : consult.run).order);
        if (this.graph.unknowns.isUnchecked(run.form)) return { reason: "consequence" };
        const compilation = this.graph.run("compile", run.form);
        if (
          [run, compilation, ...reached].some((each) => each?.failure !== undefined) &&
          run.form.key !== other.form.key
        )
          return { reason: "consequence" };
        const twin = reached[0];
        const shared = new Set(twin?.consults.map(({ subject }: Consult) => subject.key));
        const consults = run.consults.filter(
          ({ subject, time }: Consult) => time === write.time && shared.has(subject.key),
        );
        const cause = twin && this.among(consults, twin);
        if (cause !== undefined) return cause;
      }
    }
    return undefined;
  }
}

/** Why a form went otherwise in `other` than in the run that made these consults. */
export function findCause(graph: Graph, consults: readonly Consult[], other: Run): Cause | undefined {
  return new Search(graph).among(consults, other, consults[0]?.run.failure);
}
