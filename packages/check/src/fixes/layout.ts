// Where a top-level form stands among the comments and lines around it.
import type { Range } from "@situ-lisp/reader";

/** The first offset from `offset` on that is neither white space nor in a comment. */
export function firstText(text: string, offset: number): number {
  const skipped = /(?:\s+|;.*|#\|.*?\|#|#\|[\s\S]*?\|#)*/y;
  skipped.lastIndex = offset;
  return offset + (skipped.exec(text)?.[0].length ?? 0);
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** A form with the comment lines just above it and the rest of its last line, as far as it has those to itself. */
export function withItsLines({ source, start, end }: Range): Range {
  const { text } = source;
  let first = text.slice(lineStart(text, start), start).trim() === "" ? lineStart(text, start) : start;
  while (text[first - 1] === "\n") {
    const above = lineStart(text, first - 1);
    const line = text.slice(above, first);
    // What stands at the very top is the file's heading, and may name its encoding.
    if (!/^\s*;/.test(line) || (above === 0 && /-\*-|coding:|^;;[/ ]*\//.test(line))) break;
    first = above;
  }
  const rest = /[ \t]*(?:;.*)?(?:\n|$)/y;
  rest.lastIndex = end;
  return { source, start: first, end: end + (rest.exec(text)?.[0].length ?? 0) };
}
