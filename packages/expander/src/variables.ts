// What a lexical environment binds, and the nodes of the core tree refer to.
import type { LispSymbol, Origin, Value } from "@situ-lisp/reader";

/** One binding of a variable or of a local function. References point to the very same object. */
export interface Variable {
  readonly name: LispSymbol;
  readonly namespace: "variable" | "function";
  /** A special binding is referred to by `special` nodes, which name the symbol. */
  readonly special: boolean;
  readonly declaredType: DeclaredType | undefined;
  /** Declared `ignore` or `ignorable`. */
  readonly ignorable: boolean;
  readonly origin: Origin;
}

/** What a declaration or a `the` says. */
export interface DeclaredType {
  readonly specifier: Value;
  /** The `safety` quality where the declaration stands. */
  readonly safety: number;
}

/** A block's name or a tagbody's tag. */
export interface Label {
  readonly name: Value;
}
