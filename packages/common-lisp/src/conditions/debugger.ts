import { type LispSymbol, lisp, NIL, Source, symbol } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import {
  type BacktraceFrame,
  captureBacktrace,
  type Image,
  imageState,
  type UnhandledError,
  unhandledError,
} from "@situ-lisp/runtime/internal";
import type { Instance } from "../objects/model.ts";
import { asOutputStream } from "../streams/designators.ts";
import { asCount } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asCondition, designatedCondition } from "./condition-objects.ts";
import { likelyCause } from "./likely-causes.ts";
import { reportText } from "./reports.ts";
import { catchRestarts } from "./restarts.ts";

export const debuggerEntry = new Section();

const DEBUGGER_HOOK = symbol("*debugger-hook*");
/** It runs before the standard's hook, and for `break` too. */
const FIRST_HOOK = symbol("situ:*invoke-debugger-hook*");

export interface DebuggerState {
  /** An interactive debugger, which leaves by invoking a restart. If it returns, the condition is unhandled. */
  debug: ((error: UnhandledError) => void) | undefined;
}

export const debuggerState: (image: Image) => DebuggerState = imageState((): DebuggerState => ({ debug: undefined }));

function enterDebugger(image: Image, condition: Instance): never {
  const text = [reportText(image, condition), ...likelyCause(image, condition)].join(" ");
  const error = unhandledError(image, condition, condition.class.name, text);
  debuggerState(image).debug?.(error);
  throw error;
}

function runHook(image: Image, variable: LispSymbol, condition: Instance): void {
  const hook = image.value(variable);
  if (hook !== NIL) image.bind(variable, NIL, () => image.toFunction(hook)(condition, hook));
}

debuggerEntry.defineVariable("*debugger-hook*", () => NIL);
debuggerEntry.defineVariable("situ:*invoke-debugger-hook*", () => NIL);

debuggerEntry.defineFunction("invoke-debugger", "condition", (image, object) => {
  const condition = asCondition(object);
  runHook(image, FIRST_HOOK, condition);
  runHook(image, DEBUGGER_HOOK, condition);
  return enterDebugger(image, condition);
});

/** Enters the debugger, and returns if the restart `continue` is invoked. */
export function breakWith(image: Image, condition: Instance, report: string): void {
  catchRestarts(image, [{ name: symbol("continue"), report }], () =>
    image.bind(DEBUGGER_HOOK, NIL, () => {
      runHook(image, FIRST_HOOK, condition);
      return enterDebugger(image, condition);
    }),
  );
}

debuggerEntry.defineFunction("break", "&optional format-control &rest arguments", (image, control, args) => {
  const condition = designatedCondition(image, control ?? lisp`"Break"`, args, "simple-condition");
  breakWith(image, condition, "Return from BREAK.");
  return NIL;
});

debuggerEntry.defineFunction("%print-backtrace", "stream count", (image, stream, count) => {
  const frames = captureBacktrace(image).slice(0, count === NIL ? undefined : asCount(count));
  frames.forEach(({ name, isTopLevel, source, position }: BacktraceFrame, index: number): void => {
    const what = name !== undefined ? showForm(name) : isTopLevel ? "a top-level form" : "a lambda";
    const where = source && position ? ` at ${source instanceof Source ? source.name : source}:${position.line}` : "";
    asOutputStream(image, stream).writeText(`${index}: ${what}${where}\n`);
  });
  return NIL;
});
