// Where in Lisp's syntax the next character that is typed will stand.
import type { DialectName } from "./report.ts";

export type Context = "code" | "string" | "comment" | "escaped";

/** Each matches one piece of text that is not code. A named group says that the text ends inside it. */
const pieces: Readonly<Record<DialectName, RegExp>> = {
  "common-lisp":
    /\\(?:.|(?<escaped>$))|"(?:[^"\\]|\\.)*(?:"|(?<inString>\\?$))|;[^\n]*|#\|.*?(?:\|#|(?<block>$))|\|[^|]*(?:\||(?<bars>$))/gs,
  "emacs-lisp": /(?:(?<![\w*+<=>-])\?\\?|\\)(?:.|(?<escaped>$))|"(?:[^"\\]|\\.)*(?:"|(?<inString>\\?$))|;[^\n]*/gs,
};

export function contextAfter(text: string, dialect: DialectName): Context {
  const last = [...text.matchAll(pieces[dialect])].at(-1);
  if (last === undefined || last.index + last[0].length < text.length) return "code";
  const { escaped, inString, block, bars } = last.groups ?? {};
  if (escaped !== undefined || inString === "\\" || bars !== undefined) return "escaped";
  if (inString !== undefined) return "string";
  return last[0].startsWith(";") || block !== undefined ? "comment" : "code";
}
