import { type EvalWhenRow, evalWhenTable } from "@situ-lisp/expander";
import { harmless } from "@situ-lisp/reader/internal";
import type { ExplainedForm, Runs } from "./explanation.ts";

const widestForm = 46;

const marks: Readonly<Record<Runs, string>> = { yes: "RUNS", no: "-", notes: "noted", partly: "partly", unknown: "?" };

const legend: Readonly<Partial<Record<Runs, string>>> = {
  notes: "noted: the compiler learns the name, but the definition is not made, so macros cannot use it.",
  partly: "partly: some of its parts run.",
  unknown:
    "?: cannot be known: that time stops before the form, there is no compiled file, or it is a call's argument.",
};

function flatten(forms: readonly ExplainedForm[], depth: number): [ExplainedForm, number][] {
  return forms.flatMap((form: ExplainedForm): [ExplainedForm, number][] => [
    [form, depth],
    ...flatten(form.subforms, depth + 1),
  ]);
}

function shorten(text: string): string {
  const characters = [...harmless(text).replace(/[\n\t]/g, " ")];
  return characters.length <= widestForm ? characters.join("") : `${characters.slice(0, widestForm - 3).join("")}...`;
}

/** Aligns rows of cells in columns. The first column, of numbers, is set to the right. */
function layOut(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column: number) =>
    rows.reduce((widest, row) => Math.max(widest, [...row[column]].length), 0),
  );
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat(widths[column] - [...cell].length);
    return column === 0 ? padding + cell : cell + padding;
  };
  return rows.map((row: readonly string[]) => row.map(pad).join("  ").trimEnd());
}

function renderTableRows(numbers: ReadonlySet<number | undefined>): string[] {
  const cell = (value: boolean | string): string => (value === true ? "yes" : value === false ? "no" : value);
  const used = evalWhenTable.flatMap(({ compile, load, execute, mode, action }: EvalWhenRow, index: number) => {
    const outcome = action === "evaluate" || action === "discard" ? action : `process as ${action}`;
    return numbers.has(index + 1) ? [[`${index + 1}`, ...[compile, load, execute, mode].map(cell), outcome]] : [];
  });
  const heading = ["row", ":compile-toplevel", ":load-toplevel", ":execute", "mode", "the body"];
  return used.length === 0 ? [] : ["", "The rows of the eval-when table that applied:", ...layOut([heading, ...used])];
}

const timeNames = {
  compile: "Compiling",
  loadCompiled: "Loading the compiled file",
  loadSource: "Loading the source",
} as const;

function renderStops(forms: readonly ExplainedForm[]): string[] {
  return (["compile", "loadCompiled", "loadSource"] as const).flatMap((time) =>
    forms.flatMap(({ line, stops }) =>
      stops?.[time] ? harmless(`${timeNames[time]} stopped at line ${line}: ${stops[time]}`) : [],
    ),
  );
}

/** A table with a line for each top-level form, and then the key to it. */
export function renderExplanation(forms: readonly ExplainedForm[]): string {
  const rows = flatten(forms, 0);
  const table = layOut([
    ["", "", "when", "loading", "loading", "", ""],
    ["line", "form", "compiling", "compiled", "source", "mode", "rule"],
    ...rows.map(([{ line, form, compile, loadCompiled, loadSource, mode, rule }, depth]) => [
      `${line}`,
      shorten("  ".repeat(Math.min(depth, 12)) + form),
      ...[compile, loadCompiled, loadSource].map((runs: Runs) => marks[runs]),
      mode,
      rule,
    ]),
  ]);
  const shown = new Set(rows.flatMap(([form]) => [form.compile, form.loadCompiled, form.loadSource]));
  const key = [...[...shown].flatMap((runs: Runs) => legend[runs] ?? []), ...renderStops(forms)];
  const footer = [...(key.length > 0 ? ["", ...key] : []), ...renderTableRows(new Set(rows.map(([form]) => form.row)))];
  return `${[...table, ...footer].join("\n")}\n`;
}
