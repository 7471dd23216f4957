// Searching the current buffer, and skipping over characters.

import { NIL, T, type Value } from "@situ-lisp/reader";
import { checkpoint } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { characterTest, isClassName } from "../regexps/character-tests.ts";
import type { Bounds } from "../regexps/matcher.ts";
import type { CharacterSet } from "../regexps/pattern.ts";
import { asRegexp, quoteRegexp, recordMatch, searchBuffer } from "../regexps/search.ts";
import { asText } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asCount, asPosition, positionOr, type TextBuffer } from "./buffer.ts";
import { currentBuffer } from "./current-buffer.ts";
import { SyntaxView } from "./syntax-view.ts";

export const searching = new Section();

function regexpFor(buffer: TextBuffer, regexp: Value): string {
  return buffer.isMultibyte ? asRegexp(regexp) : asText(regexp);
}

function defineSearch(name: string, direction: number, toRegexp: (text: string) => string): void {
  searching.defineFunction(name, "string &optional bound no-error count", (image, string, bound, noError, count) => {
    const buffer = currentBuffer(image);
    const [regexp, times] = [toRegexp(regexpFor(buffer, string)), direction * asCount(count)];
    const forward = times > 0;
    const wanted = positionOr(bound, forward ? buffer.end : buffer.start);
    if (forward ? wanted < buffer.point : wanted > buffer.point)
      throw error`Invalid search bound (wrong side of point)`;
    const limit = buffer.clamp(wanted);
    let position = buffer.point;
    if (times === 0) recordMatch(image, [position, position], buffer);
    for (let remaining = Math.abs(times); remaining > 0; remaining--) {
      checkpoint();
      const bounds = searchBuffer(image, regexp, position, limit, Math.max(position, limit));
      if (!recordMatch(image, bounds, buffer)) {
        if (noError === NIL) throw signal("search-failed", string);
        if (noError !== T) buffer.point = limit;
        return NIL;
      }
      position = bounds[forward ? 1 : 0];
    }
    buffer.point = position;
    return position;
  });
}

for (const [name, direction] of Object.entries({ forward: 1, backward: -1 })) {
  defineSearch(`search-${name}`, direction, quoteRegexp);
  defineSearch(`re-search-${name}`, direction, (regexp) => regexp);
  searching.defineAlias(`search-${name}-regexp`, `re-search-${name}`);
}

function matchAtPoint(image: Image, regexp: Value): Bounds | undefined {
  const { point, end } = currentBuffer(image);
  return searchBuffer(image, regexpFor(currentBuffer(image), regexp), point, point, end);
}

searching.defineFunction("looking-at", "regexp", (image, regexp) =>
  recordMatch(image, matchAtPoint(image, regexp), currentBuffer(image)),
);
searching.defineFunction("looking-at-p", "regexp", (image, regexp) => matchAtPoint(image, regexp) !== undefined);

searching.defineFunction("looking-back", "regexp &optional limit greedy", (image, regexp, limit, greedy) => {
  const buffer = currentBuffer(image);
  const { point } = buffer;
  const search = (first: number, last: number): Bounds | undefined =>
    searchBuffer(image, `\\(?:${asText(regexp)}\\)\\=`, first, last, point);
  let bounds = search(point, Math.min(point, buffer.clamp(positionOr(limit, buffer.start))));
  while (greedy !== NIL && bounds !== undefined && bounds[0] > buffer.start) {
    const longer = search(bounds[0] - 1, bounds[0] - 1);
    if (longer === undefined) break;
    bounds = longer;
  }
  return recordMatch(image, bounds, buffer);
});

/** A capital letter in the regexp makes case matter. */
function withSmartCase<Result>(image: Image, regexp: string, body: () => Result): Result {
  const hasCapital = /\p{Lu}|\[:(upp|low)er:\]/u.test(regexp.replace(/\\./gs, ""));
  return hasCapital ? image.bind(el("case-fold-search"), NIL, body) : body();
}

searching.defineFunction("how-many", "regexp &optional start end interactive", (image, given, start, end) => {
  const buffer = currentBuffer(image);
  const regexp = asText(given);
  const [from, to] = [positionOr(start, buffer.point), start === NIL ? buffer.end : positionOr(end, buffer.end)]
    .map((position) => buffer.clamp(position))
    .sort((a, b) => a - b);
  return withSmartCase(image, regexp, (): number => {
    let count = 0;
    for (let position = from; position < to; count++) {
      const bounds = searchBuffer(image, regexp, position, to, to);
      if (!recordMatch(image, bounds, buffer)) break;
      position = Math.max(bounds[1], bounds[0] + 1);
    }
    return count;
  });
});
searching.defineAlias("count-matches", "how-many");

/** Like the inside of a regexp's square brackets, but a backslash quotes the next character and ] is ordinary. */
function parseSkippedSet(text: string): CharacterSet {
  const negated = text.startsWith("^");
  const ranges: [number, number][] = [];
  const classes: string[] = [];
  for (const [, name, lowest, highest = lowest] of text
    .slice(Number(negated))
    .matchAll(/\[:(\w*):\]|\\$|\\?(.)(?:-\\?(.))?/gsu)) {
    if (name !== undefined && !isClassName(name)) throw error`Invalid ISO C character class`;
    if (name !== undefined) classes.push(name);
    else if (lowest !== undefined) ranges.push([lowest.codePointAt(0) ?? 0, highest.codePointAt(0) ?? 0]);
  }
  return { kind: "set", negated, ranges, classes };
}

/** `testOf` gives the test that a string describes, of the character after a position. */
function defineSkips(what: string, testOf: (text: string, image: Image) => (position: number) => boolean): void {
  for (const [direction, bound] of [
    ["forward", "end"],
    ["backward", "start"],
  ] as const) {
    searching.defineFunction(`skip-${what}-${direction}`, "string &optional limit", (image, string, limit) => {
      const buffer = currentBuffer(image);
      const { point } = buffer;
      const last = limit === NIL ? buffer[bound] : buffer.clamp(asPosition(limit));
      const passes = testOf(asText(string), image);
      if (direction === "forward") while (buffer.point < last && passes(buffer.point)) buffer.point++;
      else while (buffer.point > last && passes(buffer.point - 1)) buffer.point--;
      return buffer.point - point;
    });
  }
}

defineSkips("chars", (text, image) => {
  const [test, buffer] = [characterTest(parseSkippedSet(text), false), currentBuffer(image)];
  return (position) => test(buffer.text.at(position - 1), buffer.syntax);
});
defineSkips("syntax", (text, image) => {
  const [wanted, view] = [text.replaceAll("-", " "), new SyntaxView(image)];
  return (position) => wanted.includes(view.classAt(position)) !== text.startsWith("^");
});
