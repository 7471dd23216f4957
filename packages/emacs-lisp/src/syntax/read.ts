import { NIL, Source, T, type Value } from "@situ-lisp/reader";
import { Cons, SimpleString, textOfCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asCharacter, asCodes, asFixnum, asText } from "../support/arguments.ts";
import { argsOutOfRange, signal } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { EmacsReader } from "./reader.ts";

export const reading = new Section();

/** The first object in a text, and the offset after it. */
function readFromText(image: Image, text: string): [Value, number] {
  const reader = new EmacsReader(new Source("string", text));
  reader.host = image.host;
  const found = reader.read();
  if (found === undefined) throw signal("end-of-file");
  return [found.form, reader.offset];
}

/** A function gives a character at each call, and takes back those that it is called with. */
function readFromFunction(image: Image, stream: Value): Value {
  const next = image.toFunction(stream);
  const codes: number[] = [];
  for (let code = next(); code !== NIL; code = next()) codes.push(asCharacter(code));
  const text = textOfCodes(codes);
  const [object, used] = readFromText(image, text);
  for (const unread of [...text.slice(used)].reverse()) next(unread.codePointAt(0) ?? 0);
  return object;
}

reading.defineVariable("standard-input", () => T);

reading.defineFunction("read", "&optional stream", (image, given) => {
  const stream = given === NIL ? image.value(el("standard-input")) : given;
  if (stream instanceof SimpleString) return readFromText(image, asText(stream))[0];
  if (stream === T) return readFromText(image, image.host.readInput() ?? "")[0];
  if (!(stream instanceof OpaqueObject && stream.consumeText)) return readFromFunction(image, stream);
  let object: Value = NIL;
  stream.consumeText((text: string): number => {
    const [found, used] = readFromText(image, text);
    object = found;
    return used;
  });
  return object;
});

reading.defineFunction("read-from-string", "string &optional start end", (image, string, start, end) => {
  const codes = asCodes(string);
  const position = (index: Value, missing: number): number => {
    const given = index === NIL ? missing : asFixnum(index, "integerp");
    return given < 0 ? given + codes.length : given;
  };
  const [from, to] = [position(start, 0), position(end, codes.length)];
  if (from < 0 || from > to || to > codes.length) throw argsOutOfRange(string, start, end);
  const text = textOfCodes(codes, from, to);
  const [object, used] = readFromText(image, text);
  return new Cons(object, from + [...text.slice(0, used)].length);
});
