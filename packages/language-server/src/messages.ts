// What passes between the server and its workers. It is plain data, and offsets are into texts whose lines end in newlines.
import type { PackageDescription, ProjectSettings } from "@situ-lisp/check";
import type { GlobalDefinition, NameKind, NameRole, TopLevelForm } from "@situ-lisp/expander";
import type { Severity } from "@situ-lisp/reader";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Namespace = "function" | "variable" | "type" | "slot" | "package";

/** A symbol in one of its meanings. A function and its `setf` function count as one. */
export interface Meaning {
  readonly name: string;
  readonly package: string | undefined;
  /** Absent for a symbol in data, in a template or in a package's definition, which may stand for any. */
  readonly namespace: Namespace | undefined;
  /** Where it is bound, unless it is global. */
  readonly local?: Span | undefined;
}

/** One place where a text has a symbol. */
export interface Use extends Span, Meaning {
  readonly role: NameRole | "export" | "data";
  readonly kind?: NameKind | undefined;
  readonly sure: boolean;
  /** Whether a macro uses the local binding without its name being written. */
  readonly captured?: boolean | undefined;
}

export interface Definition extends Span, Omit<GlobalDefinition, "range" | "form"> {
  readonly namespace: Namespace;
  readonly form: Span;
}

export interface Form extends Span, Omit<TopLevelForm, "range"> {}

export interface Problem extends Span {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
}

/** All that is known of one text. Each list but the definitions is in the order of the text. */
export interface FileIndex {
  readonly uses: readonly Use[];
  readonly definitions: readonly Definition[];
  readonly forms: readonly Form[];
  readonly problems: readonly Problem[];
}

export interface Place extends Span {
  readonly path: string;
}

export interface Finding extends Place, Problem {
  readonly related: readonly (Place & { readonly message: string })[];
  readonly fix: { readonly title: string; readonly edits: readonly (Place & { readonly text: string })[] } | undefined;
}

/** Why a project cannot be opened. */
export interface Failure {
  readonly message: string;
  readonly place?: Place | undefined;
}

export interface Opening {
  readonly settings: ProjectSettings;
  /** Paths with the texts that the editor has for them. */
  readonly unsaved: readonly (readonly [string, string])[];
}

interface InUnit {
  readonly unit: number;
}

interface OnText extends InUnit {
  readonly path: string;
  readonly text: string;
}

/** For each kind of request, what it has and what answers it. */
export interface Exchanges {
  open: [InUnit & Opening, { readonly files: readonly string[] } | { readonly failure: Failure }];
  close: [InUnit, null];
  /** Loads the files before this one. It is a request of its own so that a worker's death is laid to the right file. */
  advance: [InUnit & { readonly path: string }, null];
  analyse: [OnText, FileIndex];
  expand: [OnText & { readonly offset: number }, { readonly once: string; readonly fully: string } | null];
  packages: [InUnit, readonly PackageDescription[]];
  check: [Opening, { readonly findings: readonly Finding[] } | { readonly failure: Failure }];
}

export type Request = { [Kind in keyof Exchanges]: { readonly kind: Kind } & Exchanges[Kind][0] }[keyof Exchanges];
