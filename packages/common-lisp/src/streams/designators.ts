import { lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { errorOf, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { grayAdapter } from "./gray-adapter.ts";
import { Stream } from "./stream.ts";

const STANDARD_INPUT = symbol("*standard-input*");
const STANDARD_OUTPUT = symbol("*standard-output*");
const TERMINAL_IO = symbol("*terminal-io*");

/** The stream that a value is, if it is one. A Gray stream is wrapped in an adapter. */
export function findStream(image: Image, value: Value): Stream | undefined {
  return value instanceof Stream ? value : grayAdapter(image, value);
}

/** A stream, which may be closed. */
export function asStream(image: Image, value: Value): Stream {
  const stream = findStream(image, value);
  if (stream === undefined) throw typeError(value, "stream");
  return stream;
}

function checkOpen(stream: Stream, value: Value): Stream {
  if (stream.isOpen) return stream;
  throw errorOf("stream-error", { stream: value })`${value} is closed.`;
}

export function asOpenStream(image: Image, value: Value): Stream {
  return checkOpen(asStream(image, value), value);
}

function designatedStream(image: Image, designator: Value): Stream {
  if (designator instanceof Stream && designator.isOpen) return designator;
  if (designator === T) return asOpenStream(image, image.value(TERMINAL_IO));
  return otherDesignatedStream(image, designator);
}

/** Apart from the common case, which is then small enough for V8 to move into its callers. */
function otherDesignatedStream(image: Image, designator: Value): Stream {
  const stream = findStream(image, designator);
  if (stream === undefined) throw typeError(designator, lisp`(or stream boolean)`);
  return checkOpen(stream, designator);
}

export function asInputStream(image: Image, designator: Value = NIL): Stream {
  return designator === NIL ? asOpenStream(image, image.value(STANDARD_INPUT)) : designatedStream(image, designator);
}

export function asOutputStream(image: Image, designator: Value = NIL): Stream {
  return designator === NIL ? asOpenStream(image, image.value(STANDARD_OUTPUT)) : designatedStream(image, designator);
}

/** A stream that is to be part of another, and so must have a direction. */
export function asComponent(image: Image, value: Value, direction: "input" | "output"): Stream {
  const stream = asStream(image, value);
  if (direction === "input" ? stream.isInput : stream.isOutput) return stream;
  throw typeError(value, lisp`(and stream (satisfies ${symbol(`${direction}-stream-p`)}))`);
}
