// From the tree of an `rx` form to the text of a regular expression.
import { listOf } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { carrierText, stringOfCarrier } from "../support/annotations.ts";
import { asText } from "../support/arguments.ts";
import { el } from "../support/symbols.ts";
import { pieceOfSet } from "./character-sets.ts";
import { charactersOf, type Pattern, stringsOf } from "./pattern.ts";
import { alternation, atom, concatenation, type Piece, quoted, repetition } from "./pieces.ts";

/** A choice among plain strings takes the longest that matches, and one among characters is a set. */
function mergedChoice(image: Image, choice: Pattern): Piece | undefined {
  const strings = stringsOf(choice)?.map((codes: readonly number[]) => stringOfCarrier(carrierText([...codes])));
  if (strings !== undefined) return atom(asText(image.call(el("regexp-opt"), listOf(strings))));
  const set = charactersOf(choice);
  return set && pieceOfSet(set);
}

export function printPattern(image: Image, pattern: Pattern): Piece {
  const print = (part: Pattern): Piece => printPattern(image, part);
  switch (pattern.kind) {
    case "text":
      return quoted(carrierText([...pattern.codes]));
    case "set":
      return pieceOfSet(pattern.set, pattern.classes, pattern.negated);
    case "escape":
      return atom(`\\${pattern.negated ? pattern.letter.toUpperCase() : pattern.letter}${pattern.code}`);
    case "piece":
      return pattern.piece;
    case "sequence":
      return concatenation(pattern.parts.map(print));
    case "choice":
      return (pattern.parts.length > 1 && mergedChoice(image, pattern)) || alternation(pattern.parts.map(print));
    case "repetition":
      return repetition(print(pattern.body), pattern.suffix);
    case "group":
      return atom(pattern.number === undefined ? "\\(" : `\\(?${pattern.number}:`, ...print(pattern.body).parts, "\\)");
  }
}
