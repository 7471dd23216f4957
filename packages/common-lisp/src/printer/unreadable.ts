// The #<...> syntax, and #. for what has no syntax of its own but must be read back.
import { NIL, symbol, type Value } from "@situ-lisp/reader";
import { Fault } from "@situ-lisp/reader/internal";
import { imageState } from "@situ-lisp/runtime/internal";
import type { Stream } from "../streams/stream.ts";
import type { Printer } from "./printer.ts";

/** JavaScript shows no addresses, so objects are numbered as they are first printed. */
const identities = imageState(() => ({ numbers: new WeakMap<object, number>(), last: 0 }));

function identityText(printer: Printer, object: Value): string {
  if (typeof object === "number" || typeof object === "bigint") return `{${object.toString(16).toUpperCase()}}`;
  const state = identities(printer.image);
  const number = state.numbers.get(object) ?? ++state.last;
  state.numbers.set(object, number);
  return `{${number.toString(16).toUpperCase().padStart(4, "0")}}`;
}

function notReadable(object: Value): Fault {
  return new Fault(symbol("print-not-readable"), { object }, undefined);
}

export interface UnreadableParts {
  readonly type?: Value | undefined;
  readonly body?: (() => void) | undefined;
  readonly identity?: boolean;
}

export function writeUnreadable(printer: Printer, object: Value, stream: Stream, parts: UnreadableParts): void {
  if (printer.readably) throw notReadable(object);
  const { type, body, identity } = parts;
  stream.writeText("#<");
  if (type !== undefined) {
    const unabridged = ["*print-level*", "*print-length*", "*print-circle*"].map(
      (name) => [symbol(name), NIL] as const,
    );
    printer.image.bindAll(unabridged, () => printer.print(type, stream, true));
    stream.writeText(" ");
  }
  body?.();
  if (identity) stream.writeText((body !== undefined || type === undefined ? " " : "") + identityText(printer, object));
  stream.writeText(">");
}

/** Prints `#.form` in the place of an object, if the reader would accept that. */
export function writeAsForm(printer: Printer, object: Value, form: Value, stream: Stream): void {
  if (printer.cells.readEval.value === NIL) throw notReadable(object);
  stream.writeText("#.");
  printer.write(form, stream);
}
