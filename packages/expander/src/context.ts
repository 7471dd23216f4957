import type { Diagnostic } from "@situ-lisp/reader/internal";
import type { Environment } from "./environment.ts";
import type { ExpansionContext } from "./syntax.ts";

/** A dialect's part in expansion. */
export interface ExpanderHooks {
  readonly runMacro: ExpansionContext["runMacro"];
}

/** What `processTopLevel` and `expand` work with. Get one from the compiler's `contextOf`, and spread it to change it. */
export interface ExpanderContext {
  /** That of a form at top level. */
  readonly environment: Environment;
  /** Receives warnings. By default they are dropped. */
  readonly report?: ((diagnostic: Diagnostic) => void) | undefined;
  /** @internal */
  readonly hooks: ExpanderHooks;
}
