// A regexp for a set of strings, written from their trie. Of two matches it prefers the longer.
import { listItems, NIL } from "@situ-lisp/reader";
import { type Codes, checkpoint, makeString, SimpleString } from "@situ-lisp/reader/internal";
import { textOf } from "../support/annotations.ts";
import { asCharacter, asCodes, asText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { parseRegexp } from "./parse.ts";
import { quoteRegexp } from "./search.ts";

export const regexpOpt = new Section();

const unmatchable = "\\`a\\`";

interface Trie {
  readonly branches: Map<number, Trie>;
  /** Whether a string ends here. */
  ends: boolean;
}

function trieOf(strings: readonly Codes[]): Trie {
  const root: Trie = { branches: new Map(), ends: false };
  for (const codes of strings) {
    let node = root;
    for (const code of codes) {
      const next = node.branches.get(code) ?? { branches: new Map(), ends: false };
      node.branches.set(code, next);
      node = next;
    }
    node.ends = true;
    checkpoint(codes.length);
  }
  return root;
}

/** Matches any one of some characters. Within brackets, `]` is literal only first, `-` last, and `^` anywhere but first. */
function anyOf(codes: readonly number[]): string {
  if (codes.length < 2) return codes.length === 0 ? unmatchable : quoteRegexp(textOf(codes));
  const has = (character: string): string => (codes.includes(character.charCodeAt(0)) ? character : "");
  const ordinary = codes
    .filter((code: number) => !"]^-".includes(textOf([code])))
    .sort((a: number, b: number) => a - b);
  let body = has("]");
  for (let first = 0, last = 0; first < ordinary.length; first = ++last) {
    while (ordinary[last + 1] === ordinary[last] + 1) last++;
    body += textOf(last - first > 2 ? [ordinary[first], 45, ordinary[last]] : ordinary.slice(first, last + 1));
  }
  return body === "" ? "[-^]" : `[${body}${has("^")}${has("-")}]`;
}

function shyGroup(regexp: string): string {
  return `\\(?:${regexp}\\)`;
}

/** The ways to go on from a node. They start with different characters, and those with one continuation share a set. */
function alternativesOf({ branches }: Trie): string[] {
  const byContinuation = new Map<string, number[]>();
  for (const [code, node] of [...branches].sort(([a], [b]) => a - b)) {
    const rest = continuationOf(node);
    byContinuation.set(rest, [...(byContinuation.get(rest) ?? []), code]);
  }
  return Array.from(byContinuation, ([rest, codes]) => anyOf(codes) + rest);
}

function isOneCharacter({ branches, ends }: Trie): boolean {
  return !ends && [...branches.values()].every((node: Trie) => node.branches.size === 0);
}

/** Matches what may follow a node, and can itself follow another regexp. */
function continuationOf(start: Trie): string {
  // A stretch without a choice is walked in a loop, so that a long string takes no stack.
  const stretch: number[] = [];
  let node = start;
  while (node.branches.size === 1 && !node.ends) {
    const [[code, next]] = node.branches;
    stretch.push(code);
    node = next;
  }
  const alternatives = alternativesOf(node);
  const isGrouped = alternatives.length > 1 || (node.ends && !isOneCharacter({ ...node, ends: false }));
  const choice = isGrouped ? shyGroup(alternatives.join("\\|")) : alternatives.join("");
  return quoteRegexp(textOf(stretch)) + choice + (node.ends && choice !== "" ? "?" : "");
}

regexpOpt.defineFunction("regexp-opt", "strings &optional paren", (_, strings, paren) => {
  const trie = trieOf(listItems(strings).map(asCodes));
  const regexp = strings === NIL ? unmatchable : trie.ends ? continuationOf(trie) : alternativesOf(trie).join("\\|");
  // An operator that follows must apply to the whole.
  if (paren === NIL) return makeString(strings !== NIL && isOneCharacter(trie) ? regexp : shyGroup(regexp));
  const group = `${paren instanceof SimpleString ? asText(paren) : "\\("}${regexp}\\)`;
  return makeString(paren === el("words") ? `\\<${group}\\>` : paren === el("symbols") ? `\\_<${group}\\_>` : group);
});

regexpOpt.defineFunction("regexp-opt-charset", "characters", (_, characters) =>
  makeString(anyOf([...new Set(listItems(characters).map(asCharacter))])),
);
regexpOpt.defineFunction("regexp-opt-depth", "regexp", (_, regexp) => parseRegexp(asText(regexp)).highestGroup);
regexpOpt.defineVariable("regexp-unmatchable", () => makeString(unmatchable));
