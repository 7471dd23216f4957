// Splitting, joining, trimming and padding, much of it from subr-x.

import { listOf, NIL, type Value } from "@situ-lisp/reader";
import { type Codes, joinCodes, makeString, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { encodeText } from "../characters/codecs.ts";
import { codingSystemOf } from "../characters/coding.ts";
import { searchString } from "../regexps/search.ts";
import { elementsOf } from "../sequences/elements.ts";
import { joinStrings } from "../sequences/sequences.ts";
import { joinedString, multibyteCodes, substringOf, unibyteString } from "../support/annotations.ts";
import { asCharacter, asCodes, asFixnum, asString, asText } from "../support/arguments.ts";
import { signal, wrongType } from "../support/errors.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { hasPrefix, hasSuffix, indexOfCodes } from "./comparison.ts";

export const splitting = new Section();

function regexpOr(regexp: Value, missing: string = "[ \t\n\r]+"): string {
  return regexp === NIL ? missing : asText(regexp);
}

function trimLeft(image: Image, string: SimpleString, regexp: Value): SimpleString {
  const match = searchString(image, `\\\`\\(?:${regexpOr(regexp)}\\)`, stringCodes(string), 0);
  return match === undefined ? string : substringOf(string, match[1]);
}

function trimRight(image: Image, string: SimpleString, regexp: Value): SimpleString {
  const match = searchString(image, `\\(?:${regexpOr(regexp)}\\)\\'`, stringCodes(string), 0);
  return match === undefined ? string : substringOf(string, 0, match[0]);
}

splitting.defineFunction("string-trim-left", "string &optional regexp", (image, string, regexp) =>
  trimLeft(image, asString(string), regexp),
);
splitting.defineFunction("string-trim-right", "string &optional regexp", (image, string, regexp) =>
  trimRight(image, asString(string), regexp),
);
splitting.defineFunction("string-trim", "string &optional left right", (image, string, left, right) =>
  trimLeft(image, trimRight(image, asString(string), right), left),
);

function split(image: Image, string: SimpleString, separators: string): SimpleString[] {
  const codes = stringCodes(string);
  const pieces: SimpleString[] = [];
  let start = 0;
  // After a separator that is empty, the search moves on by one character.
  for (let from = 0; start < codes.length; ) {
    const match = searchString(image, separators, codes, from);
    if (match === undefined) break;
    pieces.push(substringOf(string, start, match[0]));
    start = match[1];
    from = match[0] === start ? start + 1 : start;
  }
  return [...pieces, substringOf(string, start)];
}

const defaultSeparators = "[ \f\t\n\r\v]+";

function listOfPieces(pieces: readonly SimpleString[], omitNulls: boolean): Value {
  return listOf(omitNulls ? pieces.filter((piece: SimpleString) => piece.length > 0) : pieces);
}

splitting.defineVariable("split-string-default-separators", () => makeString(defaultSeparators));

splitting.defineFunction(
  "split-string",
  "string &optional separators omit-nulls trim",
  (image, string, separators, omitNulls, trim) => {
    const pieces = split(
      image,
      asString(string),
      regexpOr(separators, asText(image.value(el("split-string-default-separators")))),
    );
    const trimmed =
      trim === NIL ? pieces : pieces.map((piece: SimpleString) => trimRight(image, trimLeft(image, piece, trim), trim));
    return listOfPieces(trimmed, separators === NIL || omitNulls !== NIL);
  },
);

splitting.defineFunction("string-lines", "string &optional omit-nulls", (image, string, omitNulls) =>
  listOfPieces(split(image, asString(string), "\n"), omitNulls !== NIL),
);
splitting.defineFunction("string-join", "strings &optional separator", (_, strings, separator) =>
  joinStrings(elementsOf(strings), separator),
);
splitting.defineFunction("string-blank-p", "string", (_, string) => /^[ \t\n\r]*$/.test(asText(string)) && 0);
splitting.defineFunction("string-chop-newline", "string", (_, string) =>
  asCodes(string).at(-1) === 10 ? substringOf(asString(string), 0, asString(string).length - 1) : string,
);

splitting.defineFunction("string-clean-whitespace", "string", (_, string) =>
  makeString(
    asText(string)
      .replace(/[\p{Zs}\t\n\r]+/gu, " ")
      .replace(/^ | $/g, ""),
  ),
);

splitting.defineFunction("string-remove-prefix", "prefix string", (_, prefix, string) => {
  const [part, codes] = [asString(prefix), asCodes(string)];
  return hasPrefix(codes, stringCodes(part)) ? substringOf(asString(string), part.length) : string;
});

splitting.defineFunction("string-remove-suffix", "suffix string", (_, suffix, string) => {
  const [part, codes] = [asString(suffix), asCodes(string)];
  return hasSuffix(codes, stringCodes(part)) ? substringOf(asString(string), 0, codes.length - part.length) : string;
});

splitting.defineFunction("string-replace", "from to string", (_, from, to, string) => {
  const [old, codes] = [multibyteCodes(asString(from)), multibyteCodes(asString(string))];
  if (old.length === 0) throw signal("wrong-length-argument", 0);
  const pieces: Value[] = [];
  let start = 0;
  for (let index = indexOfCodes(codes, old, 0); index >= 0; index = indexOfCodes(codes, old, start)) {
    pieces.push(substringOf(asString(string), start, index));
    start = index + old.length;
  }
  return joinStrings([...pieces, substringOf(asString(string), start)], to);
});

function asLength(length: Value): number {
  if (typeof length === "number" && length >= 0) return length;
  throw wrongType("natnump", length);
}

splitting.defineFunction(
  "string-pad",
  "string length &optional padding start",
  (_, string, length, padding, atStart) => {
    const [wanted, codes] = [asLength(length), asCodes(string)];
    const filler = new SimpleString(copiesOf(padding === NIL ? 32 : asCharacter(padding), wanted - codes.length));
    return joinedString(atStart === NIL ? [asString(string), filler] : [filler, asString(string)]);
  },
);

splitting.defineFunction(
  "string-limit",
  "string length &optional end coding-system",
  (_, given, length, fromEnd, coding) => {
    const [limit, string] = [asLength(length), asString(given)];
    if (coding === NIL)
      return fromEnd === NIL
        ? substringOf(string, 0, Math.min(limit, string.length))
        : substringOf(string, Math.max(0, string.length - limit));
    // The limit is then on bytes, and no character is cut in two.
    const system = { ...codingSystemOf(coding), signature: false };
    const encoded = Array.from(multibyteCodes(string), (code: number) => encodeText([code], system));
    let used = 0;
    const fitting = (fromEnd === NIL ? encoded : encoded.reverse()).filter((bytes: Codes) => {
      used += bytes.length;
      return used <= limit;
    });
    return unibyteString(joinCodes(fromEnd === NIL ? fitting : fitting.reverse()));
  },
);
splitting.defineFunction("string-truncate-left", "string length", (_, given, length) => {
  const [string, limit] = [asString(given), asFixnum(length)];
  if (string.length <= limit) return string;
  return joinedString([makeString("..."), substringOf(string, Math.max(0, string.length - Math.max(1, limit - 2)))]);
});
