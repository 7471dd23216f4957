// Expands a file's macros as the compiler would, in a sandbox.
import type { Language } from "@situ-lisp/compiler/internal";
import type { MacroExpansion } from "@situ-lisp/expander";
import { expansionWidth, watchExpansions } from "@situ-lisp/expander/internal";
import type { Position, Source, Value } from "@situ-lisp/reader";
import type { FileSystem } from "@situ-lisp/runtime/internal";
import { type Inspection, type InspectionOptions, inspectionOf, Sandbox } from "./sandbox.ts";

interface ExpandOptions extends InspectionOptions {
  /** Asks for the innermost macro call at this position, and not for every top-level form. */
  readonly at?: Position | undefined;
  /** Whether to list the steps too. */
  readonly steps?: boolean | undefined;
}

/** The expansions of a file's forms, as the compiler would make them. With `at`, there is one or none. */
export function expandFile(
  language: Language,
  files: FileSystem,
  path: string,
  { at, steps = false, ...options }: ExpandOptions = {},
): Inspection<MacroExpansion[]> {
  const expansions: MacroExpansion[] = [];
  const sandbox = new Sandbox(language, files, options);
  const print = (form: Value): string => language.printCode(sandbox.image, form, expansionWidth);
  const watcher = watchExpansions(at && ((source: Source): number => source.offsetAt(at)), steps, print, expansions);
  const formDone = (): "stop" | "continue" => {
    sandbox.restartClock();
    return watcher.formDone();
  };
  const ending = sandbox.attempt(() =>
    language.compileFile(sandbox.image, path, { ...watcher, formDone, skipsCode: true }),
  );
  return inspectionOf(expansions, sandbox.diagnostics, ending);
}
