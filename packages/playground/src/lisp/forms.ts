// The forms that the editor marks. Their times are those of `situ explain`.
import type { ExplainedForm, Runs } from "@situ-lisp/api";
import { type Explanation, type StageListing, stageNames } from "@situ-lisp/api/internal";
import type { Step } from "@situ-lisp/expander";
import type { Range } from "@situ-lisp/reader";
import { isForm, parse, type SyntaxNode } from "@situ-lisp/reader";
import type { MarkedForm, Ruling, Span } from "../report.ts";

const longestLabel = 200;

/** A form with no `eval-when` around it fares as this row's body does. */
const defaultRuling: Ruling = { row: 3, by: "default" };

function isInside({ from, to }: Span, range: Pick<Range, "start" | "end"> | undefined): boolean {
  return range !== undefined && from <= range.start && range.end <= to;
}

function rulingOf(explained: ExplainedForm, steps: readonly Step[], outer: Ruling): Ruling {
  const [row] = steps.flatMap(({ rule }: Step) =>
    rule.kind === "eval-when" && rule.row !== undefined ? [rule.row + 1] : [],
  );
  if (explained.row !== undefined) return { row: explained.row, by: "itself" };
  // What a defining macro does only to tell the compiler of a name is not its point.
  if (steps.at(0)?.rule.kind === "macro" && row !== undefined && explained.compile !== "notes")
    return { row, by: "its expansion" };
  if (steps.length === 0) return { row: undefined, by: "no row" };
  return outer.by === "default" ? outer : { row: outer.row, by: "a form around it" };
}

function formsIn(node: SyntaxNode): SyntaxNode[] {
  return "children" in node ? node.children.filter(isForm) : [];
}

function nameOf(node: SyntaxNode | undefined): string | undefined {
  return node?.kind === "symbol" ? node.name : undefined;
}

/** The `eval-when` forms that are written in a form, and not quoted. */
function innerEvalWhens(node: SyntaxNode): SyntaxNode[] {
  if (node.kind === "quote" || node.kind === "backquote") return [];
  return formsIn(node).flatMap((child: SyntaxNode) => [
    ...(child.kind === "list" && nameOf(formsIn(child)[0]) === "EVAL-WHEN" ? [child] : []),
    ...innerEvalWhens(child),
  ]);
}

/** Below top level only `:execute` counts (CLHS 5.3, `eval-when`), and the body runs when the code around it does. */
function belowTopLevel(node: SyntaxNode, around: MarkedForm, text: string): MarkedForm {
  const situations = formsIn(formsIn(node).at(1) ?? node).map(nameOf);
  const executes = situations.includes("EXECUTE") || situations.includes("EVAL");
  const like = (outer: Runs): Runs => (executes && outer !== "no" && outer !== "notes" ? "unknown" : "no");
  const { compile, loadCompiled, loadSource } = around.runs;
  return {
    from: around.from + node.start,
    to: around.from + node.end,
    label: text.slice(node.start, Math.min(node.end, node.start + longestLabel)),
    runs: { compile: like(compile), loadCompiled: like(loadCompiled), loadSource: like(loadSource) },
    ruling: { row: undefined, by: "no row" },
    rule: `it is not at top level, so only :execute counts, and its body ${executes ? "runs whenever the code around it does" : "never runs"}`,
    after: around.after,
  };
}

/** Each form comes before those inside it. Without a compiled file, nothing is loaded from one. */
export function markedForms(
  { result, rangeOf }: Explanation,
  listings: readonly StageListing[],
  hasCompiledFile: boolean,
): MarkedForm[] {
  const collect = (
    explained: ExplainedForm,
    nearby: readonly StageListing[],
    around: Span,
    outer: Ruling,
  ): MarkedForm[] => {
    const { start: from, end: to, source } = rangeOf(explained);
    // What a macro made up has no text of its own, but may hold forms that have.
    const isWritten = from > around.from && to <= around.to;
    const span = isWritten ? { from, to } : around;
    const own = nearby.filter(({ step }: StageListing) => isInside(span, step?.origin.range));
    const ruling = rulingOf(explained, [...new Set(own.flatMap(({ step }: StageListing) => step ?? []))], outer);
    const inner = explained.subforms.flatMap((subform: ExplainedForm) => collect(subform, own, span, ruling));
    if (!isWritten) return inner;
    const { compile, loadCompiled, loadSource, rule } = explained;
    const text = source.text.slice(from, to);
    const listing = (name: string): string =>
      own.flatMap(({ stage, text: listed }) => (stage === name ? [listed.trimEnd()] : [])).join("\n\n");
    const form: MarkedForm = {
      ...span,
      label: text.slice(0, longestLabel),
      runs: { compile, loadCompiled: hasCompiledFile ? loadCompiled : "no", loadSource },
      ruling,
      rule,
      after: stageNames.map((name: string) => listing(name) || (name === "read" ? text : "")),
    };
    const hidden = parse(text)
      .children.flatMap(innerEvalWhens)
      .map((node: SyntaxNode) => belowTopLevel(node, form, text));
    const isNew = (each: MarkedForm): boolean =>
      !inner.some((known: MarkedForm) => known.from <= each.from && each.to <= known.to);
    return [form, ...[...inner, ...hidden.filter(isNew)].sort((a: MarkedForm, b: MarkedForm) => a.from - b.from)];
  };
  const everything = { from: -1, to: Number.POSITIVE_INFINITY };
  return result.flatMap((explained: ExplainedForm) => collect(explained, listings, everything, defaultRuling));
}
