import type { StageContext } from "@situ-lisp/reader";
import type { Environment } from "./environment.ts";
import type { ExpansionContext } from "./syntax.ts";
import type { CompilerMode } from "./top-level/eval-when.ts";

/** A dialect's part in expansion. It is opaque. */
export interface ExpanderHooks {
  /** @internal */
  readonly runMacro: ExpansionContext["runMacro"];
  /** @internal For a dialect whose macros ask what their code is for: the environment in which a step is expanded. */
  belowTopLevel?(environment: Environment, isForFile: boolean): Environment;
}

/** What `processTopLevel` and `expand` work with. Get one from the compiler's `contextOf`, and spread it to change it. */
export interface ExpanderContext extends StageContext {
  /** That of a form at top level. */
  readonly environment: Environment;
  /** How `processTopLevel` meets a form. By default as `compile-file` does; "evaluate" is as `load` does. */
  readonly mode?: CompilerMode | "evaluate" | undefined;
  readonly hooks: ExpanderHooks;
}
