// What a check gives: findings, for programs and as JSON. This file holds the data; render.ts holds the text.
import type { Range } from "@situ-lisp/reader/internal";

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

export interface Finding extends Remark {
  readonly code: string;
  /** An error is a build that fails or differs. A warning is a risk, or fails on other implementations. */
  readonly severity: "error" | "warning";
  readonly related: readonly Remark[];
  readonly cure: string;
  readonly fix?: Fix | undefined;
}

interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface EditRecord extends Place {
  readonly endLine: number;
  readonly endColumn: number;
  readonly text: string;
}

/** A finding as plain data. This is public, as `--json` and as what `check` returns. */
export interface FindingRecord extends Place {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly related: readonly (Place & { readonly message: string })[];
  /** A mechanical repair, if there is one. */
  readonly fix?: { readonly title: string; readonly edits: readonly EditRecord[] };
}

function placeOf({ source, start }: Range): Place {
  return { file: source.name, ...source.positionAt(start) };
}

function editAsJson({ range, text }: TextEdit): EditRecord {
  const { line: endLine, column: endColumn } = range.source.positionAt(range.end);
  return { ...placeOf(range), endLine, endColumn, text };
}

/** A finding in the format of `--json`. */
export function findingAsJson({ code, severity, range, message, related, fix }: Finding): FindingRecord {
  return {
    code,
    severity,
    ...placeOf(range),
    message,
    related: related.map((remark: Remark) => ({ ...placeOf(remark.range), message: remark.message })),
    ...(fix && { fix: { title: fix.title, edits: fix.edits.map(editAsJson) } }),
  };
}

/** A phase bug, as `situ check --json` has it. */
export interface PublicFinding extends FindingRecord {
  /** What to do about it, in words. */
  readonly cure: string;
}
