// How SB-POSIX reaches the operating system.
import { listItems, listOf, makeInteger, NIL, stringText, type Value } from "@situ-lisp/reader";
import { makeString, unsupportedError } from "@situ-lisp/reader/internal";
import { PosixError } from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const posix = new Section();

/** Gives a list of results; or else NIL, the error's number and its description. */
posix.defineFunction("%call-posix", "name paths integers", ({ host: { files } }, name, paths, integers) => {
  if (files.callPosix === undefined)
    throw unsupportedError`The system call ${name} can be made only by the commands that run a program.`;
  const numbers = listItems(integers).map((integer: Value) => Number(asInteger(integer)));
  try {
    const results = files.callPosix(stringText(name), listItems(paths).map(stringText), numbers);
    return listOf(results.map((each) => (typeof each === "string" ? makeString(each) : makeInteger(BigInt(each)))));
  } catch (thrown: unknown) {
    if (!(thrown instanceof PosixError)) throw thrown;
    return [NIL, thrown.errno, makeString(thrown.message)];
  }
});
