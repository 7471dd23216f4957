// What the tools of this chapter print objects with.
import { NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { asOutputStream } from "../streams/designators.ts";

/** An object on one line, cut short if it is large or circular. */
export function brief(image: Image, object: Value): string {
  return image.bindAll(
    [
      [symbol("*print-readably*"), NIL],
      [symbol("*print-pretty*"), NIL],
      [symbol("*print-circle*"), T],
      [symbol("*print-length*"), 20],
      [symbol("*print-level*"), 5],
    ],
    () => stringText(image.call("prin1-to-string", object)),
  );
}

/** Writes whole lines to a designated stream. */
export function writeLines(image: Image, designator: Value | undefined, lines: readonly string[]): void {
  const stream = asOutputStream(image, designator);
  for (const line of lines) {
    stream.freshLine();
    stream.writeText(`${line}\n`);
  }
}
