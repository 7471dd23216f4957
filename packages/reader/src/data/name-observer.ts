import type { LispSymbol } from "./symbols.ts";
import type { Value } from "./values.ts";

/**
 * Is told what is done to global names. A kind is the name of a Namespace, or such as "function" or "package".
 * A state is undefined where the name has no meaning of that kind, and T where the meaning is no Lisp object.
 */
export interface NameObserver {
  /** The name gets a new meaning, or loses the one it had. */
  define(kind: string, name: LispSymbol | string, state: Value | undefined): void;
  /** Something is added to its meaning, as a method is to a generic function. */
  change(kind: string, name: LispSymbol | string, state: Value | undefined): void;
  consult(kind: string, name: LispSymbol | string, state: Value | undefined): void;
}
