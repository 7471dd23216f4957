// Asking the user a question that is answered with yes or no.
import { NIL, symbol, type Value } from "@situ-lisp/reader";
import { textOfCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asOpenStream } from "./designators.ts";
import { endOfFile } from "./stream.ts";

export const queries = new Section();

function ask(image: Image, yes: string, no: string, control: Value, args: readonly Value[]): boolean {
  const stream = asOpenStream(image, image.value(symbol("*query-io*")));
  for (;;) {
    stream.freshLine();
    if (control !== NIL) {
      image.call("format", stream.lispObject, control, ...args);
      stream.writeText(" ");
    }
    stream.writeText(`(${yes} or ${no}) `);
    stream.finishOutput();
    const { codes, unfinished } = stream.readLine();
    if (unfinished && codes.length === 0) throw endOfFile(stream);
    const answer = textOfCodes(codes).trim().toLowerCase();
    // Where one letter is asked for, the whole word will do too.
    if (answer === yes || answer === "yes") return true;
    if (answer === no || answer === "no") return false;
    stream.freshLine();
    stream.writeText(`Please answer "${yes}" or "${no}".\n`);
  }
}

for (const [yes, no] of [
  ["y", "n"],
  ["yes", "no"],
]) {
  queries.defineFunction(`${yes}-or-${no}-p`, "&optional control &rest arguments", (image, control = NIL, args) => {
    return ask(image, yes, no, control, args);
  });
}
