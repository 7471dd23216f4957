// What a row says: its form, and why it fares as it does.
import type { Language } from "@situ-lisp/compiler/internal";
import type { Mode } from "@situ-lisp/expander";
import type { Range, Value } from "@situ-lisp/reader";
import { printAtom, showForm } from "@situ-lisp/reader/internal";
import { match, P } from "ts-pattern";
import type { Row } from "./rows.ts";
import type { EarlyPart, TakenStep } from "./walks.ts";

const longestForm = 160;

/** The text on one line. It ends at a line that may have a comment, which would seem to swallow the rest. */
function writtenText({ source, start, end }: Range): string {
  const lines = source.text.slice(start, Math.min(end, start + 16 * longestForm)).split(/\s*\n\s*/);
  const commented = lines.findIndex((line: string) => line.includes(";"));
  const shown = commented < 0 ? lines : lines.slice(0, commented + 1);
  const characters = [...shown.join(" ")];
  const isWhole = shown.length === lines.length && characters.length <= longestForm && end - start <= 16 * longestForm;
  return isWhole ? characters.join("") : `${characters.slice(0, longestForm).join("")} ...`;
}

/** What a macro made has no text, so it is printed. */
export function formText({ compiled, loaded, range, isWritten }: Row, language: Language): string {
  const taken = compiled ?? loaded;
  if (isWritten || taken === undefined) return writtenText(range);
  const { form } = taken.step;
  return language.showForm?.(form) ?? showForm(form, 24, (atom: Value) => printAtom(atom, taken.package));
}

const actions: Readonly<Record<Mode, string>> = {
  "compile-time-too": "process as compile-time-too",
  "not-compile-time": "process as not-compile-time",
  evaluate: "evaluate",
  discard: "discard",
};

const ordinaryRules: Readonly<Record<Mode, string>> = {
  "compile-time-too": "evaluated, then compiled",
  "not-compile-time": "compiled",
  evaluate: "evaluated, not compiled",
  discard: "skipped by the compiler",
};

export function describeRule({ step: { rule, mode }, macro }: TakenStep): string {
  return match({ rule, macro })
    .with({ rule: { kind: "macro" } }, () => "macro: its expansion is processed")
    .with({ rule: { kind: "body" } }, () => "its body stays at top level")
    .with(
      { rule: { kind: "eval-when", row: P.number } },
      ({ rule: { row, next } }) => `row ${row + 1}: ${actions[next]}`,
    )
    .with(
      { rule: { kind: "eval-when" } },
      ({ rule: { situations } }) => `only :execute counts here: ${situations.execute ? "keep" : "discard"}`,
    )
    .with({ rule: { kind: "ordinary" } }, () => ordinaryRules[mode])
    .with(
      { rule: { kind: "invalid" }, macro: "program" },
      { rule: { kind: "invalid", isSignalled: true } },
      () => "its macro fails while compiling",
    )
    .with({ rule: { kind: "invalid" } }, () => "malformed")
    .exhaustive();
}

function stepsIn(taken: TakenStep): TakenStep[] {
  return [taken, ...taken.children.flatMap(stepsIn)];
}

/** What the row of a library's macro says in place of its expansion. */
export function describeLibraryMacro(taken: TakenStep): string {
  const steps = stepsIn(taken);
  const invalid = steps.find(({ step }: TakenStep) => step.rule.kind === "invalid");
  if (invalid !== undefined) return describeRule(invalid);
  if (taken.step.mode !== "not-compile-time") return ordinaryRules[taken.step.mode];
  const evaluated = steps.filter(({ step }: TakenStep) => step.evaluate);
  if (evaluated.length === 0) return "compiled";
  return evaluated.every(({ isNote }: TakenStep) => isNote)
    ? "compiled; the compiler only notes the name"
    : "takes effect in the compiler too";
}

/** Where the two walks disagree on whether the form calls a macro. */
export function describeDifference({ compiled, loaded }: Row): string[] {
  return match([compiled?.step, loaded?.step])
    .with([{ rule: { kind: "macro" } }, { rule: { kind: "ordinary" }, evaluate: true }], () => [
      "from source it is no macro call",
    ])
    .with([{ rule: { kind: "ordinary" }, mode: P.not("discard") }, { rule: { kind: "macro" } }], () => [
      "only from source is it a macro call",
    ])
    .otherwise(() => []);
}

export function describeEarlyParts({ earlyParts: { compiled, loaded } }: Row): string[] {
  const described = [...compiled, ...loaded].map(({ when, range: { source, start } }: EarlyPart): string => {
    const { line, column } = source.positionAt(start);
    return `the part at ${line}:${column} runs when it is ${when}`;
  });
  const distinct = [...new Set(described)];
  return distinct.length > 2 ? [`${distinct[0]}, and ${distinct.length - 1} more run early`] : distinct;
}
