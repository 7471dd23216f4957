import type { Diagnostic, Source, Value } from "@situ-lisp/reader";
import type { StepWatcher } from "./describe-expansion.ts";

/** The columns in which expansions are laid out. */
export const expansionWidth = 100;

/**
 * Knows a language's macros, and remembers what the texts that it is given define. Make one with `standardMacros` of
 * the Common Lisp package, which runs none of a text's code, or with `macrosOf` of the compiler, which does.
 */
export abstract class MacroHost {
  declare private readonly macroHostBrand: undefined;

  /**
   * Returns a function that makes the host forget all that it learns from now on, as an editor needs before it gives
   * a text again. The function can be called many times, but not once an earlier snapshot has been restored.
   */
  abstract snapshot(): () => void;

  /** @internal The current package. To be called only by a watcher. */
  abstract packageName(): string;

  /** @internal Takes a text through top-level processing. */
  abstract process(source: Source, watcher: StepWatcher): Diagnostic[];

  /** @internal To be called only by a watcher. */
  abstract print(form: Value): string;
}
