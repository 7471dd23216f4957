// Reading and writing the files that `load` and `compile-file` work on.
import { Source, type Value } from "@situ-lisp/reader";
import { decodeSource, LispSymbol, normalizeSourceText } from "@situ-lisp/reader/internal";
import { displayPath, type Image } from "@situ-lisp/runtime/internal";
import { reportDiagnostic } from "../evaluation/diagnostics.ts";
import { pathnameOfNativePath } from "../filenames/native-paths.ts";

import { attemptOnFile } from "../files/file-errors.ts";
import { decodeOctets } from "../streams/external-formats.ts";

export const dialectName = "common-lisp";
export const compiledFileType = "sfasl";

export function readFileBytes(image: Image, path: string): Uint8Array {
  return attemptOnFile("read", pathnameOfNativePath(path), () => image.host.files.readFile(path));
}

/** The text of a source file. An external format of :DEFAULT leaves the encoding to the file. */
export function decodeSourceFile(image: Image, path: string, bytes: Uint8Array, externalFormat?: Value): Source {
  const name = externalFormat instanceof LispSymbol ? externalFormat.name.toLowerCase() : "default";
  const isUsual =
    externalFormat === undefined || (/^(default|utf-?8|utf-16)$/.test(name) && externalFormat instanceof LispSymbol);
  const text = isUsual ? undefined : decodeOctets(image, externalFormat, bytes);
  if (text !== undefined) return new Source(displayPath(image.host, path), normalizeSourceText(text));
  const encoding = name === "default" ? undefined : name;
  const { source, warning } = decodeSource(displayPath(image.host, path), bytes, encoding);
  if (warning !== undefined) reportDiagnostic(image, warning);
  return source;
}
