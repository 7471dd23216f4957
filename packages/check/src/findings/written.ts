// Finding things in the text of a top-level form.

import type { Range, Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { Form } from "../observation/events.ts";

export function isNamed(value: Value, ...names: string[]): boolean {
  return value instanceof LispSymbol && names.includes(value.name);
}

/** The lists that start with one of these names, in the order of the text. */
export function listsHeadedBy({ read }: Form, ...names: string[]): [list: Cons, range: Range][] {
  return [...(read?.ranges.lists ?? [])]
    .filter(([list]) => isNamed(list.car, ...names))
    .sort(([, a], [, b]) => a.start - b.start);
}

/** Where a symbol first stands. */
export function occurrenceOf({ read }: Form, name: LispSymbol | string): Range | undefined {
  return [...(read?.ranges.elements ?? [])].find(([cell]) => cell.car === name)?.[1];
}

/** The `name` in `(operator 'name ...)` or `(operator name)`. */
export function subjectOf({ cdr }: Cons): Value | undefined {
  const first = cdr instanceof Cons ? cdr.car : undefined;
  return first instanceof Cons && first.cdr instanceof Cons ? first.cdr.car : first;
}
