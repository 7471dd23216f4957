// From a file's bytes, as people and their editors save them, to the text that the reader sees.
import { textOfCodes } from "../data/strings.ts";
import type { Diagnostic } from "./diagnostics.ts";
import { Source } from "./source.ts";

export interface DecodedSource {
  readonly source: Source;
  /** The one that was used: "latin-1", or a name that a TextDecoder knows. */
  readonly encoding: string;
  /** Set when the encoding had to be guessed. */
  readonly warning: Diagnostic | undefined;
}

/** Emacs's names for encodings, where they differ from the web's. */
const encodingAliases: readonly (readonly [RegExp, string])[] = [
  [/^(iso-)?latin-?1$|^iso-?8859-1$/, "latin-1"],
  [/^(iso-)?latin-?9$/, "iso-8859-15"],
  [/^(iso-)?latin-?2$/, "iso-8859-2"],
  [/^(prefer-|mule-)?utf-?8/, "utf-8"],
];

function latin1(bytes: Uint8Array): string {
  return textOfCodes(Array.from(bytes));
}

/** The encoding that a byte-order mark, or a `coding:` cookie in a comment of the first two lines, declares. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = latin1(bytes.subarray(0, 512));
  if (start.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  const comments = start.split(/\r\n?|\n/, 2).filter((line: string) => /^\s*(;|#[|!])/.test(line));
  const name = /coding:\s*:?([\w-]+)/i
    .exec(comments.join("\n"))?.[1]
    .toLowerCase()
    .replace(/-(unix|dos|mac)$/, "");
  return name && (encodingAliases.find(([pattern]) => pattern.test(name))?.[1] ?? name);
}

/** Nothing if the encoding is unknown, or the bytes are not in it. */
function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  if (encoding === "latin-1") return latin1(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Makes line ends newlines and a `#!` line a comment. A lone CR ends a line only in a file that has no LF. */
export function normalizeSourceText(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(text.includes("\n") ? /\r\n/g : /\r/g, "\n")
    .replace(/^#!(?=[/ ])/, ";;");
}

/** `encoding` overrides what the file declares. Bytes that fit no encoding are read as Latin-1, which loses none. */
export function decodeSource(
  name: string,
  bytes: Uint8Array,
  encoding: string | undefined = declaredEncoding(bytes),
): DecodedSource {
  const declared = decodeAs(encoding ?? "utf-8", bytes);
  const text = declared ?? decodeAs("utf-8", bytes);
  const source = new Source(name, normalizeSourceText(text ?? latin1(bytes)));
  if (text !== undefined)
    return { source, encoding: (declared === undefined ? undefined : encoding) ?? "utf-8", warning: undefined };
  const start = Math.max(0, source.text.search(/[\x80-\xff]/));
  const warning: Diagnostic = {
    severity: "style-warning",
    code: "encoding",
    message: `The file is not valid ${(encoding ?? "utf-8").toUpperCase()}, so it is read as Latin-1.`,
    origin: { range: { source, start, end: start + 1 }, expansion: undefined },
    hint: "Save it as UTF-8, or name its encoding in the first line, as in ;; -*- coding: latin-1 -*-",
  };
  return { source, encoding: "latin-1", warning };
}
