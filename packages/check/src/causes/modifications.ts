// Finds in compiled code the literals that it hands to a destructive function, whether or not it ever runs.
import type { Value } from "@situ-lisp/reader";
import { type Code, decodeInstructions, type Instruction, instructionSet } from "@situ-lisp/runtime";

export interface Modification {
  readonly literal: Value;
  readonly modifier: Value;
}

function targetsOf({ opcode, operands, list }: Instruction): readonly number[] {
  const kinds: readonly string[] = instructionSet[opcode].operands;
  return opcode === "receive" ? list : operands.filter((_, index: number) => kinds[index] === "target");
}

/** `modifiers` gives the position of the argument that each changes. */
export function modificationsIn(code: Code, modifiers: ReadonlyMap<Value, number>): Modification[] {
  const instructions = decodeInstructions(code.words);
  const found = code.children.flatMap((child: Code) => modificationsIn(child, modifiers));
  /** The registers that surely hold a constant, each with the offset at which it was put there. */
  const held = new Map<number, { readonly literal: Value; readonly since: number }>();
  /** By the offset at which regions end, where the outermost of them starts. */
  const starts = new Map<number, number>();
  const literalAt = (word: number): Value | undefined => (word < 0 ? code.constants[~word] : held.get(word)?.literal);
  for (const instruction of instructions) {
    const { opcode, operands, list, offset } = instruction;
    const end = operands[operands.length - 1];
    // Paths join where a region ends and where a loop starts, so what the region writes is unknown there.
    for (const [register, { since }] of held) if (since > (starts.get(offset) ?? Infinity)) held.delete(register);
    if (instructionSet[opcode].operands.at(-1) === "offset" && !starts.has(end)) starts.set(end, offset);
    if (opcode === "loop") {
      const body = instructions.filter((each: Instruction) => offset < each.offset && each.offset < end);
      for (const register of body.flatMap(targetsOf)) held.delete(register);
    } else if (opcode === "primitive" || opcode === "callGlobal") {
      const modifier = code.constants[operands[1]];
      const word: number | undefined = list[modifiers.get(modifier) ?? list.length];
      const literal = word === undefined ? undefined : literalAt(word);
      if (literal !== undefined) found.push({ literal, modifier });
    }
    const literal = opcode === "move" ? literalAt(operands[1]) : undefined;
    for (const register of targetsOf(instruction)) held.delete(register);
    if (literal !== undefined) held.set(operands[0], { literal, since: offset });
  }
  return found;
}
