// Puts the steps of the compiler's walk and of the source's side by side. A row has the step of either, or of both.
import { listItems, type Range } from "@situ-lisp/reader";
import { Cons, LispSymbol, showForm } from "@situ-lisp/reader/internal";
import type { EarlyPart, TakenStep, Walk } from "./walks.ts";

export interface Row {
  /** "unread" is a text that gave no form. "part" is a `#.` that is in no form, as in the test of a `#+`. */
  readonly kind: "form" | "unread" | "part";
  readonly compiled: TakenStep | undefined;
  readonly loaded: TakenStep | undefined;
  readonly range: Range;
  /** Whether the range is the form's own text, and not that of the macro call that made it. */
  readonly isWritten: boolean;
  readonly children: Row[];
  readonly earlyParts: { readonly compiled: EarlyPart[]; readonly loaded: EarlyPart[] };
}

/** A dialect's special form that only hands its own subforms to an operator of the core is shown as that operator. */
function unwrapped(taken: TakenStep): TakenStep {
  const { form, origin } = taken.step;
  const inner = taken.children.at(0);
  if (taken.macro !== "special" || inner === undefined) return taken;
  const keepsTopLevel = inner.step.rule.kind === "body" || inner.step.rule.kind === "eval-when";
  const isOwn = ({ step }: TakenStep): boolean => listItems(form).includes(step.form);
  return keepsTopLevel && inner.children.every(isOwn) ? { ...inner, step: { ...inner.step, form, origin } } : taken;
}

function isWrittenIn({ step: { origin } }: TakenStep, around: Range | undefined): boolean {
  return origin.range?.start !== around?.start || origin.range?.end !== around?.end;
}

/** A form that a macro made is known by how it prints, but for the counters in the names that the macro made up. */
function keyOf(taken: TakenStep, around: Range | undefined): string {
  const { form, origin, rule } = taken.step;
  if (isWrittenIn(taken, around)) return `${origin.range?.start}`;
  const holdsForms = rule.kind === "body" && form instanceof Cons && form.car instanceof LispSymbol;
  return showForm(holdsForms ? form.car : form, 400).replace(/(#:[^\s()]*?)\d+\b/g, "$1");
}

function rowOf(compiled: TakenStep | undefined, loaded: TakenStep | undefined, around: Range | undefined): Row[] {
  const taken = compiled ?? loaded;
  const range = taken?.step.origin.range;
  if (taken === undefined || range === undefined) return [];
  const children = pairSteps(compiled?.children ?? [], loaded?.children ?? [], range);
  return [
    {
      kind: "form",
      compiled,
      loaded,
      range,
      isWritten: isWrittenIn(taken, around),
      children,
      earlyParts: { compiled: [], loaded: [] },
    },
  ];
}

function pairSteps(compiled: readonly TakenStep[], loaded: readonly TakenStep[], around: Range | undefined): Row[] {
  const others = loaded.map(unwrapped);
  const waiting = new Map<string, number[]>();
  for (const [index, taken] of others.entries()) {
    const key = keyOf(taken, around);
    if (waiting.get(key)?.push(index) === undefined) waiting.set(key, [index]);
  }
  const rows: Row[] = [];
  let next = 0;
  const addLoadedUpTo = (end: number): void => {
    for (; next < end; next++) rows.push(...rowOf(undefined, others[next], around));
  };
  for (const taken of compiled.map(unwrapped)) {
    const index = waiting.get(keyOf(taken, around))?.find((each: number) => each >= next);
    addLoadedUpTo(index ?? next);
    rows.push(...rowOf(taken, index === undefined ? undefined : others[next++], around));
  }
  addLoadedUpTo(others.length);
  return rows;
}

function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The innermost written row that holds a range. */
function rowAround(rows: readonly Row[], range: Range): Row | undefined {
  for (const row of rows) {
    const found = contains(row.range, range) && (rowAround(row.children, range) ?? (row.isWritten && row));
    if (found) return found;
  }
  return undefined;
}

function rowWithoutSteps(kind: Row["kind"], range: Range): Row {
  return {
    kind,
    compiled: undefined,
    loaded: undefined,
    range,
    isWritten: true,
    children: [],
    earlyParts: { compiled: [], loaded: [] },
  };
}

/** In the order of the text. */
export function rowsOf(compiling: Walk, loading: Walk): Row[] {
  const rows = pairSteps(compiling.roots, loading.roots, undefined);
  for (const range of [...compiling.unread, ...loading.unread]) {
    const isKnown = rows.some((row: Row) => row.range.start < range.end && range.start < row.range.end);
    if (!isKnown) rows.push(rowWithoutSteps("unread", range));
  }
  for (const [time, walk] of [
    ["compiled", compiling],
    ["loaded", loading],
  ] as const) {
    for (const part of walk.earlyParts) {
      const found = rowAround(rows, part.range);
      const row = found ?? rowWithoutSteps("part", part.range);
      if (found === undefined) rows.push(row);
      row.earlyParts[time].push(part);
    }
  }
  return rows.sort((a: Row, b: Row) => a.range.start - b.range.start);
}
