// Reading, inserting and deleting a buffer's text.

import { NIL, T, type Value } from "@situ-lisp/reader";
import { SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { stringOf } from "../sequences/elements.ts";
import { changeCase } from "../strings/letter-case.ts";
import { spaces } from "../strings/width.ts";
import {
  annotate,
  annotationOf,
  joinedString,
  ownProperties,
  substringOf,
  unibyteString,
} from "../support/annotations.ts";
import { asCharacter, asFixnum, isCharacter } from "../support/arguments.ts";
import { error, wrongType } from "../support/errors.ts";
import { withProperties } from "../support/property-runs.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asCount, asRegion, positionOr, type TextBuffer } from "./buffer.ts";
import { asBuffer, liveBuffer } from "./buffers.ts";
import { currentBuffer, stickyProperties } from "./current-buffer.ts";
import { checkAccessible, columnAt, isBlank, skipWhile, tabWidthOf } from "./motion.ts";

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
  return buffer.substring(buffer.start, buffer.end);
});
defineOnRegion("buffer-substring", (buffer, from, to) => buffer.substring(from, to));
defineOnRegion("buffer-substring-no-properties", plainText);

function plainText(buffer: TextBuffer, from: number, to: number): SimpleString {
  return annotate(new SimpleString(buffer.slice(from, to)), undefined, buffer.isMultibyte ? undefined : false);
}

function insertable(buffer: TextBuffer, text: Value): SimpleString {
  if (text instanceof SimpleString) return text;
  if (!isCharacter(text)) throw wrongType("char-or-string-p", text);
  return buffer.isMultibyte ? stringOf([text]) : unibyteString([asCharacter(text) & 255]);
}

function withStickyProperties(buffer: TextBuffer, string: SimpleString): SimpleString {
  const [copy, sticky] = [substringOf(string), stickyProperties(buffer, buffer.point)];
  ownProperties(copy).change(0, copy.length, (own) => withProperties(sticky, own));
  return copy;
}

for (const name of ["insert", "insert-and-inherit", "insert-before-markers", "insert-before-markers-and-inherit"]) {
  const [beforeMarkers, inherits] = [name.includes("markers"), name.includes("inherit")];
  editing.defineFunction(name, "&rest texts", (image, texts) => {
    for (const text of texts) {
      const buffer = currentBuffer(image);
      const string = insertable(buffer, text);
      buffer.insertString(inherits ? withStickyProperties(buffer, string) : string, beforeMarkers);
    }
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

// Emacs's own knows of margins, filling and electric indentation.
editing.markStandIns("newline");

editing.defineFunction("self-insert-command", "count &optional character", (image, count, given) => {
  const character = given === NIL ? image.value(el("last-command-event")) : given;
  if (asFixnum(count) < 0) throw error`Negative repetition argument ${count}`;
  image.call(el("insert-and-inherit"), new SimpleString(copiesOf(asCharacter(character), asFixnum(count))));
  return image.call(el("run-hooks"), el("post-self-insert-hook"));
});

/** The text that three optional arguments name. */
function partOfBuffer(image: Image, designator: Value, start: Value, end: Value): SimpleString {
  const source = designator === NIL ? currentBuffer(image) : liveBuffer(image, designator);
  return source.substring(...asRegion(source, positionOr(start, source.start), positionOr(end, source.end)));
}

for (const [name, keepsProperties] of Object.entries({
  "insert-buffer-substring": true,
  "insert-buffer-substring-no-properties": false,
})) {
  editing.defineFunction(name, "buffer &optional start end", (image, designator, start, end) => {
    const [buffer, text] = [currentBuffer(image), partOfBuffer(image, designator, start, end)];
    if (keepsProperties) buffer.insertString(text);
    else buffer.insert(buffer.codesOf(text));
    return NIL;
  });
}
editing.defineFunction(
  "compare-buffer-substrings",
  "a start1 end1 b start2 end2",
  (image, a, start1, end1, b, start2, end2) => {
    const [first, second] = [partOfBuffer(image, a, start1, end1), partOfBuffer(image, b, start2, end2)];
    const order = image.call(
      el("compare-strings"),
      first,
      NIL,
      NIL,
      second,
      NIL,
      NIL,
      image.value(el("case-fold-search")),
    );
    return order === T ? 0 : order;
  },
);
/** What the two texts have in common at either end stays, with its markers and properties. */
editing.defineFunction("replace-buffer-contents", "source &optional seconds costs", (image, source) => {
  const buffer = currentBuffer(image);
  const text = partOfBuffer(image, source, NIL, NIL);
  const codes = buffer.codesOf(text);
  const most = Math.min(codes.length, buffer.end - buffer.start);
  let [prefix, suffix] = [0, 0];
  while (prefix < most && buffer.at(buffer.start + prefix) === codes[prefix]) prefix++;
  while (prefix + suffix < most && buffer.at(buffer.end - 1 - suffix) === codes[codes.length - 1 - suffix]) suffix++;
  buffer.replace(buffer.start + prefix, buffer.end - suffix, codes.slice(prefix, codes.length - suffix), {
    properties: annotationOf(text)?.properties.slice(prefix, codes.length - suffix),
  });
  return true;
});
editing.defineFunction(
  "transpose-regions",
  "start1 end1 start2 end2 &optional leave-markers",
  (image, start1, end1, start2, end2) => {
    const buffer = currentBuffer(image);
    const [first, second] = [asRegion(buffer, start1, end1), asRegion(buffer, start2, end2)].sort(
      (a, b) => a[0] - b[0],
    );
    if (first[1] > second[0]) throw error`Transposed regions overlap`;
    const parts = [buffer.substring(...second), buffer.substring(first[1], second[0]), buffer.substring(...first)];
    const [text, { point }] = [joinedString(parts), buffer];
    buffer.overwrite(first[0], second[1], stringCodes(text));
    buffer.properties.replace(first[0] - 1, second[1] - 1, text.length, annotationOf(text)?.properties);
    const isIn = ([from, to]: readonly number[]): boolean => point >= from && point < to;
    const between = isIn([first[1], second[0]]) ? parts[0].length - parts[2].length : 0;
    buffer.point = point + (isIn(first) ? second[1] - first[1] : isIn(second) ? first[0] - second[0] : between);
    return NIL;
  },
);

editing.defineFunction("indent-to", "column &optional minimum", (image, goal, minimum) => {
  const buffer = currentBuffer(image);
  const column = columnAt(image, buffer.point);
  const target = Math.max(asFixnum(goal), column + (minimum === NIL ? 0 : asFixnum(minimum)));
  const tabWidth = tabWidthOf(image);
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
  const text = buffer.substring(from, to);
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
