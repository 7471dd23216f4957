import { lisp, NIL, T, type Value } from "@situ-lisp/reader";
import { Character, endOfInput, SimpleString, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { readerClient } from "../reader/client.ts";
import { asCharacter } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asInputStream, asOpenStream } from "./designators.ts";
import { endOfFile, type Stream } from "./stream.ts";

export const input = new Section();

/** Programs often read until this error, so it is signalled at once, which saves the throw of a fault. */
function atEnd(image: Image, stream: Stream, eofErrorP: Value = T, eofValue: Value = NIL): Value {
  return eofErrorP === NIL ? eofValue : image.signal(endOfFile(stream));
}

const readingParameters = "&optional stream eof-error-p eof-value recursive-p";

input.defineFunction("read-char", readingParameters, (image, designator, eofErrorP, eofValue) => {
  const stream = asInputStream(image, designator);
  const code = stream.readCode();
  return code === endOfInput ? atEnd(image, stream, eofErrorP, eofValue) : Character.of(code);
});

input.defineFunction("read-char-no-hang", readingParameters, (image, designator, eofErrorP, eofValue) => {
  const stream = asInputStream(image, designator);
  const code = stream.readCodeIfReady();
  if (code === undefined) return NIL;
  return code === endOfInput ? atEnd(image, stream, eofErrorP, eofValue) : Character.of(code);
});

input.defineFunction("read-line", readingParameters, (image, designator, eofErrorP, eofValue) => {
  const stream = asInputStream(image, designator);
  const { codes, unfinished } = stream.readLine();
  if (unfinished && codes.length === 0) return [atEnd(image, stream, eofErrorP, eofValue), T];
  return [new SimpleString(codes), unfinished ? T : NIL];
});

input.defineFunction("unread-char", "character &optional stream", (image, character, stream) => {
  asInputStream(image, stream).unreadCode(asCharacter(character).code);
  return NIL;
});

/** Which characters `peek-char` passes over. */
function skipTest(image: Image, peekType: Value): (code: number) => boolean {
  if (peekType instanceof Character) return (code) => code !== peekType.code;
  if (peekType !== T) throw typeError(peekType, lisp`(or boolean character)`);
  const readtable = readerClient(image).readtable();
  return (code) => readtable.syntaxOf(code).type === "whitespace";
}

function peekPast(stream: Stream, skips: (code: number) => boolean): number {
  let code = stream.peekCode();
  for (; code !== endOfInput && skips(code); code = stream.peekCode()) stream.readCode();
  return code;
}

input.defineFunction(
  "peek-char",
  "&optional peek-type stream eof-error-p eof-value recursive-p",
  (image, peekType = NIL, designator, eofErrorP, eofValue) => {
    const stream = asInputStream(image, designator);
    const code = peekType === NIL ? stream.peekCode() : peekPast(stream, skipTest(image, peekType));
    return code === endOfInput ? atEnd(image, stream, eofErrorP, eofValue) : Character.of(code);
  },
);

input.defineFunction("read-byte", "stream &optional eof-error-p eof-value", (image, value, eofErrorP, eofValue) => {
  const stream = asOpenStream(image, value);
  return stream.readByte() ?? atEnd(image, stream, eofErrorP, eofValue);
});

input.defineFunction("listen", "&optional stream", (image, stream) => asInputStream(image, stream).listen());

input.defineFunction("clear-input", "&optional stream", (image, stream) => {
  asInputStream(image, stream).clearInput();
  return NIL;
});
