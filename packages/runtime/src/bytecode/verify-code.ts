// Checks the structure of bytecode against the instruction table, in one pass over its words.

import { type Code, parameterCount, type SignatureOutline } from "./code.ts";
import { instructionSet, type OperandKind, opcodes } from "./instructions.ts";

/** What an instruction may need its constant to be. */
export type ConstantKind = "symbol" | "string";

/** Code whose constants need not have been made yet. */
export interface CodeOutline extends Pick<Code, "capturedCount" | "registerCount" | "words"> {
  readonly signature: SignatureOutline;
  readonly constants: readonly unknown[];
  readonly children: readonly Pick<Code, "capturedCount">[];
}

/** A call allocates all its function's registers. */
const registerLimit = 2 ** 22;

/** The operands of each instruction, by its number. */
const operandKinds: readonly (readonly OperandKind[])[] = opcodes.map((name) => instructionSet[name].operands);

const { block, loop, closure, check, fail, jumpIfSupplied } = instructionSet;

/** What is wrong with a function's code, if anything is. Nested functions are checked on their own. */
export function verifyCode(
  code: CodeOutline,
  isConstant: (index: number, kind: ConstantKind) => boolean,
): string | undefined {
  const { words, registerCount, constants, children } = code;
  if (registerCount > registerLimit || code.capturedCount + parameterCount(code.signature) > registerCount)
    return "a function has an impossible number of registers";
  const lowestSource = -constants.length;
  /** Where the open regions end, innermost last. */
  const ends = [words.length];
  /** The end of each block and loop, by its label. */
  let labels: Map<number, number> | undefined;
  for (let at = 0; at < words.length; ) {
    while (ends[ends.length - 1] === at) ends.pop();
    const start = at;
    const opcode = words[at++];
    const kinds: readonly OperandKind[] | undefined = operandKinds[opcode];
    if (kinds === undefined) return `the opcode ${opcode} is unknown`;
    const end = ends[ends.length - 1];
    let earliestEnd = at + kinds.length;
    // This runs while it is cold, when an iterator would be allocated for every instruction.
    for (let operand = 0; operand < kinds.length; operand++) {
      const kind = kinds[operand];
      const word = words[at++];
      let fits: boolean;
      switch (kind) {
        case "target":
          fits = word >= 0 && word < registerCount;
          break;
        case "source":
          fits = word >= (opcode === jumpIfSupplied.code ? 0 : lowestSource) && word < registerCount;
          break;
        case "sources":
        case "targets":
          fits = word >= 0 && (opcode !== closure.code || word === children[words[start + 2]].capturedCount);
          for (const last = at + word; fits && at < last; at++)
            fits = words[at] >= (kind === "sources" ? lowestSource : 0) && words[at] < registerCount;
          break;
        case "constant":
          fits =
            word >= 0 &&
            word < constants.length &&
            (opcode === check.code || isConstant(word, opcode === fail.code ? "string" : "symbol"));
          break;
        case "child":
          fits = word >= 0 && word < children.length;
          break;
        case "label":
          fits = (labels?.get(word) ?? 0) > start;
          break;
        case "offset":
          fits = word >= earliestEnd && word <= end;
          earliestEnd = word;
          break;
        case "flag":
          fits = word === 0 || word === 1;
      }
      if (!fits) return `the instruction ${opcodes[opcode]} has a wrong ${kind} operand`;
    }
    if (at > end) return `the instruction ${opcodes[opcode]} crosses the end of its region`;
    for (let index = kinds.length - 1; index >= 0 && kinds[index] === "offset"; index--)
      ends.push(words[start + 1 + index]);
    if (opcode === block.code || opcode === loop.code) {
      labels ??= new Map();
      labels.set(start, words[start + 1]);
    }
  }
  return undefined;
}
