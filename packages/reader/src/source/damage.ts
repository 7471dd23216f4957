// After the reader has failed: where the spoilt form ends, and where a parenthesis or a quote is most likely missing.
// It goes by the layout, and so knows no more syntax than the dialects share.
import type { Diagnostic } from "./diagnostics.ts";
import { Source } from "./source.ts";

/** A text up to the end of a form that is never closed, and then what closes it. */
export class RepairedSource extends Source {}

export interface Damage {
  /** The offset from which reading can go on. */
  readonly end: number;
  /** For a form that is never closed: where it starts, and the text that closes it at `end`. */
  readonly unclosed?: { readonly start: number; readonly closers: string; readonly diagnostic: Diagnostic };
}

/** How a dialect writes a character, and the other tokens in which parentheses and quotes do not count. */
export const opaqueTokens = {
  sharpsign: /#\|[\s\S]*?\|#|\|[^|\n]*\|/,
  questionMark: /(?<=[\s('[])\?(?:\\[CMSHAs]-|\\\^)*\\?[\s\S]/,
} as const;

interface Token {
  readonly text: string;
  readonly start: number;
}

function* tokensOf(text: string, from: number, opaque: RegExp): Generator<Token> {
  const pattern = new RegExp(
    String.raw`;.*|${opaque.source}|\\[\s\S]|"(?:[^"\\]+|\\[\s\S]?)*"?|[()]|\n[ \t]*(?=[^\s;)])`,
    "g",
  );
  pattern.lastIndex = from;
  for (let found = pattern.exec(text); found !== null; found = pattern.exec(text))
    yield { text: found[0], start: found.index };
}

function columnOf(text: string, offset: number): number {
  const before = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset);
  return [...before].reduce((column, each) => (each === "\t" ? column + 8 - (column % 8) : column + 1), 0);
}

/** Where a string stops being believable: at a line that starts a definition or, if it never ends, any form. */
function breakIn({ text, start }: Token): number | undefined {
  const isClosed = /^"(?:[^"\\]|\\[\s\S])*"$/.test(text);
  const index = text.search(isClosed ? /\n\((?:[\w-]+[-:])?(?:def|in-package|provide|eval-)/i : /\n\(|$/);
  return index < 0 ? undefined : start + index;
}

/** The reader started at `from`, and had come to `reached`. */
export function findDamage(source: Source, from: number, reached: number, opaque: RegExp): Damage {
  const { text } = source;
  const open: number[] = [];
  let first = from;
  let suspectList: number | undefined;
  let suspectString: number | undefined;
  let firstBreak: Damage | undefined;
  const unclosed = (end: number, at: number, what: "list" | "string"): Damage => {
    const origin = { range: { source, start: at, end: at + 1 }, expansion: undefined };
    const diagnostic: Diagnostic = {
      severity: "error",
      code: "unclosed",
      message: `This ${what} is never closed.`,
      origin,
    };
    const closers = `${what === "string" ? '"' : "\n"}${")".repeat(open.length)}`;
    return { end, unclosed: { start: first, closers, diagnostic } };
  };
  for (const token of tokensOf(text, from, opaque)) {
    const end = token.start + token.text.length;
    const innermost = open.at(-1);
    if (token.text === "(") open.push(token.start);
    else if (token.text === ")") {
      open.pop();
      if (open.length > 0) continue;
      if (end >= reached) return { end };
      [first, suspectList, suspectString, firstBreak] = [end, undefined, undefined, undefined];
    } else if (token.text[0] === '"') {
      // What seems to close a string right before a word has really opened the next one.
      if (/[^\s()\];]/.test(text[end] ?? "")) suspectString ??= token.start;
      const stop = breakIn(token);
      if (stop !== undefined) return firstBreak ?? unclosed(stop, suspectString ?? token.start, "string");
    } else if (token.text[0] === "\n") {
      if (innermost === undefined && token.start >= reached) return { end: token.start };
      if (innermost === undefined) continue;
      if (columnOf(text, end) <= columnOf(text, innermost)) suspectList ??= innermost;
      if (token.text === "\n" && text[end] === "(")
        firstBreak ??= unclosed(token.start, suspectList ?? innermost, "list");
    }
  }
  const innermost = open.at(-1);
  if (innermost === undefined) return { end: text.length };
  return firstBreak ?? unclosed(text.length, suspectList ?? innermost, "list");
}
