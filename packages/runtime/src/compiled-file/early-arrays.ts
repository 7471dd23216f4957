// The first release had no arrays specialised to integers of over 32 bits, and made general ones in their place. So a
// file without the step `wideArrays` may hold a general literal, and expect it or a copy of it to be of such a type.

import { isInteger, list, symbol, type Value } from "@situ-lisp/reader";
import { generalElements, isWideElementType, type LispArray } from "@situ-lisp/reader/internal";
import { decodeInstructions } from "../bytecode/instructions.ts";
import { elementTypesOf } from "../types/lattice.ts";
import { parseCheckedType } from "../types/specifiers.ts";

const ANY = symbol("*");

/** They pass `typep` for any of the wide element types, as they did when they were compiled. */
const earlyLiterals = new WeakSet<LispArray>();

export function noteEarlyLiteral(array: LispArray, elements: readonly Value[]): void {
  if (array.elementType === generalElements && elements.every(isInteger)) earlyLiterals.add(array);
}

export function isEarlyLiteral(array: LispArray): boolean {
  return earlyLiterals.has(array);
}

/** The constants of a function, changed so that a declaration of a wide array allows any element type. */
export function withEarlyChecks(words: readonly number[], constants: readonly Value[]): Value[] {
  const loosened = [...constants];
  for (const { opcode, operands } of decodeInstructions(words)) {
    const type = opcode === "check" ? parseCheckedType(constants[operands[1]]) : undefined;
    if (type !== undefined && elementTypesOf(type).some(isWideElementType))
      loosened[operands[1]] = list(symbol("simple-array"), ANY, type.rank ?? ANY);
  }
  return loosened;
}
