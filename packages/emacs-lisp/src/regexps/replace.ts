// Replacing what was matched.
import { type Codes, NIL, SimpleString, stringCodes, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { currentBuffer } from "../buffers/buffer.ts";
import type { Text } from "../buffers/gap-text.ts";
import type { SyntaxTable } from "../buffers/syntax-table.ts";
import { joinCodes, subarrayBounds } from "../sequences/elements.ts";
import { type CaseChange, changeCase, downcaseCharacter, upcaseCharacter } from "../strings/letter-case.ts";
import { asCodes, asFixnum, asString, asText } from "../support/arguments.ts";
import { argsOutOfRange, error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { type Bounds, unmatched } from "./matcher.ts";
import { matchStateOf, recordMatch, searchString, shiftBounds } from "./search.ts";

export const replacing = new Section();

/** The arguments of `replace-match` that say how to replace. */
interface Manner {
  readonly fixedCase: Value;
  readonly literal: Value;
  readonly group: Value;
}

const [backslash, ampersand, questionMark] = [92, 38, 63];

/** What makes a replacement look like the text that it replaces: all capitals, or capitals at the start of each word. */
function caseOf(codes: Codes, syntax: SyntaxTable): CaseChange | undefined {
  const isWord = (index: number): boolean => index >= 0 && syntax.classOf(codes[index]) === "w";
  const isUpper = (code: number): boolean => downcaseCharacter(code) !== code;
  const isLower = (code: number): boolean => !isUpper(code) && upcaseCharacter(code) !== code;
  const hasLongWord = codes.some((code, index) => isWord(index - 1) && (isUpper(code) || isLower(code)));
  if (hasLongWord && !codes.some(isLower)) return "upcase";
  if (!codes.every((code, index) => isWord(index - 1) || isUpper(code))) return undefined;
  return hasLongWord ? "upcase-initials" : codes.some(isUpper) ? "upcase" : undefined;
}

function substituteGroups(template: Codes, groupText: (group: number) => Codes): number[] {
  const parts: Codes[] = [];
  for (let index = 0; index < template.length; index++) {
    const escaped = template[index] === backslash ? template[++index] : undefined;
    if (escaped === undefined && index < template.length) parts.push([template[index]]);
    else if (escaped === backslash) parts.push([backslash]);
    else if (escaped === questionMark) parts.push([backslash, questionMark]);
    else if (escaped === ampersand) parts.push(groupText(0));
    else if (escaped !== undefined && escaped >= 48 && escaped <= 57) parts.push(groupText(escaped - 48));
    else throw error`Invalid use of ‘\\’ in replacement text`;
  }
  return joinCodes(parts);
}

/** The bounds of the group that is to be replaced. */
function replacedBounds(bounds: Bounds, { group }: Manner, newText: Value): [start: number, end: number] {
  if (bounds.length === 0) throw error`‘replace-match’ called before any match found`;
  const number = group === NIL ? 0 : asFixnum(group);
  const start = bounds[2 * number] ?? unmatched;
  if (start === unmatched)
    throw signal("error", "replace-match subexpression does not exist", group === NIL ? newText : group);
  return [start, bounds[2 * number + 1]];
}

/** `bounds` are indices into `codes`. */
function replacementFor(image: Image, newText: Value, manner: Manner, codes: Text, bounds: Bounds): Codes {
  const replaced = codes.slice(...replacedBounds(bounds, manner, newText));
  const groupText = (group: number): Codes =>
    group === 0
      ? replaced
      : (bounds[2 * group] ?? unmatched) === unmatched
        ? []
        : codes.slice(bounds[2 * group], bounds[2 * group + 1]);
  const text = manner.literal === NIL ? substituteGroups(asCodes(newText), groupText) : asCodes(newText);
  const { syntax } = currentBuffer(image);
  const change = manner.fixedCase === NIL ? caseOf(replaced, syntax) : undefined;
  return change === undefined ? text : changeCase(change, text, syntax);
}

function replaceInString(image: Image, newText: Value, manner: Manner, codes: Codes, bounds: Bounds): number[] {
  const [start, end] = replacedBounds(bounds, manner, newText);
  if (start > end || end > codes.length) throw argsOutOfRange(start, end);
  return joinCodes([codes.slice(0, start), replacementFor(image, newText, manner, codes, bounds), codes.slice(end)]);
}

function replacementInBuffer(image: Image, newText: Value, manner: Manner): Codes {
  const buffer = currentBuffer(image);
  const { bounds } = matchStateOf(image).last;
  const [start, end] = replacedBounds(bounds, manner, newText);
  if (start < buffer.start || start > end || end > buffer.end) throw argsOutOfRange(start, end);
  return replacementFor(image, newText, manner, buffer.text, shiftBounds(bounds, -1));
}

const matchParameters = "new-text &optional fixed-case literal string group";

replacing.defineFunction("replace-match", matchParameters, (image, newText, fixedCase, literal, string, group) => {
  const manner = { fixedCase, literal, group };
  const { bounds } = matchStateOf(image).last;
  if (string !== NIL) return new SimpleString(replaceInString(image, newText, manner, asCodes(string), bounds));
  const buffer = currentBuffer(image);
  const replacement = replacementInBuffer(image, newText, manner);
  const [start, end] = replacedBounds(bounds, manner, newText);
  buffer.replace(start, end, replacement, true);
  buffer.point = start + replacement.length;
  recordMatch(
    image,
    bounds.map((bound: number) => (bound >= end ? bound + buffer.point - end : Math.min(bound, start))),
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
    return new SimpleString(
      replaceInString(
        image,
        newText,
        { fixedCase, literal, group },
        stringCodes(matched),
        shiftBounds(bounds, -bounds[0]),
      ),
    );
  },
);

replacing.defineFunction(
  "replace-regexp-in-string",
  "regexp replacement string &optional fixed-case literal group start",
  (image, regexp, replacement, string, fixedCase, literal, group, from) => {
    const [text, whole] = [asText(regexp), asString(string)];
    const codes = stringCodes(whole);
    const state = matchStateOf(image);
    const saved = state.last;
    const parts: Codes[] = [];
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
            : image.toFunction(replacement)(new SimpleString(codes.slice(found[0], found[1])));
        parts.push(
          codes.slice(start, found[0]),
          replaceInString(image, newText, { fixedCase, literal, group }, codes.slice(found[0], end), bounds),
        );
        start = end;
      }
    } finally {
      state.last = saved;
    }
    return new SimpleString(joinCodes([...parts, codes.slice(start)]));
  },
);
