// The commands that look at source, as functions of texts. Macros run in a fresh image that reaches nothing outside.

import type { Diagnostic } from "@situ-lisp/reader";
import { isError, showForm } from "@situ-lisp/reader/internal";
import { defaultTimeLimit, type MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { type ExplainedForm, explainFile } from "../explain/explanation.ts";
import { expandFile } from "../inspection.ts";
import type { Inspection, InspectionOptions } from "../sandbox.ts";
import { absolutePath, defaultSourceName, fileSystemOf, putFile, sourceFileContents } from "./host.ts";
import { expectOptions, expectString, languageOf, millisecondsOf } from "./options.ts";
import { compileError, positionAt } from "./reports.ts";
import type { Dialect, Files, Limits, SourceOptions, SourcePosition } from "./types.ts";

/** What `explain`, `expand` and `check` all take. */
export interface ToolOptions extends SourceOptions {
  /** Common Lisp by default. */
  readonly dialect?: Dialect | undefined;
  /** Other files, which the source may load or read. `require` looks among those in `/`. */
  readonly files?: Files | undefined;
  /** Here the time is for each top-level form, and is ten seconds by default. */
  readonly limits?: Limits | undefined;
}

/** The options of `explain`. */
export interface ExplainOptions extends ToolOptions {
  /** Whether to show what the standard macros expand into, too. */
  readonly all?: boolean | undefined;
}

/** The options of `expand`. */
export interface ExpandOptions extends ToolOptions {
  /** Asks for the innermost macro call at this position, and not for every top-level form. */
  readonly at?: { readonly line: number; readonly column: number } | undefined;
  /** Whether to list the steps. */
  readonly steps?: boolean | undefined;
}

/** What `expand` makes of one form. */
export interface ExpandedForm {
  readonly position: SourcePosition;
  /** The form with every macro in it expanded, as text. */
  readonly result: string;
  /** Each macro call and what it gave, in the compiler's order. Empty unless the steps were asked for. */
  readonly steps: readonly {
    readonly position: SourcePosition;
    readonly macro: string;
    readonly call: string;
    readonly expansion: string;
  }[];
}

export const toolOptionNames = ["name", "dialect", "files", "limits"] as const;

export function inspectionOptionsOf({ limits }: ToolOptions): InspectionOptions {
  const milliseconds = limits?.milliseconds === Infinity ? Infinity : millisecondsOf(limits);
  return { timeLimit: milliseconds === undefined ? defaultTimeLimit : milliseconds / 1000, loadPath: ["/"] };
}

function inspectText<Result>(
  text: string,
  { name = defaultSourceName, files: others }: ToolOptions,
  inspect: (files: MemoryFileSystem, path: string) => Inspection<Result>,
): Result {
  const files = fileSystemOf(others);
  putFile(files, name, sourceFileContents(expectString(text, "text")));
  const { result, diagnostics, error } = inspect(files, absolutePath(name));
  // That hint names an option of the command.
  const all = diagnostics.map(
    (each: Diagnostic): Diagnostic => (each.code === "time-limit" ? { ...each, hint: undefined } : each),
  );
  if (error !== undefined)
    all.push({
      severity: "error",
      code: "unhandled",
      message: `${error.message} [${showForm(error.type)}]`,
      origin: error.origin,
    });
  if (all.some(isError)) throw compileError(all);
  return result;
}

/** What happens to each top-level form of a text, when, and by which rule. Throws a `CompileError`. */
export function explain(text: string, options: ExplainOptions = {}): ExplainedForm[] {
  expectOptions(options, [...toolOptionNames, "all"]);
  return inspectText(text, options, (files, path) =>
    explainFile(languageOf(options.dialect), files, path, options.all === true, inspectionOptionsOf(options)),
  );
}

/** The forms of a text with their macros expanded, each in its lexical environment. Throws a `CompileError`. */
export function expand(text: string, options: ExpandOptions = {}): ExpandedForm[] {
  expectOptions(options, [...toolOptionNames, "at", "steps"]);
  const wanted = { at: options.at, steps: options.steps, ...inspectionOptionsOf(options) };
  const expansions = inspectText(text, options, (files, path) =>
    expandFile(languageOf(options.dialect), files, path, wanted),
  );
  return expansions.map(({ range, result, steps }) => ({
    position: positionAt(range),
    result,
    steps: steps.map((step) => ({
      position: positionAt(step.range),
      macro: step.macro,
      call: step.call,
      expansion: step.expansion,
    })),
  }));
}
