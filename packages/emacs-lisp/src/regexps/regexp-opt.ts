// A regexp for a set of strings, with what they have in common factored out. Of two matches it prefers the longer.
import { checkpoint, codesOfText, listItems, makeString, NIL, SimpleString } from "@situ-lisp/reader/internal";
import { asCharacter, asText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { parseRegexp } from "./parse.ts";
import { quoteRegexp } from "./search.ts";

export const regexpOpt = new Section();

const unmatchable = "\\`a\\`";

/** A string's characters. */
type Word = readonly string[];

/** A regexp, and whether it takes a group to make it the operand of an operator. */
interface Piece {
  readonly text: string;
  readonly needsGroup: boolean;
}

function operand({ text, needsGroup }: Piece): string {
  return needsGroup ? `\\(?:${text}\\)` : text;
}

function characterSet(codes: readonly number[]): string {
  const members = new Set(codes);
  if (members.size < 2) return members.size === 0 ? unmatchable : quoteRegexp(String.fromCodePoint(codes[0]));
  // Each of these three is literal only in a place of its own.
  const [bracket, caret, dash] = ["]", "^", "-"].map((special: string) =>
    members.delete(special.charCodeAt(0)) ? special : "",
  );
  const runs: number[][] = [];
  for (const code of [...members].sort((a, b) => a - b)) {
    if (members.has(code - 1)) runs.at(-1)?.push(code);
    else runs.push([code]);
  }
  const ordinary = runs
    .map((run: number[]) => String.fromCodePoint(...(run.length > 3 ? [run[0], 45, run[run.length - 1]] : run)))
    .join("");
  return bracket + ordinary === "" ? "[-^]" : `[${bracket}${ordinary}${caret}${dash}]`;
}

function commonPrefixLength(words: readonly Word[]): number {
  const length = words[0].findIndex((character: string, index: number) =>
    words.some((word: Word) => word[index] !== character),
  );
  checkpoint(words[0].length);
  return length < 0 ? words[0].length : length;
}

function compareWords(a: Word, b: Word): number {
  const index = commonPrefixLength([a, b]);
  return (a[index]?.codePointAt(0) ?? -1) - (b[index]?.codePointAt(0) ?? -1);
}

function between(prefix: Word, words: readonly Word[], suffix: Word): Piece {
  return {
    text: quoteRegexp(prefix.join("")) + operand(factor(words)) + quoteRegexp(suffix.join("")),
    needsGroup: true,
  };
}

function either(first: readonly Word[], second: readonly Word[]): Piece {
  return { text: `${factor(first).text}\\|${factor(second).text}`, needsGroup: true };
}

/** The words are distinct, and there is at least one. */
function factor(unsorted: readonly Word[]): Piece {
  const words = [...unsorted].sort(compareWords);
  const [first] = words;
  if (words.length === 1) return { text: quoteRegexp(first.join("")), needsGroup: first.length !== 1 };
  if (first.length === 0) return { text: `${operand(factor(words.slice(1)))}?`, needsGroup: false };
  const letters = words.filter((word: Word) => word.length === 1);
  if (letters.length === words.length) return { text: characterSet(codesOfText(letters.join(""))), needsGroup: false };
  if (letters.length > 1)
    return either(
      words.filter((word: Word) => word.length > 1),
      letters,
    );
  const prefix = commonPrefixLength(words);
  if (prefix > 0)
    return between(
      first.slice(0, prefix),
      words.map((word: Word) => word.slice(prefix)),
      [],
    );
  const suffix = commonPrefixLength(words.map((word: Word) => [...word].reverse()));
  if (suffix > 0)
    return between(
      [],
      words.map((word: Word) => word.slice(0, -suffix)),
      first.slice(-suffix),
    );
  const others = words.findIndex((word: Word) => word[0] !== first[0]);
  return either(words.slice(0, others), words.slice(others));
}

regexpOpt.defineFunction("regexp-opt", "strings &optional paren", (_, strings, paren) => {
  const words = [...new Set(listItems(strings).map(asText))].map((text: string) => [...text]);
  const piece = words.length === 0 ? { text: unmatchable, needsGroup: true } : factor(words);
  if (paren === NIL) return makeString(operand(piece));
  const group = `${paren instanceof SimpleString ? asText(paren) : "\\("}${piece.text}\\)`;
  return makeString(paren === el("words") ? `\\<${group}\\>` : paren === el("symbols") ? `\\_<${group}\\_>` : group);
});

regexpOpt.defineFunction("regexp-opt-charset", "characters", (_, characters) =>
  makeString(characterSet(listItems(characters).map(asCharacter))),
);
regexpOpt.defineFunction("regexp-opt-depth", "regexp", (_, regexp) => parseRegexp(asText(regexp)).highestGroup);
regexpOpt.defineVariable("regexp-unmatchable", () => makeString(unmatchable));
