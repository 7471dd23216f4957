import { type Diagnostic, isString, type Range, stringText, type Value } from "@situ-lisp/reader";
import {
  Cons,
  Fault,
  isStackOverflow,
  LispSymbol,
  objectsOfFault,
  Package,
  showFault,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { TimeLimitExceeded, UnhandledError } from "@situ-lisp/runtime/internal";
import type { ConditionSummary, Consult, Failure, Run, Subject } from "./events.ts";
import { bareName } from "./trace.ts";

/** A failure, before the dialect has said what its objects mean. */
export interface RawFailure extends Pick<Failure, "nature" | "message" | "range" | "time" | "calls"> {
  readonly objects: readonly Value[];
}

function bareFailure(nature: Failure["nature"], message: string, range?: Range): RawFailure {
  return { nature, message, range, time: "evaluating", calls: [], objects: [] };
}

/** Nothing for what is no failure of the program. */
export function rawFailureOfThrown(thrown: unknown): RawFailure | undefined {
  if (thrown instanceof UnhandledError) {
    const { message, origin, activity, backtrace, condition } = thrown;
    return { nature: "error", message, range: origin.range, time: activity, calls: backtrace, objects: [condition] };
  }
  if (thrown instanceof Fault) return { ...bareFailure("error", showFault(thrown)), objects: objectsOfFault(thrown) };
  if (thrown instanceof TimeLimitExceeded) return bareFailure("overrun", thrown.message, thrown.origin.range);
  return isStackOverflow(thrown) ? bareFailure("error", "The control stack is exhausted.") : undefined;
}

export function rawFailureOfDiagnostic({ severity, message, origin, about = [] }: Diagnostic): RawFailure {
  const nature = severity === "error" ? "invalid" : "warning";
  return { ...bareFailure(nature, message, origin.range), time: "expanding", objects: about };
}

/** The reader stops at the very token whose package or symbol it does not find. */
function missedToken({ consults }: Run): Consult[] {
  const last = consults.findLast(({ subject }: Consult) => subject.traits.shapes === "token");
  const isMissed = last?.state === undefined && (last?.subject.kind === "package" || last?.subject.kind === "export");
  return last !== undefined && isMissed ? [last] : [];
}

export function namesSubject({ names }: ConditionSummary, { name, property }: Subject): boolean {
  return names.has(bareName(property?.owner ?? name));
}

export function failureOf(run: Run, { objects: _, ...raw }: RawFailure, summary: ConditionSummary): Failure {
  const wasRead = run.form.read !== undefined;
  const named = run.consults.filter(
    ({ subject, state }: Consult) => state === undefined && namesSubject(summary, subject),
  );
  return {
    type: "failure",
    ...raw,
    ...summary,
    // What a program reads for itself is part of evaluating it.
    time: !wasRead ? "reading" : raw.time === "reading" ? "evaluating" : raw.time,
    missed: named.length > 0 || wasRead ? named.reverse() : missedToken(run),
  };
}

const mostObjects = 200;

/** The objects that some others hold, the nearest first. `partsOf` opens those that are no lists. */
export function objectsWithin(roots: readonly Value[], partsOf: (object: Value) => readonly Value[]): Value[] {
  const found = [...roots];
  for (let index = 0; index < Math.min(found.length, mostObjects); index++) {
    const object = found[index];
    found.push(...(object instanceof Cons ? [object.car, object.cdr] : partsOf(object)));
  }
  return found;
}

export function namesAmong(objects: readonly Value[]): Set<string> {
  const nameIn = (object: Value): string[] =>
    object instanceof LispSymbol
      ? [bareName(object)]
      : object instanceof Package
        ? [object.name]
        : isString(object) && Array.from(stringCodes(object)).every((code) => code <= 0x10ffff)
          ? [stringText(object)]
          : [];
  return new Set(objects.flatMap(nameIn));
}
