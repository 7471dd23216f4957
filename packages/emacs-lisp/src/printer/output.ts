// The printing functions, and where their text goes.

import { NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, codesOfText, makeString, textOfCodes } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asCharacter, asText } from "../support/arguments.ts";
import { OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { layOutCode } from "./code-layout.ts";
import { printValue } from "./printer.ts";

export const output = new Section();

const STANDARD_OUTPUT = el("standard-output");

output.defineVariable("standard-output", () => T);
output.defineVariable("print-quoted", () => T);
for (const name of [
  "length",
  "level",
  "circle",
  "gensym",
  "escape-newlines",
  "escape-control-characters",
  "escape-nonascii",
  "escape-multibyte",
])
  output.defineVariable(`print-${name}`, () => NIL);
output.defineVariable("inhibit-message", () => NIL);
output.defineVariable("message-log-max", () => 1000);

/** As `prin1-to-string`: `%S` with `readably`, and `%s` without. */
export function printToString(image: Image, value: Value, readably: boolean): string {
  if (typeof value === "number") return `${value}`;
  const isSet = (name: string): boolean => image.value(el(name)) !== NIL;
  const limit = (name: string): number | undefined => {
    const given = image.value(el(name));
    return typeof given === "number" && given >= 0 ? given : undefined;
  };
  return printValue(value, {
    escape: readably,
    length: limit("print-length"),
    level: limit("print-level"),
    circle: isSet("print-circle"),
    gensym: isSet("print-gensym"),
    quoted: isSet("print-quoted"),
    escapeNewlines: isSet("print-escape-newlines"),
    escapeMultibyte: isSet("print-escape-multibyte"),
    escapeControlCharacters: isSet("print-escape-control-characters"),
  });
}

export const terminal = imageState(() => ({ atLineStart: true }));

function streamOf(image: Image, given: Value): Value {
  const stream = given === NIL ? image.value(STANDARD_OUTPUT) : given;
  return stream === NIL ? T : stream;
}

/** `given` is nil for `standard-output`, t, a buffer or marker, or a function of one character. */
export function writeText(image: Image, text: string, given: Value = NIL): void {
  const stream = streamOf(image, given);
  if (stream === T) {
    image.host.writeOutput(text);
    if (text !== "") terminal(image).atLineStart = text.endsWith("\n");
  } else if (stream instanceof OpaqueObject && stream.insertText) stream.insertText(text);
  else for (const code of codesOfText(text)) image.toFunction(stream)(code);
}

function definePrinter(name: string, text: (image: Image, object: Value) => string): void {
  output.defineFunction(name, "object &optional stream", (image, object, stream) => {
    writeText(image, text(image, object), stream);
    return object;
  });
}

definePrinter("prin1", (image, object) => printToString(image, object, true));
definePrinter("princ", (image, object) => printToString(image, object, false));
definePrinter("print", (image, object) => `\n${printToString(image, object, true)}\n`);
definePrinter("write-char", (_, character) => textOfCodes([asCharacter(character)]));

/** What is laid out as a list ends its line. */
function prettyText(image: Image, object: Value): string {
  const text = image.bind(el("print-escape-newlines"), T, () => printToString(image, object, true));
  return /[)\]]$/.test(text) ? `${layOutCode(text, 70)}\n` : text;
}

output.defineFunction("pp-to-string", "object", (image, object) => makeString(prettyText(image, object)));

output.defineFunction("pp", "object &optional stream", (image, object, stream) => {
  const text = prettyText(image, object);
  writeText(image, text, stream);
  return makeString(text);
});

output.defineFunction("terpri", "&optional stream ensure", (image, stream, ensure) => {
  if (ensure !== NIL && streamOf(image, stream) === T && terminal(image).atLineStart) return false;
  writeText(image, "\n", stream);
  return true;
});

output.defineFunction("prin1-to-string", "object &optional noescape", (image, object, noescape) => {
  return makeString(printToString(image, object, noescape === NIL));
});

output.defineFunction("send-string-to-terminal", "string &optional terminal", (image, string) => {
  writeText(image, asText(string), T);
  return NIL;
});

output.defineFunction("external-debugging-output", "character", (image, character) => {
  image.host.writeError(textOfCodes([asCharacter(character)]));
  return character;
});

output.defineFunction("message", "format &rest arguments", (image, format, args) => {
  const text = format === NIL ? NIL : image.call(el("format-message"), format, ...args);
  if (image.value(el("inhibit-message")) === NIL) image.host.writeError(`${text === NIL ? "" : asText(text)}\n`);
  return text;
});

function displayWarning(image: Image, type: Value, text: Value, level: Value): Value {
  const word = { error: "Error", emergency: "Emergency" }[printValue(level).slice(1)] ?? "Warning";
  const group = printValue(type instanceof Cons ? type.car : type, { escape: false });
  return level === el(":debug")
    ? NIL
    : image.call(el("message"), makeString("%s"), makeString(`${word} (${group}): ${asText(text)}`));
}

output.defineFunction("display-warning", "type message &optional level buffer-name", (image, type, text, level) =>
  displayWarning(image, type, text, level),
);

output.defineFunction("lwarn", "type level format &rest arguments", (image, type, level, format, args) =>
  displayWarning(image, type, image.call(el("format-message"), format, ...args), level),
);

output.defineFunction("warn", "format &rest arguments", (image, format, args) =>
  displayWarning(image, el("emacs"), image.call(el("format-message"), format, ...args), NIL),
);
