// What the commands that work on system definitions share.
import { makeString, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";

/** Calls a function of the ASDF package, which is loaded first. A system's name is passed as data, never as code. */
export function callOnSystem(image: Image, functionName: string, system: string): Value {
  image.call("require", makeString("asdf"));
  const name = image.call("find-symbol", makeString(functionName.toUpperCase()), makeString("ASDF"));
  return image.toFunction(name)(makeString(system));
}
