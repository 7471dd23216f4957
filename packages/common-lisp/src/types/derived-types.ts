import { Cons, type Definitions, LispSymbol, list, Namespace, type Value } from "@situ-lisp/reader/internal";

/** What `deftype` defines. The expander receives the whole specifier, as a list. */
export const derivedTypes = new Namespace<(specifier: Value) => Value>("type");

/** Expands the `deftype` at the head of a specifier until there is none. */
export function expandType(definitions: Definitions, specifier: Value): Value {
  const head = specifier instanceof Cons ? specifier.car : specifier;
  const expander = head instanceof LispSymbol ? definitions.get(derivedTypes, head) : undefined;
  return expander
    ? expandType(definitions, expander(specifier instanceof Cons ? specifier : list(specifier)))
    : specifier;
}
