// The findings that a project has accepted. An entry names no line, so it survives edits around and inside its form.

import type { Diagnostic } from "@situ-lisp/reader";
import type { FileSystem } from "@situ-lisp/runtime/internal";
import { type Either, isLeft, left, right } from "fp-ts/lib/Either.js";
import type { LocatedFinding } from "../findings/finding.ts";
import { directoryOf, indexBy, resolvePath } from "../support.ts";
import { faultAt, isRecord, readJson } from "./json-files.ts";

export interface BaselineEntry {
  /** From the baseline's own folder. */
  readonly file: string;
  readonly code: string;
  readonly form: string;
  readonly symbol: string;
}

const fields = ["file", "code", "form", "symbol"] as const;

function entryKey(entry: BaselineEntry): string {
  return JSON.stringify(fields.map((field) => entry[field]));
}

/** From one absolute path of a folder to another of a file, going up where it must. */
function pathFrom(directory: string, path: string): string {
  return path.startsWith(directory)
    ? path.slice(directory.length)
    : `../${pathFrom(directoryOf(directory.slice(0, -1)), path)}`;
}

function entryOf(
  files: FileSystem,
  baseline: string,
  { range, code, formName, symbol: name }: LocatedFinding,
): BaselineEntry {
  const file = pathFrom(directoryOf(baseline), resolvePath(files.currentDirectory(), range.source.name));
  return { file, code, form: formName, symbol: name };
}

/** The text of a baseline at the absolute path `baseline`, sorted so that its changes are easy to review. */
export function baselineText(files: FileSystem, baseline: string, findings: readonly LocatedFinding[]): string {
  const lines = findings.map((finding: LocatedFinding) => `  ${JSON.stringify(entryOf(files, baseline, finding))}`);
  return lines.length === 0 ? "[]\n" : `[\n${lines.sort().join(",\n")}\n]\n`;
}

function isEntry(data: unknown): data is BaselineEntry {
  return isRecord(data) && fields.every((field) => typeof data[field] === "string");
}

export function readBaseline(files: FileSystem, path: string): Either<Diagnostic, readonly BaselineEntry[]> {
  const read = readJson(files, path);
  if (isLeft(read)) return read;
  const { data, source } = read.right;
  if (Array.isArray(data) && data.every(isEntry)) return right(data);
  return left(
    faultAt(source, 0, "This is no baseline: it must be an array of objects with a file, code, form and symbol."),
  );
}

/** Each entry accepts one finding. */
export function withoutAccepted(
  files: FileSystem,
  baseline: string,
  entries: readonly BaselineEntry[],
  findings: readonly LocatedFinding[],
): LocatedFinding[] {
  const unused = indexBy(entries, entryKey);
  return findings.filter(
    (each: LocatedFinding) => unused.get(entryKey(entryOf(files, baseline, each)))?.pop() === undefined,
  );
}
