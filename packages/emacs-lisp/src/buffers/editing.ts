// Reading, inserting and deleting a buffer's text.

import { type Codes, NIL, SimpleString, stringCodes, T, type Value } from "@situ-lisp/reader/internal";
import { changeCase } from "../strings/letter-case.ts";
import { spaces, tabWidth } from "../strings/width.ts";
import { asCharacter, asFixnum, isCharacter } from "../support/arguments.ts";
import { wrongType } from "../support/errors.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asCount, asRegion, currentBuffer, positionOr, type TextBuffer } from "./buffer.ts";
import { asBuffer, liveBuffer } from "./buffers.ts";
import { checkAccessible, columnAt, isBlank, skipWhile } from "./motion.ts";

export const editing = new Section();

/** Defines a function of a region of the current buffer. */
function defineOnRegion(name: string, run: (buffer: TextBuffer, from: number, to: number) => Value): void {
  editing.defineFunction(name, "start end", (image, start, end) =>
    run(currentBuffer(image), ...asRegion(currentBuffer(image), start, end)),
  );
}

editing.defineFunction("buffer-size", "&optional buffer", (image, buffer) => asBuffer(image, buffer).text.length);

editing.defineFunction("buffer-string", "", (image) => {
  const buffer = currentBuffer(image);
  return new SimpleString(buffer.slice(buffer.start, buffer.end));
});

defineOnRegion("buffer-substring", (buffer, from, to) => new SimpleString(buffer.slice(from, to)));
editing.defineAlias("buffer-substring-no-properties", "buffer-substring");

function insertableCodes(text: Value): Codes {
  if (text instanceof SimpleString) return stringCodes(text);
  if (isCharacter(text)) return [asCharacter(text)];
  throw wrongType("char-or-string-p", text);
}

for (const [name, beforeMarkers] of Object.entries({
  insert: false,
  "insert-and-inherit": false,
  "insert-before-markers": true,
})) {
  editing.defineFunction(name, "&rest texts", (image, texts) => {
    for (const text of texts) currentBuffer(image).insert(insertableCodes(text), beforeMarkers);
    return NIL;
  });
}

function insertCopies(buffer: TextBuffer, code: number, count: Value): Value {
  buffer.insert(copiesOf(code, asCount(count)));
  return NIL;
}

editing.defineFunction("insert-char", "character &optional count inherit", (image, character, count) =>
  insertCopies(currentBuffer(image), asCharacter(character), count),
);
editing.defineFunction("newline", "&optional count interactive", (image, count) =>
  insertCopies(currentBuffer(image), 10, count),
);

editing.defineFunction("insert-buffer-substring", "buffer &optional start end", (image, designator, start, end) => {
  const source = liveBuffer(image, designator);
  currentBuffer(image).insert(
    source.slice(...asRegion(source, positionOr(start, source.start), positionOr(end, source.end))),
  );
  return NIL;
});
editing.defineAlias("insert-buffer-substring-no-properties", "insert-buffer-substring");

editing.defineVariable("indent-tabs-mode", () => T);

editing.defineFunction("indent-to", "column &optional minimum", (image, goal, minimum) => {
  const buffer = currentBuffer(image);
  const column = columnAt(buffer, buffer.point);
  const target = Math.max(asFixnum(goal), column + (minimum === NIL ? 0 : asFixnum(minimum)));
  const tabs =
    image.value(el("indent-tabs-mode")) === NIL ? 0 : Math.floor(target / tabWidth) - Math.floor(column / tabWidth);
  insertCopies(buffer, 9, tabs);
  buffer.insert(spaces(tabs > 0 ? target % tabWidth : target - column));
  return target;
});

function deleteText(buffer: TextBuffer, from: number, to: number): Value {
  buffer.replace(from, to, []);
  return NIL;
}

defineOnRegion("delete-region", deleteText);

defineOnRegion("delete-and-extract-region", (buffer, from, to) => {
  const text = new SimpleString(buffer.slice(from, to));
  deleteText(buffer, from, to);
  return text;
});

editing.defineFunction("erase-buffer", "", (image) => {
  const buffer = currentBuffer(image);
  buffer.widen();
  return deleteText(buffer, buffer.start, buffer.end);
});

for (const [name, direction] of Object.entries({ "delete-char": 1, "delete-backward-char": -1 })) {
  editing.defineFunction(name, "count &optional kill", (image, count) => {
    const buffer = currentBuffer(image);
    const other = buffer.point + direction * asFixnum(count);
    checkAccessible(buffer, other);
    return deleteText(buffer, Math.min(buffer.point, other), Math.max(buffer.point, other));
  });
}

editing.defineFunction("delete-horizontal-space", "&optional backward-only", (image, backwardOnly) => {
  const buffer = currentBuffer(image);
  const end = backwardOnly === NIL ? skipWhile(buffer, buffer.point, buffer.end, isBlank) : buffer.point;
  return deleteText(buffer, skipWhile(buffer, buffer.point, buffer.start, isBlank), end);
});

for (const change of ["upcase", "downcase", "capitalize", "upcase-initials"] as const) {
  defineOnRegion(`${change}-region`, (buffer, from, to) => {
    buffer.overwrite(from, to, changeCase(change, buffer.slice(from, to), buffer.syntax));
    return NIL;
  });
}

editing.defineFunction(
  "subst-char-in-region",
  "start end from to &optional no-undo",
  (image, start, end, old, replacement) => {
    const buffer = currentBuffer(image);
    const [from, to] = asRegion(buffer, start, end);
    buffer.overwrite(
      from,
      to,
      buffer.slice(from, to).map((code: number) => (code === old ? asCharacter(replacement) : code)),
    );
    return NIL;
  },
);
