// The functions that print one object.
import { type LispSymbol, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { destructure, isTrue, type KeywordArguments } from "@situ-lisp/reader/internal";
import type { Cell, Image } from "@situ-lisp/runtime/internal";
import { asOutputStream } from "../streams/designators.ts";

import type { Stream } from "../streams/stream.ts";
import { writtenString } from "../streams/string-streams.ts";
import { asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { printerOf } from "./dispatch.ts";
import { writeUnreadable } from "./unreadable.ts";

export const writing = new Section();

const settings =
  "array base case circle escape gensym length level lines miser-width pprint-dispatch pretty radix readably right-margin";

/** Runs `body` with a printer variable bound for each keyword argument that was given. */
function withSettings(image: Image, given: KeywordArguments, body: () => void): void {
  const cells: Readonly<Record<string, Cell>> = printerOf(image).cells;
  const bindings: [LispSymbol, Value][] = [];
  for (const key in given) {
    const value = given[key];
    if (value !== undefined && key !== "stream") bindings.push([cells[key].name, value]);
  }
  image.bindAll(bindings, body);
}

writing.defineFunction("write", `object &key ${settings} stream`, (image, object, keys) => {
  const stream = asOutputStream(image, keys.stream ?? NIL);
  withSettings(image, keys, () => printerOf(image).write(object, stream));
  return object;
});

writing.defineFunction("write-to-string", `object &key ${settings}`, (image, object, keys) => {
  return writtenString(image, (stream: Stream) =>
    withSettings(image, keys, () => printerOf(image).write(object, stream)),
  );
});

for (const [name, escaped] of [
  ["prin1", true],
  ["princ", false],
] as const) {
  writing.defineFunction(name, "object &optional stream", (image, object, stream = NIL) => {
    printerOf(image).print(object, asOutputStream(image, stream), escaped);
    return object;
  });
  writing.defineFunction(`${name}-to-string`, "object", (image, object) => {
    return writtenString(image, (stream: Stream) => printerOf(image).print(object, stream, escaped));
  });
}

writing.defineFunction("print", "object &optional stream", (image, object, designator = NIL) => {
  const stream = asOutputStream(image, designator);
  stream.writeText("\n");
  printerOf(image).print(object, stream, true);
  stream.writeText(" ");
  return object;
});

writing.defineFunction("pprint", "object &optional stream", (image, object, designator = NIL) => {
  const stream = asOutputStream(image, designator);
  stream.writeText("\n");
  image.bind(symbol("*print-pretty*"), T, () => printerOf(image).print(object, stream, true));
  return [];
});

writing.defineMacro("print-unreadable-object", "options &body body", (_, options, body) => {
  destructure("object stream &key type identity", options);
  return lisp`(%print-unreadable-object ${body.length === 0 ? NIL : lisp`(lambda () ${body})`} . ${options})`;
});

writing.defineFunction(
  "%print-unreadable-object",
  "body object stream &key type identity",
  (image, body, object, stream, keys) => {
    writeUnreadable(printerOf(image), object, asOutputStream(image, stream), {
      type: isTrue(keys.type) ? image.call("type-of", object) : undefined,
      body: body === NIL ? undefined : () => asFunction(body)(),
      identity: isTrue(keys.identity),
    });
    return NIL;
  },
);
