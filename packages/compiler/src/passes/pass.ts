import type { ExpanderContext, ExpanderHooks, Node } from "@situ-lisp/expander/internal";
import type { Value } from "@situ-lisp/reader/internal";

/** A rewriting of the core tree. It does no I/O, keeps no state, and leaves the tree that it is given as it was. */
export interface Pass {
  /** As `situ disassemble --after` takes it. */
  readonly name: string;
  /** Whether the pass only makes code faster, so that it can be left out. */
  readonly optional: boolean;
  run(context: PassContext): (tree: Node) => Node;
}

export interface PassHooks extends ExpanderHooks {
  /** Expands the `deftype` at the head of a type specifier, if there is one. */
  expandType(specifier: Value): Value;
}

/** What `runPasses`, each pass and `generateCode` work with. Get one from `contextOf`. */
export interface PassContext extends ExpanderContext {
  /** The passes to run, in order. By default they are `passes`. */
  readonly passes?: readonly Pass[] | undefined;
  /** @internal */
  readonly hooks: PassHooks;
}
