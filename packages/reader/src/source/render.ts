import { showForm } from "../data/show.ts";
import type { Diagnostic, Origin } from "./diagnostics.ts";
import { findLookalike } from "./lookalikes.ts";
import type { Range } from "./source.ts";

const widestExcerpt = 160;
const mostExpansionNotes = 8;

/** Replaces control characters, so that text from a file cannot act on the terminal that shows it. */
export function harmless(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]/gu,
    (control: string) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export function renderLocation({ source, start }: Range): string {
  const { line, column } = source.positionAt(start);
  return `${source.name}:${line}:${column}`;
}

/** The first line of a range, with carets under the range. */
export function renderExcerpt({ source, start, end }: Range): string[] {
  const { line, column } = source.positionAt(start);
  const skipped = column > widestExcerpt ? column - widestExcerpt / 2 : 0;
  const characters = [...source.lineText(line).replace(/\p{Cc}/gu, " ")].slice(skipped, skipped + widestExcerpt);
  const indent = column - 1 - skipped;
  const width = Math.max(1, Math.min(end - start, characters.length - indent));
  const number = String(line).padStart(4);
  const margin = " ".repeat(number.length);
  return [`${number} | ${characters.join("")}`, `${margin} | ${" ".repeat(indent)}${"^".repeat(width)}`];
}

/** The macros that led to a piece of code, innermost first. */
function renderExpansions(origin: Origin): string[] {
  const notes: string[] = [];
  for (let step = origin.expansion; step !== undefined; step = step.call.expansion) {
    if (notes.length === mostExpansionNotes) return [...notes, "  ..."];
    const place = step.call.range === undefined ? "" : ` at ${renderLocation(step.call.range)}`;
    notes.push(`  in the expansion of ${showForm(step.macro)}${place}`);
  }
  return notes;
}

/** `file:line:column: severity: message`, the source line, the macros that led there and the hint. */
export function renderDiagnostic({ severity, message, origin, hint }: Diagnostic): string {
  const { range } = origin;
  const lookalike = range === undefined || message.includes("(U+") ? undefined : findLookalike(range);
  const lines = [
    `${range === undefined ? "" : `${renderLocation(range)}: `}${severity}: ${message}`,
    ...(range === undefined ? [] : renderExcerpt(range)),
    ...renderExpansions(origin),
    ...(lookalike === undefined ? [] : [`  hint: ${lookalike}`]),
    ...(hint === undefined ? [] : [`  hint: ${hint}`]),
  ];
  return harmless(`${lines.join("\n")}\n`);
}
