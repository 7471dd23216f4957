import type { Code } from "./code.ts";
import { decodeInstructions, type Instruction, instructionSet, type Opcode } from "./instructions.ts";

const neverFallThrough: readonly Opcode[] = ["jump", "return", "returnOne", "throw", "exit", "fail"];

/** Where a jump to a block or loop goes on. */
function destination({ words }: Code, label: number): number {
  return words[label] === instructionSet.loop.code ? label : words[label + 1];
}

/** Sets of registers are the bits of a bigint. */
function liveBefore({ opcode, operands, list }: Instruction, after: bigint): bigint {
  let [read, written] = [0n, 0n];
  for (const [index, kind] of instructionSet[opcode].operands.entries()) {
    for (const word of kind === "sources" || kind === "targets" ? list : [operands[index]]) {
      if (kind === "target" || kind === "targets") written |= 1n << BigInt(word);
      else if ((kind === "source" || kind === "sources") && word >= 0) read |= 1n << BigInt(word);
    }
  }
  return (after & ~written) | read;
}

/**
 * Tells whether a register may still be read after a jump to a label. It follows only jumps, so it must not be used
 * for code that has a cleanup or an exit point.
 */
export function analyseLiveness(code: Code): (label: number, register: number) => boolean {
  const backwards = decodeInstructions(code.words).reverse();
  const live = new Map<number, bigint>();
  const liveAt = (label: number): bigint => live.get(destination(code, label)) ?? 0n;
  for (let changed = true; changed; ) {
    changed = false;
    let following = 0n;
    for (const instruction of backwards) {
      const { opcode, operands, offset } = instruction;
      const jumped = instructionSet[opcode].operands[0] === "label" ? liveAt(operands[0]) : 0n;
      following = liveBefore(instruction, (neverFallThrough.includes(opcode) ? 0n : following) | jumped);
      changed ||= opcode === "loop" && live.get(offset) !== following;
      live.set(offset, following);
    }
  }
  return (label: number, register: number): boolean => ((liveAt(label) >> BigInt(register)) & 1n) === 1n;
}
