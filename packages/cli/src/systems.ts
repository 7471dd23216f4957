// What the commands that work on system definitions share.
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import type { Value } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";

/** Calls a function of the ASDF package, which is loaded first. */
export function callAsdf(image: Image, functionName: string, ...args: readonly string[]): Value {
  image.call("require", makeString("asdf"));
  const name = image.call("find-symbol", makeString(functionName.toUpperCase()), makeString("ASDF"));
  return image.toFunction(name)(...args.map(makeString));
}

/** The same, for a system that the user has named. The name is passed as data, never as code. */
export function callOnSystem(image: Image, functionName: string, system: string, ...args: readonly string[]): Value {
  callAsdf(image, "%prefer-current-directory", system);
  return callAsdf(image, functionName, system, ...args);
}

export function requireCommonLisp(command: Command, { name }: Language): void {
  if (name !== commonLisp.name) command.error("error: systems are for Common Lisp");
}
