// What tools may rely on. Every name here keeps working in every later release.

export type { Code } from "./bytecode/code.ts";
export { disassemble } from "./bytecode/disassemble.ts";
export {
  decodeInstructions,
  type Instruction,
  instructionSet,
  type Opcode,
  type OperandKind,
} from "./bytecode/instructions.ts";
export { type CompiledFileDescription, inspect, load } from "./public/compiled-files.ts";
export { execute, type RuntimeContext } from "./public/execute.ts";
export type { LispImage, RunResult } from "./public/lisp-image.ts";
