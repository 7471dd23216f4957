// The public functions. Each takes a whole text, since a form means what the forms before it have made it mean.
import type { Diagnostic, Source, Value } from "@situ-lisp/reader";
import { RepairedSource, sourceOf } from "@situ-lisp/reader/internal";
import type { ExpansionContext } from "../syntax.ts";
import { type MacroExpansion, watchExpansions } from "./describe-expansion.ts";
import { findNames } from "./find-names.ts";
import { ImagelessHost } from "./imageless-host.ts";
import type { MacroHost } from "./macro-host.ts";
import { NameTable } from "./name-table.ts";
import type { Analysis } from "./names.ts";
import { Outline } from "./outline.ts";
import { Tracer } from "./tracer.ts";

/** The options of `analyse`. */
export interface AnalysisOptions {
  /** With none, only the special operators and the text's symbol macros are known. */
  readonly host?: MacroHost | undefined;
}

/** The options of `expandMacros`. */
export interface ExpandOptions extends AnalysisOptions {
  /** An offset into the text. Asks for the innermost macro call there, and not for every top-level form. */
  readonly at?: number | undefined;
  /** Whether to list the steps too. By default they are listed for `at`, and not for a whole text. */
  readonly steps?: boolean | undefined;
}

/** What `expandMacros` makes of a text. */
export interface Expansions {
  /** With `at` there is one, or none if no macro call is there. */
  readonly expansions: readonly MacroExpansion[];
  readonly diagnostics: readonly Diagnostic[];
}

/** In the order of the text, and each once, though a macro may have copied the form that it is about. */
function tidy(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const startOf = ({ origin }: Diagnostic): number => origin.range?.start ?? Number.MAX_SAFE_INTEGER;
  // What else is wrong with a form that is never closed may come of how it was repaired.
  const real = diagnostics.filter(({ origin }: Diagnostic) => !(origin.range?.source instanceof RepairedSource));
  const distinct = new Map(real.map((each: Diagnostic) => [`${startOf(each)} ${each.message}`, each]));
  return [...distinct.values()].sort((a: Diagnostic, b: Diagnostic) => startOf(a) - startOf(b));
}

/** Expands a text's macros, each in its lexical environment. What is wrong with the text is in `diagnostics`. */
export function expandMacros(input: Source | string, options: ExpandOptions = {}): Expansions {
  const { host = new ImagelessHost(), at, steps = at !== undefined } = options;
  const expansions: MacroExpansion[] = [];
  const watcher = watchExpansions(
    at === undefined ? undefined : () => at,
    steps,
    (form) => host.print(form),
    expansions,
  );
  return { expansions, diagnostics: tidy(host.process(sourceOf(input), watcher)) };
}

/** Tells, for each occurrence of a name in a text, what it is and where it was bound. It sees through macros. */
export function analyse(input: Source | string, { host = new ImagelessHost() }: AnalysisOptions = {}): Analysis {
  const table = new NameTable();
  const outline = new Outline();
  let tracer = new Tracer(true);
  let latest: ExpansionContext | undefined;
  let packageName = "";
  const diagnostics = host.process(sourceOf(input), {
    step(step, context): void {
      if (step.depth === 0) [tracer, latest, packageName] = [new Tracer(true), context, host.packageName()];
      outline.step(step, packageName);
      tracer.step(step, context);
    },
    treeOf: () => tracer.latest?.tree,
    formDone(): "continue" {
      if (tracer.root === undefined || latest === undefined) return "continue";
      findNames(tracer.root, latest, table, (form: Value) => host.print(form));
      table.doubt(tracer.guesses);
      return "continue";
    },
  });
  return {
    occurrences: table.occurrences(),
    mentions: table.mentions(),
    definitions: table.definitions,
    forms: outline.forms,
    diagnostics: tidy(diagnostics),
  };
}
