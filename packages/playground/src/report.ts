// What the page asks of the worker, and what it is told. Offsets index the program's text.
import type { Runs } from "@situ-lisp/api";

export const dialectTitles = { "common-lisp": "Common Lisp", "emacs-lisp": "Emacs Lisp" } as const;
export type DialectName = keyof typeof dialectTitles;

export function isDialectName(name: string): name is DialectName {
  return Object.hasOwn(dialectTitles, name);
}

export interface Program {
  readonly dialect: DialectName;
  readonly text: string;
}

export interface Request extends Program {
  /** In seconds, for each of the three times. */
  readonly timeLimit?: number | undefined;
}

export const times = ["compile", "loadCompiled", "loadSource"] as const;
export type Time = (typeof times)[number];

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The row of the eval-when table that bears on a form, counting from 1, and whose `eval-when` chose it. */
export interface Ruling {
  readonly row: number | undefined;
  readonly by: "itself" | "its expansion" | "a form around it" | "default" | "no row";
}

/** A form at top level, or an `eval-when` below it. */
export interface MarkedForm extends Span {
  /** The start of its text. */
  readonly label: string;
  readonly runs: Readonly<Record<Time, Runs>>;
  readonly ruling: Ruling;
  /** In the words of `situ explain`. */
  readonly rule: string;
  /** For each stage of the pipeline, in order. Empty for one that the form does not reach. */
  readonly after: readonly string[];
}

export interface TextEdit extends Span {
  readonly insert: string;
}

export interface Problem extends Span {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hint?: string | undefined;
  readonly fix?: readonly TextEdit[] | undefined;
}

/** "side-output" is what goes to the error and trace streams, and "note" is the playground's own remark. */
export type OutputKind = "output" | "side-output" | "warning" | "error" | "note";

/** These come as they happen, so that a program which never ends has shown how far it came. */
export type Report =
  | { readonly kind: "started"; readonly time: Time }
  /** The digest is of all the output, of which only the start has been sent. */
  | { readonly kind: "ended"; readonly time: Time; readonly digest: number }
  | { readonly kind: "wrote"; readonly time: Time; readonly as: OutputKind; readonly text: string }
  /** Each form comes before those inside it. */
  | { readonly kind: "forms"; readonly forms: readonly MarkedForm[]; readonly stages: readonly string[] }
  | { readonly kind: "problems"; readonly problems: readonly Problem[] }
  | { readonly kind: "finished"; readonly ranOut: boolean };
