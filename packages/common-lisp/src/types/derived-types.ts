import { list, symbol, type Value } from "@situ-lisp/reader";
import { Cons, type Definitions, type Fault, LispSymbol, Namespace, simpleError } from "@situ-lisp/reader/internal";

/** What `deftype` defines. The expander receives the whole specifier, as a list. */
export const derivedTypes = new Namespace<(specifier: Value) => Value>("type");

/** How deep specifiers and their expansions may nest. */
export const typeDepthLimit = 1000;

export function endlessType(specifier: Value): Fault {
  return simpleError`The expansion of the type ${specifier} never ends.`;
}

/** Expands the `deftype` at the head of a specifier until there is none. */
export function expandType(definitions: Definitions, specifier: Value): Value {
  let current = specifier;
  for (let steps = 0; steps < typeDepthLimit; steps++) {
    const head = current instanceof Cons ? current.car : current;
    const expander = head instanceof LispSymbol ? definitions.get(derivedTypes, head) : undefined;
    if (expander === undefined) return current;
    current = expander(current instanceof Cons ? current : list(current));
  }
  throw endlessType(specifier);
}

/** Like `expandType`, but also expands the element type of a simple array, which decides how translated code reaches the elements. */
export function expandArrayType(definitions: Definitions, specifier: Value): Value {
  const expanded = expandType(definitions, specifier);
  if (!(expanded instanceof Cons && expanded.car === symbol("simple-array") && expanded.cdr instanceof Cons))
    return expanded;
  return new Cons(expanded.car, new Cons(expandType(definitions, expanded.cdr.car), expanded.cdr.cdr));
}
