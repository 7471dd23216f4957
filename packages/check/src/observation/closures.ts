// Global functions that close over variables have state that no name leads to. The variables of all those that one
// top-level form defines count as one thing, which goes by the name of the first.

import type { LispFunction, LispSymbol, Value } from "@situ-lisp/reader";
import { GeneralVector } from "@situ-lisp/reader/internal";
import type { Run } from "./events.ts";

export interface ClosureState {
  readonly name: LispSymbol | string;
  readonly variables: GeneralVector;
}

export class Closures {
  private readonly captures = new WeakMap<LispFunction, readonly Value[]>();
  private readonly byFunction = new WeakMap<LispFunction, ClosureState>();
  private readonly byRun = new WeakMap<Run, ClosureState>();

  made(closure: LispFunction, captured: readonly Value[]): void {
    this.captures.set(closure, captured);
  }

  /** Notes that a function has become global. Returns the state that it adds to, if it has any. */
  define(name: LispSymbol | string, definition: LispFunction, run: Run): ClosureState | undefined {
    const captured = this.captures.get(definition);
    if (captured === undefined || this.byFunction.has(definition)) return undefined;
    const state = this.byRun.get(run) ?? { name, variables: new GeneralVector([]) };
    state.variables.items.push(...captured);
    this.byRun.set(run, state);
    this.byFunction.set(definition, state);
    return state;
  }

  stateOf(definition: LispFunction): ClosureState | undefined {
    return this.byFunction.get(definition);
  }
}
