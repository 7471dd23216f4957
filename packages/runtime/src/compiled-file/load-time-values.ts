import type { Value } from "@situ-lisp/reader";
import { LispObject } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import type { Image } from "../image/image.ts";
import { execute } from "../tiers/closures.ts";

/** Stands among a function's constants for a value that is computed when the code is loaded. */
export class LoadTimeValue extends LispObject {
  constructor(readonly code: Code) {
    super();
  }

  get typeName(): string {
    return "%load-time-value";
  }
}

function withLoadTimeValues(image: Image, code: Code): Code {
  const constants = code.constants.map((constant: Value) =>
    constant instanceof LoadTimeValue ? loadCode(image, constant.code) : constant,
  );
  return { ...code, constants, children: code.children.map((child: Code) => withLoadTimeValues(image, child)) };
}

/** Runs code that comes straight from the compiler, as loading it from a file would. Returns its first value. */
export function loadCode(image: Image, code: Code): Value {
  return execute(image, withLoadTimeValues(image, code));
}
