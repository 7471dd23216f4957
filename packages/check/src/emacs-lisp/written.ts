// Finding things in the text of a top-level form.
import { Cons, LispSymbol, type Range, type Ranges, type Value } from "@situ-lisp/reader/internal";
import type { Mend } from "../rules/report.ts";
import type { Form } from "../watching/trace.ts";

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
export function occurrenceOf({ read }: Form, name: LispSymbol): Range | undefined {
  return [...(read?.ranges.elements ?? [])].find(([cell]) => cell.car === name)?.[1];
}

/** The `name` in `(operator 'name ...)` or `(operator name)`. */
export function subjectOf({ cdr }: Cons): Value | undefined {
  const first = cdr instanceof Cons ? cdr.car : undefined;
  return first instanceof Cons && first.cdr instanceof Cons ? first.cdr.car : first;
}

export function insertBefore({ range }: Form, form: string): Mend {
  return {
    title: `Add ${form}`,
    repairs: [{ kind: "replace", range: { ...range, end: range.start }, text: `${form}\n` }],
  };
}

/** Whether a form sees to it that a name is defined, or asks if it is, before it uses the name. */
export function guards(ranges: Ranges | undefined, name: LispSymbol): boolean {
  return [...(ranges?.lists.keys() ?? [])].some(
    (list: Cons) =>
      isNamed(list.car, "require", "featurep") ||
      (isNamed(list.car, "fboundp", "boundp", "bound-and-true-p", "functionp") && subjectOf(list) === name),
  );
}
