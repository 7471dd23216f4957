import { NIL, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { endIndex, startIndex } from "../sequences/bounds.ts";
import { asString } from "../strings/designators.ts";
import { asCharacter, asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asOpenStream, asOutputStream } from "./designators.ts";
import type { Stream } from "./stream.ts";

export const output = new Section();

output.defineFunction("write-char", "character &optional stream", (image, character, stream) => {
  asOutputStream(image, stream).writeCode(asCharacter(character).code);
  return character;
});

function writeString(image: Image, argument: Value, designator?: Value, start?: Value, end?: Value): Stream {
  const string = asString(argument);
  const stream = asOutputStream(image, designator);
  const to = endIndex(end, string.length);
  stream.writeString(string, startIndex(start, to), to);
  return stream;
}

output.defineFunction("write-string", "string &optional stream &key start end", (image, string, stream, keys) => {
  writeString(image, string, stream, keys.start, keys.end);
  return string;
});

output.defineFunction("write-line", "string &optional stream &key start end", (image, string, stream, keys) => {
  writeString(image, string, stream, keys.start, keys.end).endLine();
  return string;
});

output.defineFunction("fresh-line", "&optional stream", (image, stream) => asOutputStream(image, stream).freshLine());

output.defineFunction("write-byte", "byte stream", (image, byte, stream) => {
  asOpenStream(image, stream).writeByte(asInteger(byte));
  return byte;
});

for (const [name, operation] of [
  ["terpri", "endLine"],
  ["finish-output", "finishOutput"],
  ["force-output", "forceOutput"],
  ["clear-output", "clearOutput"],
] as const) {
  output.defineFunction(name, "&optional stream", (image, stream) => {
    asOutputStream(image, stream)[operation]();
    return NIL;
  });
}
