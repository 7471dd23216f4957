// Findings as plain data.

import type { Range } from "@situ-lisp/reader";
import type { LocatedFinding, Remark, TextEdit } from "../findings/finding.ts";

interface FileLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface EditRecord extends FileLocation {
  readonly endLine: number;
  readonly endColumn: number;
  readonly text: string;
}

/** A finding as plain data. This is public, as `--json` and as what `check` returns. */
export interface FindingRecord extends FileLocation {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly related: readonly (FileLocation & { readonly message: string })[];
  /** A mechanical repair, if there is one. */
  readonly fix?: { readonly title: string; readonly edits: readonly EditRecord[] };
}

function placeOf({ source, start }: Range): FileLocation {
  return { file: source.name, ...source.positionAt(start) };
}

function editAsJson({ range, text }: TextEdit): EditRecord {
  const { line: endLine, column: endColumn } = range.source.positionAt(range.end);
  return { ...placeOf(range), endLine, endColumn, text };
}

/** A finding in the format of `--json`. */
export function findingAsJson({ code, severity, range, message, related, fix }: LocatedFinding): FindingRecord {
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
export interface Finding extends FindingRecord {
  /** What to do about it, in words. */
  readonly cure: string;
}
