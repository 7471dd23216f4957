// Turns the steps that the file compiler took into the forms that the editor marks.
import type { ExplainedForm } from "@situ-lisp/api/internal";
import type { Step } from "@situ-lisp/expander/internal";
import type { Ruling, Span, TopLevelForm } from "../report.ts";
import type { Expansion } from "./expansions.ts";

export interface ObservedStep {
  readonly step: Step;
  bytecode?: string;
  javascript?: string;
}

const longestLabel = 200;

/** A form with no `eval-when` around it fares as this row's body does. */
const defaultRuling: Ruling = { row: 3, by: "default" };

/** For each form, its step with all those under it. Steps are in preorder, and each may have some that the other lacks. */
function families(explained: readonly ExplainedForm[], observed: readonly ObservedStep[]): ObservedStep[][] {
  let next = 0;
  return explained.map(({ line, column }: ExplainedForm): ObservedStep[] => {
    const isThere = ({ origin: { range } }: Step): boolean => range?.start === range?.source.offsetAt({ line, column });
    const first = observed.findIndex(({ step }: ObservedStep, index: number) => index >= next && isThere(step));
    if (first < 0) return [];
    next = first + 1;
    while (next < observed.length && observed[next].step.depth > observed[first].step.depth) next++;
    return observed.slice(first, next);
  });
}

function rowOf({ step: { rule } }: ObservedStep): number[] {
  return rule.kind === "eval-when" && rule.row !== undefined ? [rule.row + 1] : [];
}

function rulingOf(explained: ExplainedForm, family: readonly ObservedStep[], outer: Ruling): Ruling {
  const [row] = family.flatMap(rowOf);
  const { rule } = family[0].step;
  if (explained.row !== undefined) return { row: explained.row, by: "itself" };
  // What a defining macro does only to tell the compiler of a name is not its point.
  if (rule.kind === "macro" && row !== undefined && explained.compile !== "notes") return { row, by: "its expansion" };
  return outer.by === "default" ? outer : { row: outer.row, by: "a form around it" };
}

function listing(family: readonly ObservedStep[], pass: "bytecode" | "javascript"): string {
  return family.flatMap((observed: ObservedStep) => observed[pass]?.trimEnd() ?? []).join("\n\n");
}

function collect(
  explained: readonly ExplainedForm[],
  observed: readonly ObservedStep[],
  expansions: ReadonlyMap<number, Expansion>,
  around: Span,
  outer: Ruling,
): TopLevelForm[] {
  return families(explained, observed).flatMap((family: ObservedStep[], index: number): TopLevelForm[] => {
    if (family.length === 0) return [];
    const { rule, compile, loadCompiled, loadSource, subforms } = explained[index];
    const { start: from = -1, end: to = -1, source } = family[0].step.origin.range ?? {};
    const ruling = rulingOf(explained[index], family, outer);
    // What a macro made up has no text of its own, but may hold forms that have.
    const isWritten = from > around.from && to <= around.to;
    const inner = collect(subforms, family.slice(1), expansions, isWritten ? { from, to } : around, ruling);
    const runs = { compile, loadCompiled, loadSource };
    if (!isWritten) return inner;
    const label = source?.text.slice(from, Math.min(to, from + longestLabel)) ?? "";
    const { read = label, expanded = "" } = expansions.get(from) ?? {};
    const after = { read, expanded, bytecode: listing(family, "bytecode"), javascript: listing(family, "javascript") };
    return [{ from, to, label, runs, ruling, rule, after }, ...inner];
  });
}

export function topLevelForms(
  explained: readonly ExplainedForm[],
  observed: readonly ObservedStep[],
  expansions: ReadonlyMap<number, Expansion>,
): TopLevelForm[] {
  return collect(explained, observed, expansions, { from: -1, to: Number.POSITIVE_INFINITY }, defaultRuling);
}
