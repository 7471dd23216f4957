// `read` and its kin.
import { NIL, T, type Value } from "@situ-lisp/reader";
import { endOfInput, isTrue, type Reader, type Readtable } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asInputStream } from "../streams/designators.ts";
import { endOfFile, type Stream } from "../streams/stream.ts";
import { stringInputStream } from "../streams/string-streams.ts";
import { asCharacter } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { withInnerReader } from "./reading.ts";

export const readFunctions = new Section();

/** As in SBCL, one white space character goes with any object. It is not waited for. */
function consumeDelimiter(stream: Stream, readtable: Readtable): void {
  const code = stream.readCodeIfReady() ?? endOfInput;
  if (code !== endOfInput && readtable.syntaxOf(code).type !== "whitespace") stream.unreadCode(code);
}

/** Nothing at the end of the input. A recursive read leaves the white space to the outermost one (CLHS 23.1.3.2). */
function readObject(image: Image, stream: Stream, recursive: boolean, preserving: boolean): Value | undefined {
  return withInnerReader(image, stream, recursive, (reader: Reader) => {
    const object = reader.read();
    if (object !== undefined && !recursive && !preserving) consumeDelimiter(stream, reader.client.readtable());
    return object;
  });
}

function atEnd(stream: Stream, eofError: Value = T, eofValue: Value = NIL): Value {
  if (eofError === NIL) return eofValue;
  throw endOfFile(stream);
}

for (const name of ["read", "read-preserving-whitespace"]) {
  readFunctions.defineFunction(
    name,
    "&optional stream eof-error-p eof-value recursive-p",
    (image, designator, eofError, eofValue, recursive) => {
      const stream = asInputStream(image, designator);
      return readObject(image, stream, isTrue(recursive), name !== "read") ?? atEnd(stream, eofError, eofValue);
    },
  );
}

readFunctions.defineFunction(
  "read-delimited-list",
  "char &optional stream recursive-p",
  (image, closer, designator, recursive) => {
    const { code } = asCharacter(closer);
    return withInnerReader(image, asInputStream(image, designator), isTrue(recursive), (reader: Reader) => {
      const objects = reader.readList(code, false);
      return reader.client.suppressed() ? NIL : objects;
    });
  },
);

readFunctions.defineFunction(
  "read-from-string",
  "string &optional eof-error-p eof-value &key start end preserve-whitespace",
  (image, string, eofError, eofValue, { start, end, preserveWhitespace }) => {
    const stream = stringInputStream(string, start, end);
    const object = readObject(image, stream, false, isTrue(preserveWhitespace)) ?? atEnd(stream, eofError, eofValue);
    return [object, stream.stringIndex];
  },
);
