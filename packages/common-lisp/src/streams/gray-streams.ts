// The classes and generic functions by which programs define streams, after David N. Gray's proposal to X3J13.

import { NIL, symbol, T } from "@situ-lisp/reader";
import { SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import { type Image, type Implementation, imageState } from "@situ-lisp/runtime/internal";
import { defineClass, defineGeneric, defineMethod } from "../objects/declarations.ts";
import { setSlotValue } from "../objects/slots.ts";
import { vectorSpan } from "../sequences/span.ts";
import { asString } from "../strings/designators.ts";
import { asCount, asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asStream } from "./designators.ts";
import { characterOrEof } from "./gray-adapter.ts";
import { boundsIn, readElements, writeElements } from "./sequence-transfer.ts";
import { newline, Stream } from "./stream.ts";

export const grayStreams = new Section();

const fundamental = (kind: string): string => `situ:fundamental-${kind}-stream`;
const root = "situ:fundamental-stream";
const OPEN = symbol("%open");

defineClass(grayStreams, root, {
  superclasses: ["standard-object", "stream"],
  metaclass: "standard-class",
  slots: [{ name: "%open", initialValue: T }],
});

for (const kind of ["input", "output", "character", "binary"]) {
  defineClass(grayStreams, fundamental(kind), { superclasses: [root], metaclass: "standard-class" });
}

for (const elements of ["character", "binary"]) {
  for (const direction of ["input", "output"]) {
    const superclasses = [fundamental(direction), fundamental(elements)];
    defineClass(grayStreams, fundamental(`${elements}-${direction}`), { superclasses, metaclass: "standard-class" });
  }
}

// Methods of the standard's own functions.

/** Some streams ask before each element whether they are open, so the slot is read as a program's own would be. */
const openReader = imageState((image: Image) => asFunction(image.call("%slot-reader", OPEN)));

defineMethod(grayStreams, "open-stream-p", [root], "stream", (image, stream) => openReader(image)(stream));
defineMethod(grayStreams, "close", [root], "stream &key abort", (image, stream) => {
  setSlotValue(image, stream, OPEN, NIL);
  return T;
});

defineMethod(grayStreams, "interactive-stream-p", [root], "stream", () => NIL);
for (const direction of ["input", "output"]) {
  defineMethod(grayStreams, `${direction}-stream-p`, [root], "stream", () => NIL);
  defineMethod(grayStreams, `${direction}-stream-p`, [fundamental(direction)], "stream", () => T);
}

for (const [owner, type] of [
  [root, "t"],
  [fundamental("character"), "character"],
  [fundamental("binary"), "integer"],
]) {
  defineMethod(grayStreams, "stream-element-type", [owner], "stream", () => symbol(type));
}

// The primitive operations, for which a stream's class must have methods.

defineGeneric(grayStreams, "situ:stream-read-char", "stream");
defineGeneric(grayStreams, "situ:stream-unread-char", "stream character");
defineGeneric(grayStreams, "situ:stream-write-char", "stream character");
defineGeneric(grayStreams, "situ:stream-read-byte", "stream");
defineGeneric(grayStreams, "situ:stream-write-byte", "stream integer");

// The operations that have a default method.

function defineOperation<LambdaList extends string>(
  name: string,
  lambdaList: LambdaList,
  method: Implementation<LambdaList>,
): void {
  defineGeneric(grayStreams, `situ:${name}`, lambdaList);
  defineMethod(grayStreams, `situ:${name}`, [root], lambdaList, method);
}

for (const name of [
  "clear-input",
  "finish-output",
  "force-output",
  "clear-output",
  "line-column",
  "line-length",
  "file-position",
]) {
  defineOperation(`stream-${name}`, "stream", () => NIL);
}

defineGeneric(grayStreams, "(setf situ:stream-file-position)", "position stream");
defineMethod(grayStreams, "(setf situ:stream-file-position)", ["t", root], "position stream", () => NIL);

// The defaults for input are the ways in which `Stream` derives these operations, applied to the adapter.
const derived = Stream.prototype;

defineOperation("stream-read-char-no-hang", "stream", (image, stream) =>
  characterOrEof(asStream(image, stream).readCode()),
);
defineOperation("stream-peek-char", "stream", (image, stream) =>
  characterOrEof(derived.peekCode.call(asStream(image, stream))),
);
defineOperation("stream-listen", "stream", (image, stream) => derived.listen.call(asStream(image, stream)));

defineOperation("stream-read-line", "stream", (image, stream) => {
  const { codes, unfinished } = derived.readLine.call(asStream(image, stream));
  return [new SimpleString(codes), unfinished ? T : NIL];
});

defineOperation("stream-read-sequence", "stream sequence start end", (image, stream, sequence, start, end) => {
  return readElements(asStream(image, stream), sequence, ...boundsIn(sequence, start, end));
});

defineOperation("stream-write-sequence", "stream sequence start end", (image, stream, sequence, start, end) => {
  writeElements(asStream(image, stream), sequence, ...boundsIn(sequence, start, end));
  return sequence;
});

defineOperation("stream-write-string", "stream string &optional start end", (image, stream, string, start, end) => {
  const adapter = asStream(image, stream);
  const { storage, from, to } = vectorSpan(asString(string), start, end);
  const codes = stringCodes(storage);
  for (let index = from; index < to; index++) adapter.writeCode(codes[index]);
  return string;
});

defineOperation("stream-start-line-p", "stream", (image, stream) => asStream(image, stream).column === 0);

defineOperation("stream-terpri", "stream", (image, stream) => {
  asStream(image, stream).writeCode(newline);
  return NIL;
});

defineOperation("stream-fresh-line", "stream", (image, stream) => {
  if (image.call("situ:stream-start-line-p", stream) !== NIL) return false;
  asStream(image, stream).endLine();
  return true;
});

defineOperation("stream-advance-to-column", "stream column", (image, stream, target) => {
  const adapter = asStream(image, stream);
  const { column } = adapter;
  if (column === undefined) return false;
  for (let count = asCount(target) - column; count > 0; count--) adapter.writeCode(" ".charCodeAt(0));
  return true;
});
