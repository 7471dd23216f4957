import type { Value } from "@situ-lisp/reader";
import { attempt, givesAnything, primitives, tagged } from "@situ-lisp/runtime/internal";
import type { Section } from "./section.ts";

/**
 * Has translated code call `quick` directly, without the parsing of arguments, where a function of one value is given
 * as many arguments as `quick` has parameters. When it returns nothing, which it must do before any effect and in
 * place of any error, the function itself is called.
 */
export function defineShortCut(section: Section, name: string, quick: (...args: Value[]) => Value | undefined): void {
  section.define(primitives, name, {
    arity: [quick.length],
    type: givesAnything,
    lower: ({ refer }, ...operands) =>
      tagged(attempt(true, `${refer(quick)}(${operands.map((each) => each.tagged).join(", ")})`)),
  });
}
