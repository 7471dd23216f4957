// Replacing what was matched.

import { NIL, type Value } from "@situ-lisp/reader";
import { type Codes, makeString, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { syntaxClass } from "../buffers/syntax-table.ts";
import { subarrayBounds } from "../sequences/elements.ts";
import { type CaseChange, changeCase, downcaseCharacter, upcaseCharacter } from "../strings/letter-case.ts";
import { annotationOf, joinedString, multibyteCodes, stringLike, substringOf } from "../support/annotations.ts";
import { asFixnum, asString } from "../support/arguments.ts";
import type { CharTable } from "../support/char-table.ts";
import { argsOutOfRange, error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { type Bounds, unmatched } from "./matcher.ts";
import { asRegexp, matchStateOf, recordMatch, searchString, shiftBounds } from "./search.ts";

export const replacing = new Section();

/** The arguments of `replace-match` that say how to replace. */
interface ReplaceOptions {
  readonly fixedCase: Value;
  readonly literal: Value;
  readonly group: Value;
}

const [backslash, ampersand, questionMark] = [92, 38, 63];

/** What makes a replacement look like the text that it replaces: all capitals, or capitals at the start of each word. */
function caseOf(codes: Codes, syntax: CharTable): CaseChange | undefined {
  const isWord = (index: number): boolean => index >= 0 && syntaxClass(syntax, codes[index]) === "w";
  const isUpper = (code: number): boolean => downcaseCharacter(code) !== code;
  const isLower = (code: number): boolean => !isUpper(code) && upcaseCharacter(code) !== code;
  const hasLongWord = codes.some((code, index) => isWord(index - 1) && (isUpper(code) || isLower(code)));
  if (hasLongWord && !codes.some(isLower)) return "upcase";
  if (!codes.every((code, index) => isWord(index - 1) || isUpper(code))) return undefined;
  return hasLongWord ? "upcase-initials" : codes.some(isUpper) ? "upcase" : undefined;
}

function substituteGroups(template: SimpleString, groupText: (group: number) => SimpleString): SimpleString {
  const codes = stringCodes(template);
  const parts: SimpleString[] = [];
  let start = 0;
  for (let index = codes.indexOf(backslash); index >= 0; index = codes.indexOf(backslash, start)) {
    const escaped = codes[index + 1];
    const kept = escaped === backslash ? 1 : escaped === questionMark ? 2 : 0;
    parts.push(substringOf(template, start, index + kept));
    if (escaped === ampersand) parts.push(groupText(0));
    else if (escaped >= 48 && escaped <= 57) parts.push(groupText(escaped - 48));
    else if (kept === 0) throw error`Invalid use of ‘\\’ in replacement text`;
    start = index + 2;
  }
  return start === 0 ? template : joinedString([...parts, substringOf(template, start)]);
}

/** The bounds of the group that is to be replaced. */
function replacedBounds(bounds: Bounds, { group }: ReplaceOptions, newText: Value): [start: number, end: number] {
  if (bounds.length === 0) throw error`‘replace-match’ called before any match found`;
  const number = group === NIL ? 0 : asFixnum(group);
  const start = bounds[2 * number] ?? unmatched;
  if (start === unmatched)
    throw signal("error", "replace-match subexpression does not exist", group === NIL ? newText : group);
  return [start, bounds[2 * number + 1]];
}

/** `textAt` gives the text between two of the bounds. */
function replacementFor(
  image: Image,
  newText: Value,
  options: ReplaceOptions,
  textAt: (start: number, end: number) => SimpleString,
  bounds: Bounds,
): SimpleString {
  const replaced = textAt(...replacedBounds(bounds, options, newText));
  const groupText = (group: number): SimpleString => {
    if (group === 0) return replaced;
    return (bounds[2 * group] ?? unmatched) === unmatched
      ? makeString("")
      : textAt(bounds[2 * group], bounds[2 * group + 1]);
  };
  const text = options.literal === NIL ? substituteGroups(asString(newText), groupText) : asString(newText);
  const { syntax } = currentBuffer(image);
  const change = options.fixedCase === NIL ? caseOf(stringCodes(replaced), syntax) : undefined;
  return change === undefined ? text : stringLike(text, changeCase(change, stringCodes(text), syntax));
}

function replaceInString(
  image: Image,
  newText: Value,
  options: ReplaceOptions,
  string: SimpleString,
  bounds: Bounds,
): SimpleString {
  const [start, end] = replacedBounds(bounds, options, newText);
  if (start > end || end > string.length) throw argsOutOfRange(start, end);
  const replacement = replacementFor(image, newText, options, (from, to) => substringOf(string, from, to), bounds);
  return joinedString([substringOf(string, 0, start), replacement, substringOf(string, end)]);
}

function replacementInBuffer(image: Image, newText: Value, options: ReplaceOptions): SimpleString {
  const buffer = currentBuffer(image);
  const { bounds } = matchStateOf(image).last;
  const [start, end] = replacedBounds(bounds, options, newText);
  if (start < buffer.start || start > end || end > buffer.end) throw argsOutOfRange(start, end);
  return replacementFor(image, newText, options, (from, to) => buffer.substring(from, to), bounds);
}

const matchParameters = "new-text &optional fixed-case literal string group";

replacing.defineFunction("replace-match", matchParameters, (image, newText, fixedCase, literal, string, group) => {
  const options = { fixedCase, literal, group };
  const { bounds } = matchStateOf(image).last;
  if (string !== NIL) return replaceInString(image, newText, options, asString(string), bounds);
  const buffer = currentBuffer(image);
  const replacement = replacementInBuffer(image, newText, options);
  const [start, end] = replacedBounds(bounds, options, newText);
  buffer.replace(start, end, buffer.codesOf(replacement), {
    properties: annotationOf(replacement)?.properties,
    beforeMarkers: true,
    takesPoint: true,
  });
  recordMatch(
    image,
    bounds.map((bound: number) => (bound >= end ? bound + start + replacement.length - end : Math.min(bound, start))),
    buffer,
  );
  return NIL;
});

replacing.defineFunction(
  "match-substitute-replacement",
  matchParameters,
  (image, newText, fixedCase, literal, string, group) => {
    const { bounds } = matchStateOf(image).last;
    const matched = asString(image.call(el("match-string"), 0, string));
    return replaceInString(image, newText, { fixedCase, literal, group }, matched, shiftBounds(bounds, -bounds[0]));
  },
);

replacing.defineFunction(
  "replace-regexp-in-string",
  "regexp replacement string &optional fixed-case literal group start",
  (image, regexp, replacement, string, fixedCase, literal, group, from) => {
    const [text, whole] = [asRegexp(regexp), asString(string)];
    const codes = multibyteCodes(whole);
    const state = matchStateOf(image);
    const saved = state.last;
    const parts: SimpleString[] = [];
    let [start] = subarrayBounds(whole, from, NIL);
    try {
      while (start < codes.length) {
        const found = searchString(image, text, codes, start);
        if (found === undefined) break;
        // An empty match takes the next character along, so that the search moves on.
        const end = Math.max(found[1], Math.min(found[0] + 1, codes.length));
        // A function sees the match data of the matched text alone.
        const bounds = shiftBounds(found, -found[0]);
        state.last = { bounds };
        const newText =
          replacement instanceof SimpleString
            ? replacement
            : image.toFunction(replacement)(substringOf(whole, found[0], found[1]));
        parts.push(
          substringOf(whole, start, found[0]),
          replaceInString(image, newText, { fixedCase, literal, group }, substringOf(whole, found[0], end), bounds),
        );
        start = end;
      }
    } finally {
      state.last = saved;
    }
    return joinedString([...parts, substringOf(whole, start)]);
  },
);
