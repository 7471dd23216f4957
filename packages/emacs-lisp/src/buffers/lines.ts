// Commands that rework a region line by line, or the words and blanks at point.

import { gensym, list, NIL, type Value } from "@situ-lisp/reader";
import { codesOfText, DoubleFloat, makeString, textOfCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { bytesOf } from "../characters/codecs.ts";
import { searchString } from "../regexps/search.ts";
import { changeCase } from "../strings/letter-case.ts";
import { columnAfter, spaces } from "../strings/width.ts";
import { asFixnum, asText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asCount, asRegion, positionOr, type TextBuffer } from "./buffer.ts";
import { liveBuffer } from "./buffers.ts";
import { currentBuffer } from "./current-buffer.ts";
import { columnAt, isBlank, skipWhile, tabWidthOf } from "./motion.ts";

export const lines = new Section();

/** The region that two optional arguments give. It starts at `from` if the first is nil. */
function regionOr(buffer: TextBuffer, start: Value, end: Value, from: number): [number, number] {
  return asRegion(buffer, positionOr(start, from), positionOr(end, buffer.end));
}

/** The starts of the lines that meet a region, last first, so that changing one moves none of those to come. */
function lineStarts(buffer: TextBuffer, from: number, to: number): number[] {
  const starts: number[] = [];
  for (let start = buffer.lineStart(from); start < to; start = buffer.lineEnd(start) + 1) starts.push(start);
  return starts.reverse();
}

function reorderLines(image: Image, start: Value, end: Value, reorder: (texts: string[]) => string[]): Value {
  const buffer = currentBuffer(image);
  const [from, last] = asRegion(buffer, start, end);
  const to = last > from && buffer.at(last - 1) === 10 ? last - 1 : last;
  buffer.overwrite(from, to, codesOfText(reorder(textOfCodes(buffer.slice(from, to)).split("\n")).join("\n")));
  return NIL;
}

lines.defineVariable("sort-fold-case", () => NIL);

lines.defineFunction("sort-lines", "reverse start end", (image, reverse, start, end) => {
  const key = (text: string): string => (image.value(el("sort-fold-case")) === NIL ? text : text.toLowerCase());
  const order = (a: string, b: string): number => Number(key(a) > key(b)) - Number(key(a) < key(b));
  return reorderLines(image, start, end, (texts) =>
    texts.sort((a, b) => (reverse === NIL ? order(a, b) : order(b, a))),
  );
});

lines.defineFunction("reverse-region", "start end", (image, start, end) =>
  reorderLines(image, start, end, (texts) => texts.reverse()),
);

for (const [name, deletesMatches] of Object.entries({ "flush-lines": true, "keep-lines": false })) {
  lines.defineFunction(name, "regexp &optional start end interactive", (image, regexp, start, end) => {
    const buffer = currentBuffer(image);
    // A capital letter in the regexp makes case count.
    const hasCapital = /\p{Lu}/u.test(asText(regexp).replace(/\\./gs, ""));
    const folds = hasCapital ? NIL : image.value(el("case-fold-search"));
    const doomed = image.bind(el("case-fold-search"), folds, () =>
      lineStarts(buffer, ...regionOr(buffer, start, end, buffer.point)).filter((from: number) => {
        const match = searchString(image, asText(regexp), buffer.slice(from, buffer.lineEnd(from)), 0);
        return (match !== undefined) === deletesMatches;
      }),
    );
    for (const from of doomed) buffer.replace(from, buffer.clamp(buffer.lineEnd(from) + 1), []);
    return deletesMatches ? doomed.length : NIL;
  });
}
lines.defineAlias("delete-matching-lines", "flush-lines");
lines.defineAlias("delete-non-matching-lines", "keep-lines");

lines.defineFunction("delete-trailing-whitespace", "&optional start end", (image, start, end) => {
  const buffer = currentBuffer(image);
  const [from, to] = regionOr(buffer, start, end, buffer.start);
  for (const lineStart of lineStarts(buffer, from, to)) {
    const lineEnd = buffer.lineEnd(lineStart);
    if (lineEnd <= to) buffer.replace(skipWhile(buffer, lineEnd, Math.max(from, lineStart), isBlank), lineEnd, []);
  }
  const textEnd = skipWhile(buffer, buffer.end, buffer.start, (code: number) => code === 10);
  if (end === NIL && textEnd < buffer.end) buffer.replace(textEnd + 1, buffer.end, []);
  return NIL;
});

/** Replaces the indentation of the line that starts at `start`, and leaves point after it. */
function indentLine(image: Image, start: number, column: number): void {
  const buffer = currentBuffer(image);
  buffer.replace(start, skipWhile(buffer, start, buffer.end, isBlank), []);
  buffer.point = start;
  image.call(el("indent-to"), Math.max(0, column));
}

lines.defineFunction("indent-line-to", "column", (image, column) => {
  indentLine(image, currentBuffer(image).lineStart(currentBuffer(image).point), asFixnum(column));
  return NIL;
});

lines.defineFunction("indent-rigidly", "start end count &optional interactive", (image, start, end, count) => {
  const buffer = currentBuffer(image);
  const [from, to] = asRegion(buffer, start, end);
  const point = image.call(el("point-marker"));
  for (const lineStart of lineStarts(buffer, from, to).filter((each: number) => each >= from)) {
    const text = skipWhile(buffer, lineStart, buffer.end, isBlank);
    indentLine(image, lineStart, text === buffer.lineEnd(text) ? 0 : columnAt(image, text) + asFixnum(count));
  }
  image.call(el("goto-char"), point);
  return NIL;
});

lines.defineFunction("untabify", "start end &optional all", (image, start, end) => {
  const buffer = currentBuffer(image);
  const [from, to] = asRegion(buffer, start, end);
  for (let position = to - 1; position >= from; position--) {
    if (buffer.at(position) !== 9) continue;
    const column = columnAt(image, position);
    buffer.replace(position, position + 1, spaces(columnAfter(column, 9, tabWidthOf(image)) - column));
  }
  return NIL;
});

lines.defineFunction("just-one-space", "&optional count", (image, count) => {
  image.call(el("delete-horizontal-space"));
  currentBuffer(image).insert(spaces(Math.abs(asCount(count))));
  return NIL;
});

for (const change of ["upcase", "downcase", "capitalize"] as const) {
  lines.defineFunction(`${change}-word`, "count", (image, count) => {
    const buffer = currentBuffer(image);
    const origin = buffer.point;
    image.call(el("forward-word"), count);
    const [from, to] = asRegion(buffer, origin, buffer.point);
    const changed = changeCase(change, buffer.slice(from, to), buffer.syntax);
    buffer.overwrite(from, to, changed);
    buffer.point = from + changed.length;
    return NIL;
  });
}

lines.defineFunction("count-words", "start end", (image, start, end) => {
  const buffer = currentBuffer(image);
  return image.call(el("how-many"), makeString("\\w+"), ...asRegion(buffer, start, end));
});

lines.defineMacro("with-silent-modifications", "&body forms", (_, forms) => {
  const modified = gensym("modified");
  return elisp`(let ((${modified} (buffer-modified-p))) (unwind-protect (let ((buffer-undo-list t) (inhibit-read-only t) (inhibit-modification-hooks t)) ${forms}) (set-buffer-modified-p ${modified})))`;
});

// These work on the characters alone, where Emacs's keep properties, and know of fields and of the mode.
lines.markStandIns(
  "sort-lines",
  "reverse-region",
  "flush-lines",
  "keep-lines",
  "delete-trailing-whitespace",
  "just-one-space",
);

lines.defineFunction("buffer-line-statistics", "&optional buffer-or-name", (image, designator) => {
  const buffer = designator === NIL ? currentBuffer(image) : liveBuffer(image, designator);
  const lengths = lineStarts(buffer, buffer.start, buffer.end).map(
    (start: number) => bytesOf(buffer.substring(start, buffer.lineEnd(start))).length,
  );
  const total = lengths.reduce((a: number, b: number) => a + b, 0);
  return list(
    lengths.length,
    lengths.reduce((a: number, b: number) => Math.max(a, b), 0),
    new DoubleFloat(total / Math.max(1, lengths.length)),
  );
});
