// Matching strings, and reading and keeping the match data.

import { gensym, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPosition, Marker, TextBuffer } from "../buffers/buffer.ts";
import { multibyteCodes, stringOfCarrier } from "../support/annotations.ts";
import { asFixnum, asList, asString } from "../support/arguments.ts";
import { argsOutOfRange } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { type Bounds, unmatched } from "./matcher.ts";
import { asRegexp, matchStateOf, quoteRegexp, recordMatch, searchString, shiftBounds } from "./search.ts";

export const matchData = new Section();

function matchString(image: Image, regexp: Value, string: Value, start: Value): Bounds | undefined {
  const [text, codes] = [asRegexp(regexp), multibyteCodes(asString(string))];
  const index = start === NIL ? 0 : asFixnum(start);
  if (Math.abs(index) > codes.length) throw argsOutOfRange(string, start);
  return searchString(image, text, codes, index < 0 ? index + codes.length : index);
}

matchData.defineFunction("string-match", "regexp string &optional start", (image, regexp, string, start) => {
  const bounds = matchString(image, regexp, string, start);
  return recordMatch(image, bounds) && bounds[0];
});

matchData.defineFunction(
  "string-match-p",
  "regexp string &optional start",
  (image, regexp, string, start) => matchString(image, regexp, string, start)?.[0] ?? NIL,
);
matchData.defineFunction("regexp-quote", "string", (_, string) => stringOfCarrier(quoteRegexp(asRegexp(string))));

/** `side` is 0 for the start of a group and 1 for its end. */
function groupBound(image: Image, group: Value, side: number): Value {
  const number = asFixnum(group);
  if (number < 0) throw argsOutOfRange(group, 0);
  const bound = matchStateOf(image).last.bounds[2 * number + side] ?? unmatched;
  return bound === unmatched ? NIL : bound;
}

matchData.defineFunction("match-beginning", "group", (image, group) => groupBound(image, group, 0));
matchData.defineFunction("match-end", "group", (image, group) => groupBound(image, group, 1));

matchData.defineFunction("match-string", "group &optional string", (image, group, string) => {
  const [start, end] = [groupBound(image, group, 0), groupBound(image, group, 1)];
  if (start === NIL) return NIL;
  return string === NIL
    ? image.call(el("buffer-substring"), start, end)
    : image.call(el("substring"), string, start, end);
});
matchData.defineFunction("match-string-no-properties", "group &optional string", (image, group, string) => {
  const matched = image.call(el("match-string"), group, string);
  return matched === NIL ? NIL : image.call(el("substring-no-properties"), matched);
});
matchData.defineFunction("match-data--translate", "offset", (image, offset) => {
  const state = matchStateOf(image);
  state.last = { ...state.last, bounds: shiftBounds(state.last.bounds, asFixnum(offset)) };
  return NIL;
});

matchData.defineFunction("match-data", "&optional integers reuse reseat", (image, integers, reuse) => {
  const { bounds, buffer } = matchStateOf(image).last;
  const items = bounds.map(
    (bound: number): Value =>
      bound === unmatched ? NIL : buffer === undefined || integers !== NIL ? bound : new Marker(buffer, bound),
  );
  while (items.at(-1) === NIL) items.pop();
  if (buffer !== undefined && integers !== NIL) items.push(buffer);
  for (let tail = reuse; tail instanceof Cons; tail = tail.cdr) {
    checkpoint();
    tail.car = items.shift() ?? NIL;
    if (tail.cdr === NIL) tail.cdr = listOf(items.slice());
  }
  return reuse instanceof Cons ? reuse : listOf(items);
});

matchData.defineFunction("set-match-data", "list &optional reseat", (image, list) => {
  const items = listItems(asList(list));
  const buffer = items
    .map((item: Value) => (item instanceof Marker ? item.buffer : item))
    .find((item) => item instanceof TextBuffer);
  const bound = (item: Value): number =>
    item === NIL ? unmatched : item instanceof Marker && item.buffer === undefined ? 0 : asPosition(item);
  matchStateOf(image).last = { bounds: items.slice(0, items.length - (items.length % 2)).map(bound), buffer };
  return NIL;
});
matchData.defineAlias("store-match-data", "set-match-data");

matchData.defineMacro("save-match-data", "&body forms", (_, forms) => {
  const saved = gensym("match-data");
  return elisp`(let ((${saved} (match-data))) (unwind-protect (progn ${forms}) (set-match-data ${saved} t)))`;
});
