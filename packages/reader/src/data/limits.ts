// Bounds that more than one part of Situ keeps to. docs/limits.md lists them for users.
import { errorOf, programError } from "./faults.ts";

/** How deeply objects may nest in source text, and patterns and templates in code. */
export const nestingLimit = 10_000;

/** JavaScript engines give up on plain arrays well before typed ones, and they do so by ending the process. */
export const plainArrayLimit = 2 ** 26;

/** Lets a walk over a piece of code end at once where that is circular, and not when it has used up the stack. */
export function checkNesting(depth: number): void {
  if (depth > nestingLimit) throw programError`The code nests more than ${nestingLimit} deep; it may be circular.`;
}

export function isStackOverflow(thrown: unknown): boolean {
  // Firefox throws an InternalError, and other engines a RangeError. A regular expression could itself overflow here.
  return (
    thrown instanceof Error &&
    (thrown.message.includes("Maximum call stack size") || thrown.message === "too much recursion")
  );
}

/** For what is kept in a plain array: a string, or an array of any objects. */
export function checkPlainLength(length: number): void {
  if (length > plainArrayLimit)
    throw errorOf("storage-condition")`A string or a general array can have at most ${plainArrayLimit} elements.`;
}
