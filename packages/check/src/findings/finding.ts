// What a check gives. This file holds the data; ../reports/ turns it into text and records.

import type { Range } from "@situ-lisp/reader";
import type { FindingCode, Severity } from "./codes.ts";

export interface Remark {
  readonly range: Range;
  readonly message: string;
}

/** Replaces a range of a file's text, whose lines end in newlines. The edits of one fix never overlap. */
export interface TextEdit {
  readonly range: Range;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export interface LocatedFinding extends Remark {
  readonly code: FindingCode;
  readonly severity: Severity;
  /** The name that it is about, or the empty text. */
  readonly symbol: string;
  /** How its top-level form starts, such as "DEFUN FOO". With `symbol`, this tells a finding whatever its line. */
  readonly formName: string;
  readonly related: readonly Remark[];
  readonly cure: string;
  readonly fix?: Fix | undefined;
}

/** Code that got no verdict, and why. */
export interface Gap {
  /** Completes "The form ...", as "needs sb-thread, which Situ lacks" does. */
  readonly reason: string;
  /** Whole top-level forms. */
  readonly forms: readonly Range[];
  /** Parts of forms that were otherwise checked. */
  readonly parts: readonly Range[];
}

export interface Coverage {
  readonly files: number;
  /** Counts top-level forms. */
  readonly forms: number;
  readonly checkedForms: number;
  readonly gaps: readonly Gap[];
}

export interface CheckResult {
  readonly findings: readonly LocatedFinding[];
  readonly coverage: Coverage;
}
