// From a file's bytes, as people and their editors save them, to the text that the reader sees.
import { textOfCodes } from "../data/codes.ts";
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
  // A cookie that could be read byte by byte is not in UTF-16, whatever it says.
  [/^(prefer-|mule-)?utf-?(8|16)|^(us-)?ascii$|^undecided$/, "utf-8"],
  [/^(japanese-)?shift-jis$/, "shift_jis"],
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
  // Source starts with ASCII, so UTF-16 shows even without a mark.
  if (bytes[0] > 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0) return "utf-16be";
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
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it is streaming, Node 20 takes Windows-1252 for Latin-1.
    return encoding === "utf-8" ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** In bytes read as Latin-1: where the first one is that is no part of a UTF-8 sequence. */
function firstStrayByte(text: string): number {
  const sequences = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  for (const { index, 0: sequence } of text.matchAll(sequences)) if (sequence.length === 1) return index;
  return 0;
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
  const source = new Source(name, normalizeSourceText(text ?? latin1(bytes).replace(/^\xef\xbb\xbf/, "")));
  if (text !== undefined)
    return { source, encoding: (declared === undefined ? undefined : encoding) ?? "utf-8", warning: undefined };
  const start = firstStrayByte(source.text);
  const warning: Diagnostic = {
    severity: "style-warning",
    code: "encoding",
    message: `The file is not valid ${(encoding ?? "utf-8").toUpperCase()}, so it is read as Latin-1.`,
    origin: { range: { source, start, end: start + 1 }, expansion: undefined },
    hint: "Save it as UTF-8, or name its encoding in the first line, as in ;; -*- coding: latin-1 -*-",
  };
  return { source, encoding: "latin-1", warning };
}

/** The text of a file as the compiler takes it: in the encoding that the file declares, and with newlines for line ends. */
export function sourceOfBytes(name: string, bytes: Uint8Array): Source {
  return decodeSource(name, bytes).source;
}

/** The text as the reader needs it, but with every character at its offset, which is what an editor needs. */
export function keepingOffsets(source: Source): Source {
  const text = source.text.replace(/^(\ufeff?)#!(?=[/ ])/, "$1;;").replace(/^\ufeff/, " ");
  const readable = text.includes("\n") ? text : text.replaceAll("\r", "\n");
  return readable === source.text ? source : new Source(source.name, readable);
}
