import type { LispSymbol } from "../data/symbols.ts";
import type { Value } from "../data/values.ts";
import type { Range } from "./source.ts";

/** Where a piece of code came from. */
export interface Origin {
  /** The nearest text that the programmer wrote. Absent for code that a program built. */
  readonly range: Range | undefined;
  /** @internal The macro call whose expansion holds the code. */
  readonly expansion: Expansion | undefined;
}

export interface Expansion {
  readonly macro: LispSymbol;
  readonly call: Origin;
  /** How many elements this call and those that led to it have in all, which shows a macro that keeps growing. */
  readonly size?: number;
}

export const unknownOrigin: Origin = { range: undefined, expansion: undefined };

/** An error or a warning makes a compilation fail. A style warning does not. */
export type Severity = "error" | "warning" | "style-warning";

/** Something that is wrong with a piece of source, as data. `renderDiagnostic` shows it to people. */
export interface Diagnostic {
  readonly severity: Severity;
  /** The kind of problem, such as "undefined-function". */
  readonly code: string;
  readonly message: string;
  readonly origin: Origin;
  /** What to do about it. */
  readonly hint?: string | undefined;
  /** @internal The names, conditions and other objects that it is about. */
  readonly about?: readonly Value[];
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}
