import type { Diagnostic, Source, Value } from "@situ-lisp/reader/internal";
import type { StepWatcher } from "./describe-expansion.ts";

/** The columns in which expansions are laid out. */
export const expansionWidth = 100;

/**
 * Knows a language's macros, and remembers what the texts that it is given define. Make one with `standardMacros` of
 * the Common Lisp package, which runs none of a text's code, or with `macrosOf` of the compiler, which does.
 */
export abstract class MacroHost {
  declare private readonly macroHostBrand: undefined;

  /** @internal Takes a text through top-level processing. */
  abstract process(source: Source, watcher: StepWatcher): Diagnostic[];

  /** @internal To be called only by a watcher. */
  abstract print(form: Value): string;
}
