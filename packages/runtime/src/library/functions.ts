// Turns a TypeScript implementation into a Lisp function: checks the arguments, delivers the values, and signals
// the faults that the implementation throws.

import { type ArgumentsOf, type FunctionDescription, type LispFunction, NIL, T, type Value } from "@situ-lisp/reader";
import {
  type Argument,
  arityError,
  checkpoint,
  heavyStep,
  type LambdaListPattern,
  lambdaListPattern,
} from "@situ-lisp/reader/internal";
import type { Image } from "../image/image.ts";
import { hotEntry } from "./hot-entries.ts";

/** One value; a boolean, for T or NIL; or an array, for any other number of values. */
export type Result = Value | boolean | readonly Value[];

export type Implementation<LambdaList extends string> = (image: Image, ...args: ArgumentsOf<LambdaList>) => Result;

/** An implementation whose lambda list is no longer in its type. */
type Erased = (image: Image, ...args: Argument[]) => Result;

/** Has what the JavaScript tier needs to call the implementation directly. */
export class LibraryDescription implements FunctionDescription {
  /** By the number of arguments: see `functionToRepeat`. */
  readonly forwarders: LispFunction[] = [];

  constructor(
    readonly name: Value,
    readonly lambdaList: string,
    readonly pattern: LambdaListPattern,
    readonly run: Erased,
    /** Whether the function, unlike `run`, heeds a mark. */
    readonly passesExits: boolean = false,
  ) {}
}

function isSeveral(result: Value | readonly Value[]): result is readonly Value[] {
  return Array.isArray(result);
}

export function deliver(image: Image, result: Result): Value {
  image.valueCount = 1;
  if (result === true) return T;
  if (result === false) return NIL;
  return isSeveral(result) ? image.produce(result) : result;
}

/** The common case, up to four positional parameters, allocates nothing. */
function positionalFunction(image: Image, name: Value, pattern: LambdaListPattern, run: Erased): LispFunction {
  const fewest = pattern.required;
  const most = fewest + pattern.optional;
  return function (a?: Value, b?: Value, c?: Value, d?: Value): Value {
    // biome-ignore lint/complexity/noArguments: a rest parameter would allocate on every call.
    const count = arguments.length;
    try {
      if (count < fewest || count > most) throw arityError(name, pattern, count);
      return deliver(image, run(image, a, b, c, d));
    } catch (thrown: unknown) {
      return image.recover(thrown);
    }
  };
}

/** Generating an entry costs about as much as it saves in this many calls. */
const callsUntilHot = 1000;

function generalFunction(image: Image, name: Value, pattern: LambdaListPattern, run: Erased): LispFunction {
  const { required, optional, rest, keys } = pattern;
  const invoke = (args: Value[]): Result => {
    if (optional > 0 || required > 3 || args.length < required || rest === (keys !== undefined)) {
      return run(image, ...pattern.match<Argument>(name, args, []));
    }
    // Required parameters and then either &rest or &key: nearly all the others.
    const last = rest ? (required === 0 ? args : args.slice(required)) : pattern.matchKeywords(name, args, required);
    if (required === 0) return run(image, last);
    if (required === 1) return run(image, args[0], last);
    return required === 2 ? run(image, args[0], args[1], last) : run(image, args[0], args[1], args[2], last);
  };
  const general = (...args: Value[]): Value => {
    try {
      return deliver(image, invoke(args));
    } catch (thrown: unknown) {
      return image.recover(thrown);
    }
  };
  if (rest === (keys !== undefined)) return general;
  let calls = 0;
  let entry: LispFunction = (...args: Value[]): Value => {
    if (++calls === callsUntilHot) entry = hotEntry(image, pattern, { run, general }) ?? general;
    return general(...args);
  };
  return (...args: Value[]): Value => entry(...args);
}

/** In a watched image every call counts, which covers the loops in which one built-in function calls another. */
function counting(run: Erased): Erased {
  return (image: Image, ...args: Argument[]): Result => {
    checkpoint(heavyStep);
    return run(image, ...args);
  };
}

/** Makes a Lisp function. Every function that TypeScript code hands to Lisp code is made here. */
export function makeFunction<LambdaList extends string>(
  image: Image,
  name: Value,
  lambdaList: LambdaList,
  implementation: Implementation<LambdaList>,
): LispFunction {
  const pattern = lambdaListPattern(lambdaList);
  // The pattern does at run time what `ArgumentsOf` does in the types, which TypeScript cannot see.
  const run = implementation as unknown as Erased;
  const positional = !pattern.rest && pattern.keys === undefined && pattern.required + pattern.optional <= 4;
  const made = (positional ? positionalFunction : generalFunction)(
    image,
    name,
    pattern,
    image.watchdog === undefined ? run : counting(run),
  );
  made.description = new LibraryDescription(name, lambdaList, pattern, run);
  return made;
}
