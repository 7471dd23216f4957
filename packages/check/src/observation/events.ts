// All that the observer records of a build. This file holds only data.

import type { Step } from "@situ-lisp/expander";
import type { LispSymbol, Range, Ranges, Value } from "@situ-lisp/reader";
import type { Code } from "@situ-lisp/runtime";
import type { BacktraceFrame, Image, Notice, Time } from "@situ-lisp/runtime/internal";
import type { Reason } from "../project/reasons.ts";

/**
 * "compile" and "reload" take turns in one image, which loads each file that it has compiled. "load" loads the compiled
 * files alone. "incremental" compiles one file after loading the compiled files before it.
 */
export type Pass = "source" | "compile" | "reload" | "load" | "incremental";

/** The kinds of meaning that a global name can have. Most are the names of an image's namespaces. */
export type Kind =
  | "function"
  | "value"
  | "property"
  | "property list"
  | "closure"
  | "macro"
  | "compiler macro"
  | "inline expansion"
  | "inline proclamation"
  | "function type"
  | "variable type"
  | "setf expander"
  | "variable"
  | "type"
  | "class"
  | "structure"
  | "structure definition"
  | "method combination"
  | "declaration"
  | "documentation"
  | "optimize quality"
  | "package"
  | "symbol"
  | "export"
  | "feature";

export interface Traits {
  /** Stands before the name in a message: "the macro". */
  readonly noun: string;
  /** What makes two of them alike: their contents, the forms that made them, or just that they exist. */
  readonly alikeBy: "contents" | "makers" | "existence";
  /**
   * "operator": it turns what would be a call into something else. "variable": it changes what a binding or a
   * reference means. "token": it changes what the reader makes of a token. "policy": it changes only how good the code is.
   */
  readonly shapes?: "operator" | "variable" | "token" | "policy";
  /** Running code looks it up by a quoted name. */
  readonly isLookedUp?: boolean;
  /** It is there for people and for later compilations, so no code of the project need mention it. */
  readonly isForOthers?: boolean;
}

/** One meaning of one name, such as the function FOO. */
export interface Subject {
  /** The same in every image. */
  readonly key: string;
  readonly kind: Kind;
  readonly traits: Traits;
  readonly name: LispSymbol | string;
  readonly property?: { readonly owner: LispSymbol; readonly indicator: Value } | undefined;
}

export interface ReadForm {
  readonly value: Value;
  readonly ranges: Ranges;
  readonly fingerprint: number;
}

/** A top-level form of the project. */
export interface Form {
  /** The file and the offset at which reading began, which is the same even where builds go on to read different text. */
  readonly key: string;
  /** An index into the project's files. */
  readonly file: number;
  /** The end of the form before. */
  readonly after: number;
  range: Range;
  /** Nothing if it could not be read, or the file has ended. */
  read: (ReadForm & { readonly label: string }) | undefined;
}

/** Where and when something happened. */
export interface EventContext {
  readonly run: Run;
  /** That of the outermost work: a macro that `eval` expands while a file is loaded runs at "evaluating". */
  readonly time: Time;
  /** The innermost of the program's macros that was being expanded. */
  readonly macro: LispSymbol | undefined;
}

export interface Access extends EventContext {
  readonly subject: Subject;
  /** The Lisp calls that led here, innermost first, as far as they are known. */
  readonly calls: readonly BacktraceFrame[];
  /** A fingerprint of the meaning, or nothing where there is none. */
  readonly state: number | undefined;
}

export interface Write extends Access {
  readonly type: "write";
  /** What this one adds to. Nothing if it replaced the meaning. */
  readonly previous: Write | undefined;
  /** It changed the object that a variable holds, and not the variable. */
  readonly inPlace: boolean;
  /** "data" holds no function, structure or instance. */
  readonly stored: "number" | "data" | "object";
}

/** An edge of the graph of causes: a form needed something, which `write` had made. */
export interface Consult extends Access {
  readonly type: "consult";
  readonly write: Write | undefined;
}

/** All the calls of one macro in one form. */
export interface Expansions {
  readonly type: "expansions";
  readonly macro: LispSymbol;
  readonly fingerprints: Set<number>;
  /** One held an object that is not plain data. */
  holdsObject: boolean;
  /** The expander changed the form that it was given. */
  changedItsCall: boolean;
}

/** What a condition says, as data. */
export interface ConditionSummary {
  /** Those of the symbols and strings that it carries, without their packages. */
  readonly names: ReadonlySet<string>;
  /** Set if it says that Situ cannot do something, or that a library is not there. */
  readonly lack?: Reason | undefined;
}

export interface Failure extends ConditionSummary {
  readonly type: "failure";
  /** The compiler reports "invalid" code and a "warning", and goes on. Both fail a build all the same. */
  readonly nature: "error" | "invalid" | "warning" | "overrun";
  readonly message: string;
  readonly range: Range | undefined;
  readonly time: Time;
  readonly calls: readonly BacktraceFrame[];
  /** The lookups that found nothing and that it complains of, the latest first. */
  readonly missed: readonly Consult[];
}

/** A warning of the compiler's about the use of a global name, whether or not that fails a build. */
export interface NameWarning {
  readonly type: "name-warning";
  readonly run: Run;
  /** The diagnostic's. */
  readonly code: string;
  readonly name: LispSymbol;
  readonly message: string;
  readonly range: Range;
}

/** Only the compiler has these two. */
export interface StepTaken {
  readonly type: "step";
  readonly step: Step;
}

export interface CodeMade {
  readonly type: "code";
  readonly code: Code;
  readonly step: Step;
}

export type Event =
  Consult | Write | Expansions | Failure | NameWarning | StepTaken | CodeMade | (Notice & EventContext);

export type EventOf<Type extends Event["type"]> = Extract<Event, { readonly type: Type }>;

/** What one pass did with one top-level form: a node of the graph of causes. */
export interface Run {
  readonly trace: Trace;
  readonly pass: Pass;
  readonly form: Form;
  /** Runs of one trace are numbered as they start. */
  readonly order: number;
  /** In order. Each subject is listed once for each time and macro. */
  events<Type extends Event["type"]>(type: Type): readonly EventOf<Type>[];
  readonly consults: readonly Consult[];
  readonly writes: readonly Write[];
  readonly steps: readonly Step[];
  /** The first that has not been excused. */
  readonly failure: Failure | undefined;
  /** Sets aside a failure that proves nothing. */
  excuse(failure: Failure): void;
  /** The start of what it printed while it was evaluated. */
  readonly output: string;
  /** It printed while it was read or expanded. */
  readonly printedEarly: boolean;
}

/** A setting that a file has left changed. */
export interface Leak {
  readonly pass: Pass;
  readonly file: number;
  readonly setting: LispSymbol;
  readonly initial: Value;
}

/** All that happened in one image. */
export interface Trace {
  readonly runs: readonly Run[];
  /** By subject, in order. */
  readonly writes: ReadonlyMap<string, readonly Write[]>;
  readonly leaks: readonly Leak[];
  /** The top-level code of what was loaded before the project's files. */
  readonly dependencyCode: readonly Code[];
  /** The packages that were made only to let their symbols be read, by name. */
  readonly standIns: ReadonlyMap<string, Reason>;
  /** As the build left it. */
  readonly image: Image;
  find(pass: Pass, form: Form): Run | undefined;
  /** The last write to a subject before the run of this number, or of all. */
  lastWrite(key: string, before?: number): Write | undefined;
}
