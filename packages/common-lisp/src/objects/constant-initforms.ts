// Most initforms are literals, or arithmetic on literals. A compiled constructor stores their values without a call.
import { type LispFunction, symbol, type Value } from "@situ-lisp/reader";
import { codeOf, decodeInstructions, type Instruction } from "@situ-lisp/runtime/internal";

const arithmetic: readonly Value[] = ["+", "-", "*"].map(symbol);

/** Whether a function of no arguments has no effect, cannot fail, and gives the same object or number each time. */
export function isConstantFunction(candidate: LispFunction): boolean {
  const code = codeOf(candidate);
  if (code === undefined || code.capturedCount > 0) return false;
  // Every register then holds an integer, until the value is produced.
  const isInteger = (source: number): boolean => source >= 0 || typeof code.constants[~source] === "number";
  return decodeInstructions(code.words).every(({ opcode, operands, list }: Instruction, index, all): boolean => {
    if (opcode === "primitive") return arithmetic.includes(code.constants[operands[1]]) && list.every(isInteger);
    return opcode === "values" ? index === all.length - 2 : opcode === "return" || opcode === "returnOne";
  });
}
