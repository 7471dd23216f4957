import type { Value } from "@situ-lisp/reader";
import { attempt, givesAnything, primitives, tagged } from "@situ-lisp/runtime/internal";
import type { Section } from "./section.ts";

/** A short cut leaves a longer sequence to the function, which looks for a cycle and heeds the time limit. */
export const longestUnchecked = 1000;

/**
 * Has translated code call `quick` directly, without the parsing of arguments, where a function of one value is given
 * as many arguments as `quick` has parameters. When it returns nothing, which it must do before any effect and in
 * place of any error, the function itself is called. Up to `optional` more arguments go to parameters with defaults.
 */
export function defineShortCut(
  section: Section,
  name: string,
  quick: (...args: Value[]) => Value | undefined,
  optional: number = 0,
): void {
  section.define(primitives, name, {
    arity: Array.from({ length: optional + 1 }, (_, extra: number) => quick.length + extra),
    type: givesAnything,
    lower: ({ refer }, ...operands) =>
      tagged(attempt(true, `${refer(quick)}(${operands.map((each) => each.tagged).join(", ")})`)),
  });
}
