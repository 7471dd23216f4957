// Moving point by characters, lines, columns and words, and asking where it is.

import { NIL, T, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { columnAfter, spaces } from "../strings/width.ts";
import { asFixnum, asNatural } from "../support/arguments.ts";
import { argsOutOfRange, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asCount, asPosition, asRegion, positionOr, type TextBuffer } from "./buffer.ts";
import { currentBuffer } from "./current-buffer.ts";
import { separatesWords, syntaxClass } from "./syntax-table.ts";

export const motion = new Section();

/** Defines a function of the current buffer and a count. */
function defineCommand(name: string, run: (buffer: TextBuffer, count: number) => Value | boolean): void {
  motion.defineFunction(name, "&optional count", (image, count) => run(currentBuffer(image), asCount(count)));
}

function defineQuery(name: string, ask: (buffer: TextBuffer) => Value | boolean): void {
  motion.defineFunction(name, "", (image) => ask(currentBuffer(image)));
}

defineQuery("bobp", ({ point, start }) => point === start);
defineQuery("eobp", ({ point, end }) => point === end);
defineQuery("bolp", (buffer) => (buffer.at(buffer.point - 1) ?? 10) === 10);
defineQuery("eolp", (buffer) => (buffer.at(buffer.point) ?? 10) === 10);
defineQuery("following-char", (buffer) => buffer.at(buffer.point) ?? 0);
defineQuery("preceding-char", (buffer) => buffer.at(buffer.point - 1) ?? 0);
motion.defineFunction("current-column", "", (image) => columnAt(image, currentBuffer(image).point));
motion.defineFunction("current-indentation", "", (image) => columnAt(image, indentationEnd(currentBuffer(image))));

for (const [name, offset] of Object.entries({ "char-after": 0, "char-before": -1 })) {
  motion.defineFunction(name, "&optional position", (image, position) => {
    const buffer = currentBuffer(image);
    return buffer.at(positionOr(position, buffer.point) + offset) ?? NIL;
  });
}

function moveTo(buffer: TextBuffer, position: number): Value {
  buffer.point = buffer.clamp(position);
  return NIL;
}

motion.defineFunction("goto-char", "position", (image, position) => {
  moveTo(currentBuffer(image), asPosition(position));
  return position;
});

export function checkAccessible(buffer: TextBuffer, position: number): void {
  if (position !== buffer.clamp(position))
    throw signal(position < buffer.start ? "beginning-of-buffer" : "end-of-buffer");
}

function moveBy(buffer: TextBuffer, count: number): Value {
  const target = buffer.point + count;
  moveTo(buffer, target);
  checkAccessible(buffer, target);
  return NIL;
}

defineCommand("forward-char", moveBy);
defineCommand("backward-char", (buffer, count) => moveBy(buffer, -count));

/** The start of the line that is `count` lines from point's, or an end of the buffer, and how many lines are lacking. */
export function lineAhead(buffer: TextBuffer, count: number): [position: number, lacking: number] {
  let position = buffer.lineStart(buffer.point);
  let lacking = count;
  for (; lacking < 0 && position > buffer.start; lacking++) position = buffer.lineStart(position - 1);
  for (; lacking > 0; lacking--) {
    const end = buffer.lineEnd(position);
    // The end of a last line that has no newline counts as a line, if point has moved to get there.
    if (end === buffer.end) return [end, lacking - Number(end > Math.max(position, buffer.point))];
    position = end + 1;
  }
  return [position, lacking];
}

export function lineEndAhead(buffer: TextBuffer, count: number): number {
  const [position, lacking] = lineAhead(buffer, count);
  return lacking < 0 ? position : buffer.lineEnd(position);
}

defineCommand("forward-line", (buffer, count) => {
  const [position, lacking] = lineAhead(buffer, count);
  moveTo(buffer, position);
  return lacking;
});

function countNewlines(buffer: TextBuffer, from: number, to: number): number {
  return buffer.slice(from, to).filter((code: number) => code === 10).length;
}

motion.defineFunction("count-lines", "start end &optional ignore-invisible", (image, start, end) => {
  const buffer = currentBuffer(image);
  const [from, to] = asRegion(buffer, start, end);
  return countNewlines(buffer, from, to) + Number(to > from && buffer.at(to - 1) !== 10);
});

motion.defineFunction("line-number-at-pos", "&optional position absolute", (image, given, absolute) => {
  const buffer = currentBuffer(image);
  const position = positionOr(given, buffer.point);
  const [start, end] = absolute === NIL ? [buffer.start, buffer.end] : [1, buffer.text.length + 1];
  if (position < start || position > end) throw argsOutOfRange(position, start, end);
  return 1 + countNewlines(buffer, start, position);
});

export function tabWidthOf(image: Image): number {
  const width = image.value(el("tab-width"));
  return typeof width === "number" && width > 0 && width <= 1000 ? width : 8;
}

/** In the current buffer. */
export function columnAt(image: Image, position: number): number {
  const [buffer, tabWidth] = [currentBuffer(image), tabWidthOf(image)];
  return buffer
    .slice(buffer.lineStart(position), position)
    .reduce((column: number, code: number) => columnAfter(column, code, tabWidth), 0);
}

/** Where a run of characters that starts at `position` and goes towards `limit` ends. */
export function skipWhile(
  buffer: TextBuffer,
  position: number,
  limit: number,
  passes: (code: number) => boolean,
): number {
  while (position < limit && passes(buffer.text.at(position - 1))) position++;
  while (position > limit && passes(buffer.text.at(position - 2))) position--;
  return position;
}

export function isBlank(code: number): boolean {
  return code === 32 || code === 9;
}

function indentationEnd(buffer: TextBuffer): number {
  return skipWhile(buffer, buffer.lineStart(buffer.point), buffer.end, isBlank);
}

defineQuery("back-to-indentation", (buffer) => moveTo(buffer, indentationEnd(buffer)));

motion.defineFunction("move-to-column", "column &optional force", (image, goal, force) => {
  const buffer = currentBuffer(image);
  const [wanted, end] = [asNatural(goal), buffer.lineEnd(buffer.point)];
  let column = 0;
  for (buffer.point = buffer.lineStart(buffer.point); column < wanted && buffer.point < end; buffer.point++) {
    column = columnAfter(column, buffer.text.at(buffer.point - 1), tabWidthOf(image));
  }
  if (column > wanted && force !== NIL && buffer.at(buffer.point - 1) === 9) {
    const tab = buffer.point - 1;
    const start = columnAt(image, tab);
    buffer.replace(tab, tab + 1, spaces(column - start));
    buffer.point = tab + wanted - start;
    return wanted;
  }
  return column < wanted && force === T ? image.call(el("indent-to"), goal) : column;
});

/** The far end of the next word towards `limit`, if there is one. */
function acrossWord(buffer: TextBuffer, position: number, limit: number): number | undefined {
  const isWord = (code: number): boolean => syntaxClass(buffer.syntax, code) === "w";
  const near = skipWhile(buffer, position, limit, (code) => !isWord(code));
  let previous: number | undefined;
  const far = skipWhile(buffer, near, limit, (code) => {
    const continues =
      previous === undefined || !(limit > near ? separatesWords(previous, code) : separatesWords(code, previous));
    previous = code;
    return continues && isWord(code);
  });
  return far === near ? undefined : far;
}

function moveByWords(buffer: TextBuffer, count: number): boolean {
  const limit = count < 0 ? buffer.start : buffer.end;
  for (let remaining = Math.abs(count); remaining > 0; remaining--) {
    const position = acrossWord(buffer, buffer.point, limit);
    buffer.point = position ?? limit;
    if (position === undefined) return false;
  }
  return true;
}

defineCommand("forward-word", moveByWords);
defineCommand("backward-word", (buffer, count) => moveByWords(buffer, -count));

/** Lines are never wrapped, so those of the screen are those of the text. */
motion.defineFunction("vertical-motion", "lines &optional window column", (image, lines) => {
  const [buffer, count] = [currentBuffer(image), asFixnum(lines instanceof Cons ? lines.cdr : lines)];
  const origin = buffer.point;
  buffer.point = lineAhead(buffer, count)[0];
  if (lines instanceof Cons) image.call(el("move-to-column"), lines.car);
  return (
    Math.sign(buffer.point - origin) *
      countNewlines(buffer, Math.min(origin, buffer.point), Math.max(origin, buffer.point)) || 0
  );
});

motion.defineFunction("current-bidi-paragraph-direction", "&optional buffer", () => el("left-to-right"));
