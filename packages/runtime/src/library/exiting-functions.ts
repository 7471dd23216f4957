// Library functions that exits often start in or pass through, such as `invoke-restart` and the one behind
// `handler-bind`. Like a translated function, one hands an exit to a caller that asks for that: see tiers/unwinding.ts.
import type { LispFunction, Value } from "@situ-lisp/reader";
import { Fault, lambdaListPattern } from "@situ-lisp/reader/internal";
import { ExitPoint } from "../image/exits.ts";
import type { Image } from "../image/image.ts";
import { type Mark, passOn, pending } from "../tiers/unwinding.ts";
import { type Implementation, LibraryDescription, makeFunction } from "./functions.ts";

/** What the implementation of such a function returns in order to make an exit. */
export function exitTo(image: Image, point: ExitPoint): Value {
  image.pending = point;
  return pending;
}

/** As `Image.recover`, but an exit becomes pending. */
export function recoverByExit(image: Image, thrown: unknown): Value {
  const exit = thrown instanceof Fault ? image.dialect.prepareSignal?.(image, thrown) : thrown;
  return exit instanceof ExitPoint ? exitTo(image, exit) : image.recover(thrown);
}

/** The implementation may return `pending`: from `exitTo`, or from a function that it has called with the mark `true`. */
export function makeExitingFunction<LambdaList extends string>(
  image: Image,
  name: Value,
  lambdaList: LambdaList,
  implementation: Implementation<LambdaList>,
): LispFunction {
  const passing = makeFunction(image, name, lambdaList, implementation);
  const made: LispFunction = function (this: Mark, ...args: Value[]): Value {
    const first = passing(...args);
    return first === pending ? passOn(image, this, image.pending) : first;
  };
  if (passing.description instanceof LibraryDescription) {
    const { run } = passing.description;
    const throwing: typeof run = (...args) => {
      const result = run(...args);
      if (result === pending) throw image.pending;
      return result;
    };
    made.description = new LibraryDescription(name, lambdaList, lambdaListPattern(lambdaList), throwing, true);
  }
  return made;
}
