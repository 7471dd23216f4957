// An error that nothing handled, as a report for people.

import { type Origin, type Range, renderDiagnostic, Source } from "@situ-lisp/reader";
import { decodeSource, harmless, showForm } from "@situ-lisp/reader/internal";
import {
  type BacktraceFrame,
  type FileSystem,
  FileSystemError,
  type UnhandledError,
} from "@situ-lisp/runtime/internal";

/** Finds the text of a frame's source. That of a compiled file is read again, if it is still there. */
function sourceFinder(files: FileSystem): (source: Source | string) => Source | undefined {
  const found = new Map<string, Source | undefined>();
  const read = (name: string): Source | undefined => {
    try {
      return decodeSource(name, files.readFile(name.startsWith("/") ? name : files.currentDirectory() + name)).source;
    } catch (thrown: unknown) {
      if (thrown instanceof FileSystemError) return undefined;
      throw thrown;
    }
  };
  return (source: Source | string): Source | undefined => {
    if (source instanceof Source) return source;
    if (!found.has(source)) found.set(source, read(source));
    return found.get(source);
  };
}

function locationOf({ source, position }: BacktraceFrame): string | undefined {
  return source && position && `${source instanceof Source ? source.name : source}:${position.line}:${position.column}`;
}

function renderBacktrace(
  frames: readonly BacktraceFrame[],
  findSource: (source: Source | string) => Source | undefined,
  mostFrames: number,
): string[] {
  const lines: string[] = [];
  let shown = 0;
  for (let index = 0; index < frames.length; shown++) {
    if (shown === mostFrames) return [...lines, "  ..."];
    const frame = frames[index];
    const location = locationOf(frame);
    const first = index;
    while (index < frames.length && frames[index].name === frame.name && locationOf(frames[index]) === location)
      index++;
    const name = frame.name !== undefined ? showForm(frame.name) : frame.isTopLevel ? "a top-level form" : "a lambda";
    // Only the innermost frames are kept, so a recursion that reaches the last one may be far deeper.
    const times = index - first > 1 ? ` (${index === frames.length ? "at least " : ""}${index - first} times)` : "";
    lines.push(`  ${first}: ${name}${location ? ` at ${location}` : ""}${times}`);
    const text = frame.source && frame.position && findSource(frame.source)?.lineText(frame.position.line).trim();
    if (text) lines.push(`       ${text.slice(0, 120)}`);
  }
  return lines;
}

/** The diagnostic for the place where the error happened, and then the Lisp backtrace with its source lines. */
export function renderUnhandledError(error: UnhandledError, files: FileSystem, mostFrames: number = 20): string {
  const findSource = sourceFinder(files);
  const innermost = error.activity === "evaluating" ? error.backtrace.find(locationOf) : undefined;
  const source = innermost?.source && findSource(innermost.source);
  const start = innermost?.position && source ? source.offsetAt(innermost.position) : 0;
  const range: Range | undefined = source ? { source, start, end: start + 1 } : undefined;
  const origin: Origin = innermost === undefined ? error.origin : { range, expansion: undefined };
  const message = `${error.message.trimEnd()} [${showForm(error.type)}]`;
  const prefix = innermost !== undefined && range === undefined ? `${locationOf(innermost)}: ` : "";
  const backtrace =
    error.backtrace.length === 0 ? [] : ["Backtrace:", ...renderBacktrace(error.backtrace, findSource, mostFrames), ""];
  return harmless(
    prefix + renderDiagnostic({ severity: "error", code: "unhandled", message, origin }) + backtrace.join("\n"),
  );
}
