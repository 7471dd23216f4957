// Characters that web pages and word processors put in place of Lisp's own. The reader takes them for parts of a
// symbol, as the standard has it, so the error comes later and shows nothing that the eye can catch.
import type { Range } from "./source.ts";

/** The characters, what they are called, and what to do about them. */
const lookalikes: readonly (readonly [RegExp, string, string])[] = [
  [/[\u00a0\u2007\u202f]/, "a no-break space", "replace it with a plain space"],
  [/[\u2000-\u200a\u2028\u2029\u205f\u3000]/, "a typographic space", "replace it with a plain space"],
  [/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/, "an invisible character", "delete it"],
  [/[\u201c-\u201f]/, "a curly quote", 'replace it with "'],
  [/[\u2018-\u201b]/, "a curly quote", "replace it with '"],
  [/[\u2010-\u2014\u2212]/, "a typographic dash", "replace it with -"],
  [/[\uff08\uff09]/, "a full-width parenthesis", "replace it with a plain one"],
];

/** Completes the sentence "It holds ...", if the text has such a character. */
export function describeLookalike(text: string): string | undefined {
  for (const [pattern, name, remedy] of lookalikes) {
    const code = pattern.exec(text)?.[0].charCodeAt(0);
    if (code !== undefined) return `${name} (U+${code.toString(16).toUpperCase().padStart(4, "0")}); ${remedy}.`;
  }
  return undefined;
}

/** Escapes, comments and strings, where any character may be meant; or else a character beyond ASCII. */
const proseOrSuspect = /\\.|;[^\n]*|#\|.*?(?:\|#|$)|"[^"\\]*(?:\\.[^"\\]*)*"?|([\u00a0-\uffff])/gs;

/** A sentence about the first such character in the code of the lines that a range is on. */
export function findLookalike({ source, start, end }: Range): string | undefined {
  const { text } = source;
  const from = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  const lineEnd = text.indexOf("\n", Math.max(start, end - 1));
  const to = lineEnd < 0 ? text.length : lineEnd;
  if (describeLookalike(text.slice(from, to)) === undefined) return undefined;
  for (const { index, 1: suspect } of text.slice(0, to).matchAll(proseOrSuspect)) {
    const description = index >= from && suspect !== undefined ? describeLookalike(suspect) : undefined;
    if (description === undefined) continue;
    const { line, column } = source.positionAt(index);
    return `Line ${line}, column ${column} holds ${description}`;
  }
  return undefined;
}
