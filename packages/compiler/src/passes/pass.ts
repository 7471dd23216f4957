import type { ExpanderContext, ExpanderHooks, Node, NodeKind } from "@situ-lisp/expander";
import type { Value } from "@situ-lisp/reader";

/** A rewriting of the core tree. It does no I/O, keeps no state, and leaves the tree that it is given as it was. */
export interface Pass {
  /** As `situ disassemble --after` takes it. */
  readonly name: string;
  /** Whether the pass only makes code faster, so that it can be left out. */
  readonly optional: boolean;
  /** @internal A tree with no node of this kind can skip the pass. A pass that says so adds none that another needs. */
  readonly needs?: NodeKind;
  run(context: PassContext): (tree: Node) => Node;
}

/** A dialect's part in compilation. It is opaque. */
export interface PassHooks extends ExpanderHooks {
  /** @internal Expands the `deftype` at the head of a type specifier, if there is one. */
  expandType(specifier: Value): Value;
  /** @internal The forms that make and initialize a literal that a file has no step for. Throws a Fault if there are none. */
  loadForms?(object: Value): readonly (Value | undefined)[];
  /** Whether an array has more to it than its elements, and so is written by its load forms. */
  hasLoadForms?(array: Value): boolean;
}

/** What `runPasses`, each pass and `generateCode` work with. Get one from `contextOf`. */
export interface PassContext extends ExpanderContext {
  /** The passes to run, in order. By default they are `passes`. */
  readonly passes?: readonly Pass[] | undefined;
  readonly hooks: PassHooks;
}
