import { isString, lisp, listOf, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import { programError } from "@situ-lisp/reader/internal";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { hasFillPointer } from "../../arrays/fill-pointers.ts";
import { asOutputStream } from "../../streams/designators.ts";
import type { Stream } from "../../streams/stream.ts";
import { FillPointerStream, writtenString } from "../../streams/string-streams.ts";
import { Section } from "../../support/section.ts";
import { printerOf } from "../dispatch.ts";
import { compileControl, controlStringStep } from "./compile.ts";
import { Arguments } from "./steps.ts";

export const formatting = new Section();

/** Prints by a control string or a function, and returns the arguments that were not used. */
function formatTo(image: Image, stream: Stream, control: Value, values: readonly Value[]): Value {
  if (typeof control === "function") return control(stream.lispObject, ...values);
  const printer = printerOf(image);
  const args = new Arguments(listOf(values));
  controlStringStep(printer, control)({ printer, stream, args, sublists: undefined });
  return args.rest;
}

formatting.defineFunction("format", "destination control &rest arguments", (image, destination, control, args) => {
  if (destination === NIL) return writtenString(image, (stream: Stream) => formatTo(image, stream, control, args));
  if (hasFillPointer(destination) && isString(destination)) {
    formatTo(image, new FillPointerStream(destination), control, args);
  } else formatTo(image, asOutputStream(image, destination === T ? NIL : destination), control, args);
  return NIL;
});

formatting.defineMacro("formatter", "control-string", (_, control) => {
  if (!isString(control)) throw programError`FORMATTER needs a literal control string, not ${control}.`;
  // A mistake in the string is reported now, and not when it is first used.
  compileControl(stringText(control));
  return lisp`(%formatter ${control})`;
});

formatting.defineFunction("%formatter", "control-string", (image, control) =>
  makeFunction(image, symbol("formatter"), "stream &rest arguments", (_, stream, args) =>
    formatTo(image, asOutputStream(image, stream), control, args),
  ),
);
