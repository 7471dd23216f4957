// Which exceptions of floating-point arithmetic are errors. Only a result that is not finite consults them.
import type { Value } from "@situ-lisp/reader";
import { type ArithmeticErrorType, arithmeticError } from "./operands.ts";

export class FloatTraps {
  /** These give an infinity or a NaN, as IEEE 754 has it, in place of an error. */
  masked: ReadonlySet<ArithmeticErrorType> = new Set();
  /** The masked exceptions that have happened. */
  accrued = new Set<ArithmeticErrorType>();
}

/** Those of the running image, since arithmetic has no image at hand. */
let running: FloatTraps | undefined;

export function withFloatTraps<Result>(traps: FloatTraps, body: () => Result): Result {
  const outer = running;
  running = traps;
  try {
    return body();
  } finally {
    running = outer;
  }
}

/** Throws the exception's fault, unless its trap is masked. */
export function raiseFloatException(type: ArithmeticErrorType, operation: string, a: Value, b?: Value): void {
  if (!running?.masked.has(type)) throw arithmeticError(type, operation, a, b);
  running.accrued.add(type);
}
