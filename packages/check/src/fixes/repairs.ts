// Repairs, and the text that a file has with them. Each piece of that text remembers where it came from, so that a
// place in a fixed file can be reported as a place in the file that the user has.

import type { Range, Source } from "@situ-lisp/reader";
import type { RepairTexts } from "../dialects/dialect.ts";
import type { TextEdit } from "../findings/finding.ts";
import { firstText } from "./layout.ts";

export type Repair =
  /** Makes a form run at all three times. The forms after it that end by `joinsUntil` may share its wrapper. */
  | { readonly kind: "wrap"; readonly range: Range; readonly joinsUntil: number }
  | { readonly kind: "replace"; readonly range: Range; readonly text: string }
  /** Moves whole forms up to an earlier offset. */
  | { readonly kind: "move"; readonly range: Range; readonly to: number };

type Move = Extract<Repair, { kind: "move" }>;

export interface Piece {
  readonly text: string;
  /** The offset in the original at which it stood, or was put in. */
  readonly origin: number;
  readonly kind: "kept" | "moved" | "new";
}

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** Orders the edits. Text that closes a form belongs just before its offset, so that it moves with the form. */
  readonly position: number;
}

/** Joins the wraps of forms that have only comments between them. */
export function joinWraps(repairs: readonly Repair[]): Repair[] {
  const isMoved = ({ source, start, end }: Range): boolean =>
    repairs.some((other: Repair) => {
      if (other.kind !== "move" || other.range.source !== source) return false;
      return (other.range.start <= start && end <= other.range.end) || (start < other.to && other.to < end);
    });
  const joined: Repair[] = [];
  const wraps = repairs.filter((repair: Repair) => repair.kind === "wrap");
  for (const next of wraps.toSorted((a: Repair, b: Repair) => a.range.start - b.range.start)) {
    const index = joined.findLastIndex(({ range }: Repair) => range.source === next.range.source);
    const last: Repair | undefined = joined[index];
    const both = { ...next.range, start: last?.range.start ?? 0 };
    const joinsUntil = last?.kind === "wrap" ? last.joinsUntil : 0;
    const touches = both.end <= joinsUntil && firstText(both.source.text, last.range.end) === next.range.start;
    if (touches && ![last.range, next.range, both].some(isMoved))
      joined[index] = { kind: "wrap", range: both, joinsUntil: Math.min(joinsUntil, next.joinsUntil) };
    else joined.push(next);
  }
  return [...joined, ...repairs.filter(({ kind }: Repair) => kind !== "wrap")];
}

function editsOf(repair: Repair, texts: RepairTexts): Edit[] {
  const { source, start, end } = repair.range;
  const insert = (at: number, text: string, position: number = at): Edit => ({ start: at, end: at, text, position });
  if (repair.kind === "move") return [];
  if (repair.kind === "replace") return [{ start, end, text: repair.text, position: start }];
  const form = source.text.slice(start, end);
  const [open, close] = texts.wrapper(form);
  const indents = texts.indentableLines(form).flatMap((line: number): Edit[] => {
    const margin = form.slice(line).search(/[^ \t]/);
    return form[line + margin] === "\n" ? [] : [insert(start + line + margin, "  ")];
  });
  const margin = " ".repeat(source.positionAt(start).column + 1);
  return [insert(start, `${open}\n${margin}`, start + 0.25), ...indents, insert(end, close, end - 0.5)];
}

/** The pieces of a file's text after those of the repairs that are for it. */
export function applyRepairs(source: Source, all: readonly Repair[], texts: RepairTexts): Piece[] {
  const { text } = source;
  const repairs = all.filter(({ range }: Repair) => range.source === source);
  const edits = repairs
    .flatMap((repair: Repair) => editsOf(repair, texts))
    .sort((a: Edit, b: Edit) => a.position - b.position);
  const earliest = repairs.filter((repair: Repair) => repair.kind === "move").sort((a: Move, b: Move) => b.to - a.to);
  const moves = [...new Map(earliest.map((move: Move) => [move.range.start, move])).values()];
  moves.sort((a: Move, b: Move) => a.range.start - b.range.start);
  const pieces: Piece[] = [];

  const addEdited = (from: number, to: number, kind: Piece["kind"]): void => {
    let cursor = from;
    for (const edit of edits.filter(({ position }: Edit) => from <= position && position < to)) {
      pieces.push({ text: text.slice(cursor, edit.start), origin: cursor, kind });
      pieces.push({ text: edit.text, origin: edit.start, kind: "new" });
      cursor = Math.max(cursor, edit.end);
    }
    pieces.push({ text: text.slice(cursor, to), origin: cursor, kind });
  };
  const addArrivals = (at: number): void => {
    for (const { range } of moves.filter(({ to }: Move) => to === at)) {
      addArrivals(range.start);
      addEdited(range.start, range.end, "moved");
      const ends = /\n{0,2}$/.exec(text.slice(range.start, range.end))?.[0] ?? "";
      pieces.push({ text: "\n".repeat(2 - ends.length), origin: range.end, kind: "new" });
    }
  };
  const stops = new Set(moves.flatMap(({ range, to }: Move) => [to, range.start]));
  let cursor = 0;
  for (const stop of [...stops].sort((a: number, b: number) => a - b)) {
    addEdited(cursor, stop, "kept");
    const leaving = moves.find(({ range }: Move) => range.start === stop);
    if (leaving === undefined) addArrivals(stop);
    cursor = Math.max(cursor, leaving?.range.end ?? stop);
  }
  addEdited(cursor, text.length + 1, "kept");
  return pieces.filter((piece: Piece) => piece.text !== "");
}

/** The offset in the original for one in the fixed text. An end goes by the character before it. */
export function originalOffset(pieces: readonly Piece[], offset: number, isEnd: boolean): number {
  let start = 0;
  for (const { text, origin, kind } of pieces) {
    const isInside = isEnd ? offset <= start + text.length : offset < start + text.length;
    if (isInside) return kind === "new" ? origin : origin + offset - start;
    start += text.length;
  }
  return Math.max(0, ...pieces.map(({ text, origin, kind }: Piece) => origin + (kind === "new" ? 0 : text.length)));
}

/** The same change as edits of the original. */
export function textEdits(source: Source, pieces: readonly Piece[]): TextEdit[] {
  const edits: TextEdit[] = [];
  let [cursor, added] = [0, ""];
  const finish: Piece = { text: "", origin: source.text.length, kind: "kept" };
  for (const { text, origin, kind } of [...pieces, finish]) {
    if (kind !== "kept") added += text;
    else {
      if (added !== "" || origin > cursor) edits.push({ range: { source, start: cursor, end: origin }, text: added });
      [cursor, added] = [origin + text.length, ""];
    }
  }
  return edits;
}
