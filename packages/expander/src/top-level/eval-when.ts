import { symbol, type Value } from "@situ-lisp/reader";
import { isMatching } from "ts-pattern";
import { argumentsOf, type ExpansionContext, elementsOf, malformed, type Syntax } from "../syntax.ts";

/** Which of :compile-toplevel, :load-toplevel and :execute an `eval-when` names. */
export interface Situations {
  readonly compile: boolean;
  readonly load: boolean;
  readonly execute: boolean;
}

/** The two modes of the file compiler. */
export type CompilerMode = "not-compile-time" | "compile-time-too";

/** What becomes of the body: it is processed in one of the modes, evaluated, or discarded. */
export type EvalWhenAction = CompilerMode | "evaluate" | "discard";

/** The situations and the mode to which a row applies, and its action. */
export interface EvalWhenRow {
  readonly compile: boolean;
  readonly load: boolean;
  readonly execute: boolean | "any";
  readonly mode: CompilerMode | "any";
  readonly action: EvalWhenAction;
}

/** What the file compiler does with a top-level `eval-when` (CLHS 3.2.3.1, figure 3-7). */
export const evalWhenTable: readonly EvalWhenRow[] = Object.freeze([
  { compile: true, load: true, execute: "any", mode: "any", action: "compile-time-too" },
  { compile: false, load: true, execute: true, mode: "compile-time-too", action: "compile-time-too" },
  { compile: false, load: true, execute: true, mode: "not-compile-time", action: "not-compile-time" },
  { compile: false, load: true, execute: false, mode: "any", action: "not-compile-time" },
  { compile: true, load: false, execute: "any", mode: "any", action: "evaluate" },
  { compile: false, load: false, execute: true, mode: "compile-time-too", action: "evaluate" },
  { compile: false, load: false, execute: true, mode: "not-compile-time", action: "discard" },
  { compile: false, load: false, execute: false, mode: "any", action: "discard" },
]);

const rowPatterns = evalWhenTable.map(({ compile, load, execute, mode }: EvalWhenRow) =>
  isMatching({ compile, load, ...(execute === "any" ? {} : { execute }), ...(mode === "any" ? {} : { mode }) }),
);

/** Nearly every definition asks, and there are only sixteen questions. */
const knownRows: (number | undefined)[] = [];

/** The index in `evalWhenTable` of the one row that applies. */
export function findEvalWhenRow({ compile, load, execute }: Situations, mode: CompilerMode): number {
  const question = (compile ? 8 : 0) + (load ? 4 : 0) + (execute ? 2 : 0) + (mode === "compile-time-too" ? 1 : 0);
  knownRows[question] ??= rowPatterns.findIndex((matches) => matches({ compile, load, execute, mode }));
  return knownRows[question];
}

const situationNames = new Map<Value, keyof Situations>([
  [symbol(":compile-toplevel"), "compile"],
  [symbol(":load-toplevel"), "load"],
  [symbol(":execute"), "execute"],
  [symbol("compile"), "compile"],
  [symbol("load"), "load"],
  [symbol("eval"), "execute"],
]);

export function parseEvalWhen(syntax: Syntax, context: ExpansionContext): { situations: Situations; forms: Syntax[] } {
  const [names, ...forms] = argumentsOf(syntax, "situations &body forms", context);
  const situations = { compile: false, load: false, execute: false };
  for (const name of elementsOf(names, context)) {
    const situation = situationNames.get(name.form);
    if (situation === undefined) {
      throw malformed(name)`${name.form} is not a situation; use :COMPILE-TOPLEVEL, :LOAD-TOPLEVEL or :EXECUTE.`;
    }
    situations[situation] = true;
  }
  return { situations, forms };
}
