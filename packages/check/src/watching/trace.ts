import type { Step } from "@situ-lisp/expander/internal";
import type { LispSymbol, Range, Ranges, Value } from "@situ-lisp/reader/internal";
import type { BacktraceFrame, Code, Time } from "@situ-lisp/runtime/internal";
import type { Kind } from "../dialect.ts";

/**
 * "compile" and "reload" take turns in one image, which loads each file that it has compiled. "load" loads the compiled
 * files alone. "incremental" compiles one file after loading the compiled files before it.
 */
export type Pass = "source" | "compile" | "reload" | "load" | "incremental";

/** One meaning of one name, such as the function FOO. */
export interface Subject {
  readonly key: string;
  readonly kindName: string;
  readonly kind: Kind;
  readonly name: LispSymbol | string;
}

export interface Event {
  readonly subject: Subject;
  readonly run: Run;
  /** That of the outermost work: a macro that `eval` expands while a file is loaded runs at "evaluating". */
  readonly time: Time;
  /** The innermost of the program's macros that was being expanded. */
  readonly macro: LispSymbol | undefined;
  /** The Lisp calls that led here, innermost first, as far as they are known. */
  readonly calls: readonly BacktraceFrame[];
  /** A fingerprint of the meaning, or nothing where there is none. */
  readonly state: number | undefined;
}

export interface Write extends Event {
  /** What this one adds to. Nothing if it replaced the meaning. */
  readonly previous: Write | undefined;
  /** It changed the object that a variable holds, and not the variable. */
  readonly inPlace: boolean;
}

export interface Consult extends Event {
  readonly write: Write | undefined;
}

export interface Failure {
  readonly message: string;
  readonly range: Range | undefined;
  readonly time: Time;
  readonly calls: readonly BacktraceFrame[];
  /** The compiler only warned, which fails a build all the same. */
  readonly isWarning?: boolean;
  /** It ran past the time limit. */
  readonly isRunaway?: boolean;
}

export interface ReadForm {
  readonly ranges: Ranges;
  readonly fingerprint: number;
  /** Its first words, such as "(DEFUN FOO ...)". */
  readonly label: string;
}

export interface Form {
  /** The file and the offset at which reading began, which is the same even where builds go on to read different text. */
  readonly key: string;
  /** An index into the project's files. */
  readonly file: number;
  /** The end of the form before. */
  readonly after: number;
  range: Range;
  /** Nothing if it could not be read, or the file has ended. */
  read: ReadForm | undefined;
}

export interface Expansions {
  readonly macro: LispSymbol;
  readonly fingerprints: Set<number>;
  /** One held an object that is not plain data. */
  holdsObject: boolean;
  /** The expander changed the form that it was given. */
  changedItsCall: boolean;
}

/** What one pass did with one top-level form. Each thing is listed once for each time and macro. */
export class Run {
  readonly consults: Consult[] = [];
  readonly writes: Write[] = [];
  /** By the macro's full name. */
  readonly expansions = new Map<string, Expansions>();
  /** The names that were made up, by a counter, while the form was read or expanded. */
  readonly generatedNames: string[] = [];
  /** Only the compiler has these two. */
  readonly steps: Step[] = [];
  readonly codes: { readonly code: Code; readonly step: Step }[] = [];
  /** The start of what it printed while it was evaluated. */
  output = "";
  /** It printed while it was read or expanded. */
  printedEarly = false;
  failure: Failure | undefined = undefined;

  constructor(
    readonly trace: Trace,
    readonly pass: Pass,
    readonly form: Form,
    /** Runs of one trace are numbered as they start. */
    readonly order: number,
  ) {}
}

/** A setting that a file has left changed. */
export interface Leak {
  readonly pass: Pass;
  readonly file: number;
  readonly setting: LispSymbol;
  readonly initial: Value;
}

/** All that happened in one image. */
export class Trace {
  readonly runs: Run[] = [];
  /** By subject, in order. */
  readonly writes = new Map<string, Write[]>();
  readonly leaks: Leak[] = [];
  private readonly byForm = new Map<string, Run>();

  /** The run of a form in a pass, which starts now if it has not yet. */
  enter(pass: Pass, form: Form): Run {
    const run = this.find(pass, form) ?? new Run(this, pass, form, this.runs.length);
    if (run.order === this.runs.length) this.runs.push(run);
    this.byForm.set(`${pass} ${form.key}`, run);
    return run;
  }

  find(pass: Pass, form: Form): Run | undefined {
    return this.byForm.get(`${pass} ${form.key}`);
  }

  of(pass: Pass): Run[] {
    return this.runs.filter((run: Run) => run.pass === pass);
  }

  /** The last write to a subject before the run of this number, or of all. */
  lastWrite(key: string, before: number = Infinity): Write | undefined {
    return this.writes.get(key)?.findLast(({ run }: Write) => run.order < before);
  }
}

export function fullName(name: LispSymbol | string): string {
  if (typeof name === "string") return name;
  return name.setterOf === undefined ? `${name.home?.name}::${name.name}` : `(SETF ${fullName(name.setterOf)})`;
}

export function subjectKey(kindName: string, name: LispSymbol | string): string {
  return `${kindName} ${fullName(name)}`;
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
