// The store of one image's events.

import type { Step } from "@situ-lisp/expander";
import type { LispSymbol } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import type { Image, Time } from "@situ-lisp/runtime/internal";
import type { Reason } from "../project/reasons.ts";
import { append, textOf } from "../support.ts";
import type {
  Consult,
  Event,
  EventOf,
  Failure,
  Form,
  Kind,
  Leak,
  Pass,
  Run,
  StepTaken,
  Trace,
  Write,
} from "./events.ts";

export class RecordedRun implements Run {
  output = "";
  printedEarly = false;
  private readonly byType = new Map<Event["type"], Event[]>();
  private excused: readonly Failure[] = [];

  constructor(
    readonly trace: RecordedTrace,
    readonly pass: Pass,
    readonly form: Form,
    readonly order: number,
  ) {}

  add(event: Event): void {
    append(this.byType, event.type, event);
    if (event.type === "write") append(this.trace.writes, event.subject.key, event);
  }

  events<Type extends Event["type"]>(type: Type): readonly EventOf<Type>[] {
    // `add` files each event under its own type.
    return (this.byType.get(type) ?? []) as EventOf<Type>[];
  }

  get consults(): readonly Consult[] {
    return this.events("consult");
  }

  get writes(): readonly Write[] {
    return this.events("write");
  }

  get steps(): readonly Step[] {
    return this.events("step").map(({ step }: StepTaken) => step);
  }

  get failure(): Failure | undefined {
    return this.events("failure").find((failure: Failure) => !this.excused.includes(failure));
  }

  excuse(failure: Failure): void {
    this.excused = [...this.excused, failure];
  }
}

export class RecordedTrace implements Trace {
  readonly runs: RecordedRun[] = [];
  readonly writes = new Map<string, Write[]>();
  readonly leaks: Leak[] = [];
  readonly dependencyCode: Code[] = [];
  private readonly byForm = new Map<string, RecordedRun>();

  constructor(
    readonly image: Image,
    readonly standIns: ReadonlyMap<string, Reason>,
  ) {}

  /** The run of a form in a pass, which starts now if it has not yet. */
  enter(pass: Pass, form: Form): RecordedRun {
    const run = this.find(pass, form) ?? new RecordedRun(this, pass, form, this.runs.length);
    if (run.order === this.runs.length) this.runs.push(run);
    this.byForm.set(`${pass} ${form.key}`, run);
    return run;
  }

  find(pass: Pass, form: Form): RecordedRun | undefined {
    return this.byForm.get(`${pass} ${form.key}`);
  }

  lastWrite(key: string, before: number = Infinity): Write | undefined {
    return this.writes.get(key)?.findLast(({ run }: Write) => run.order < before);
  }
}

export function fullName(name: LispSymbol | string): string {
  if (typeof name === "string") return name;
  return name.setterOf === undefined ? `${name.home?.name}::${name.name}` : `(SETF ${fullName(name.setterOf)})`;
}

/** As a token spells it, without a package. For a setter, that of its place. */
export function bareName(name: LispSymbol | string): string {
  return typeof name === "string" ? name : (name.setterOf ?? name).name;
}

export function subjectKey(kind: Kind, name: LispSymbol | string): string {
  return `${kind} ${fullName(name)}`;
}

/** The writes that a meaning is made of, earliest first. */
export function makersOf(last: Write | undefined): Write[] {
  const writes: Write[] = [];
  for (let write = last; write !== undefined; write = write.previous) writes.push(write);
  return writes.reverse();
}

export function isEarly({ time }: { readonly time: Time }): boolean {
  return time !== "evaluating";
}

export function firstDefinition({ writes }: Trace, kind: Kind, name: LispSymbol | string): Write | undefined {
  return writes.get(subjectKey(kind, name))?.find(({ state }: Write) => state !== undefined);
}

/** As a message shows it. */
export function nameOf(name: LispSymbol | string): string {
  return typeof name === "string" ? name : showForm(name);
}

/** The last library that a form names itself and has asked for. Those that it requires in its turn are among the events too. */
export function lastRequired(run: Run): string | undefined {
  const names = run.events("requirement").map(({ feature }) => feature.name);
  return names.findLast((name: string) => textOf(run.form.range).includes(`'${name}`)) ?? names[0];
}
