// Reading the files that configure a check, with errors that say where.

import { type Diagnostic, Source } from "@situ-lisp/reader";
import { type FileSystem, FileSystemError } from "@situ-lisp/runtime/internal";
import { type Either, left, right } from "fp-ts/lib/Either.js";
import { readOriginal } from "../fixes/draft.ts";
import { relativePath } from "../support.ts";

export function faultAt(source: Source, offset: number, message: string): Diagnostic {
  const range = { source, start: offset, end: Math.min(offset + 1, source.text.length) };
  return { severity: "error", code: "invalid-settings", message, origin: { range, expansion: undefined } };
}

export function isRecord(data: unknown): data is Readonly<Record<string, unknown>> {
  return typeof data === "object" && data !== null && !Array.isArray(data);
}

export function readJson(files: FileSystem, path: string): Either<Diagnostic, { data: unknown; source: Source }> {
  let source = new Source(relativePath(files.currentDirectory(), path), "");
  try {
    source = readOriginal(files, path).source;
    return right({ data: JSON.parse(source.text), source });
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError)
      return left(faultAt(source, 0, `This file cannot be read: ${thrown.message}.`));
    if (!(thrown instanceof SyntaxError)) throw thrown;
    // The engine gives the place only in its message, and not always.
    const [, cause, offset = "0"] =
      /^(.*?)(?: in JSON at position (\d+).*|, (?:\.\.\.)?".*)?$/s.exec(thrown.message) ?? [];
    return left(faultAt(source, Number(offset), `This is not JSON: ${cause}.`));
  }
}
