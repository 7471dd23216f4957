// The passes' positions, diagnostics and errors, as the plain data that applications are given.
import { type Diagnostic, type Range, renderDiagnostic, Source } from "@situ-lisp/reader";
import { findLookalike, isError, showForm } from "@situ-lisp/reader/internal";
import type { BacktraceFrame, FileSystem, UnhandledError } from "@situ-lisp/runtime/internal";
import { renderUnhandledError } from "../errors.ts";
import { CompileError, LispError } from "./errors.ts";
import type { LispFrame, LispHandle, Problem, SourcePosition } from "./types.ts";

export function positionAt({ source, start }: Range): SourcePosition {
  return { file: source.name, ...source.positionAt(start) };
}

export function positionOf(range: Range | undefined): SourcePosition | undefined {
  return range && positionAt(range);
}

function problemOf({ severity, code, message, origin, hint }: Diagnostic): Problem {
  return {
    severity,
    code,
    message,
    position: positionOf(origin.range),
    hint: hint ?? (origin.range && findLookalike(origin.range)),
  };
}

export function compileError(diagnostics: readonly Diagnostic[]): CompileError {
  const errors = diagnostics.filter(isError);
  return new CompileError(errors.map(renderDiagnostic).join("").trimEnd(), diagnostics.map(problemOf));
}

function frameOf({ name, source, position }: BacktraceFrame): LispFrame {
  const file = source instanceof Source ? source.name : source;
  return {
    name: name === undefined ? undefined : showForm(name),
    position: file === undefined || position === undefined ? undefined : { file, ...position },
  };
}

export function positionOfError({ activity, backtrace, origin }: UnhandledError): SourcePosition | undefined {
  const frames = activity === "evaluating" ? backtrace.map(frameOf) : [];
  return frames.find(({ position }: LispFrame) => position)?.position ?? positionOf(origin.range);
}

export function lispError(error: UnhandledError, condition: LispHandle, files: FileSystem): LispError {
  const [backtrace, position] = [error.backtrace.map(frameOf), positionOfError(error)];
  const report = renderUnhandledError(error, files);
  const made = new LispError(error.message, showForm(error.type), condition, position, backtrace, report);
  if ("cause" in error) made.cause = error.cause;
  return made;
}
