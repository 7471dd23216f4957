// What can be asked of any stream, and closing it. Some of these are generic, for Gray streams to specialize.
import { isInteger, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Character, isTrue, stringCodes, typeError } from "@situ-lisp/reader/internal";
import { defineGeneric, defineMethod } from "../objects/declarations.ts";
import { Section } from "../support/section.ts";
import { asOpenStream, asStream, findStream } from "./designators.ts";

export const properties = new Section();

properties.defineFunction("streamp", "object", (image, object) => findStream(image, object) !== undefined);

// These methods are unspecialized so that what is not a stream gets a type error.
for (const [name, property] of [
  ["open-stream-p", "isOpen"],
  ["input-stream-p", "isInput"],
  ["output-stream-p", "isOutput"],
  ["interactive-stream-p", "isInteractive"],
  ["stream-element-type", "elementType"],
] as const) {
  defineGeneric(properties, name, "stream");
  defineMethod(properties, name, [], "stream", (image, stream) => asStream(image, stream)[property]);
}

defineGeneric(properties, "close", "stream &key abort");
defineMethod(properties, "close", [], "stream &key abort", (image, stream, { abort }) => {
  asStream(image, stream).close(isTrue(abort));
  return T;
});

properties.defineFunction(
  "stream-external-format",
  "stream",
  (image, stream) => asStream(image, stream).externalFormat,
);

function asPosition(value: Value): number | "end" {
  if (value === symbol(":start")) return 0;
  if (value === symbol(":end")) return "end";
  if (isInteger(value) && value >= 0) return Number(value);
  throw typeError(value, lisp`(or (integer 0) (member :start :end))`);
}

properties.defineFunction("file-position", "stream &optional position", (image, value, position = NIL) => {
  const stream = asOpenStream(image, value);
  return position === NIL ? (stream.position() ?? NIL) : stream.setPosition(asPosition(position));
});

properties.defineFunction("file-length", "stream", (image, stream) => {
  const length = asOpenStream(image, stream).fileLength();
  if (length === undefined) throw typeError(stream, "file-stream");
  return length;
});

properties.defineFunction("file-string-length", "stream object", (image, stream, object) => {
  const codes = object instanceof Character ? [object.code] : stringCodes(object);
  return asStream(image, stream).encodedLength(codes) ?? NIL;
});
