// The instruction set. Compiled files hold these numbers, so opcodes are only ever added at the end.
//
// An instruction is its opcode followed by its operands:
//   target    a register that it writes
//   source    a register, or the constant at index `~operand` when the operand is negative
//   sources   a count, then that many sources
//   targets   a count, then that many registers that it writes
//   constant  an index into the constants
//   child     an index into the nested functions
//   label     the offset of an enclosing `block`, which the jump leaves, or `loop`, which it repeats
//   offset    where a region that the instruction opens ends, or where its cleanup starts
//   flag      0 or 1
//
// Calls, `values` and `restoreValues` set the value register, which holds the number of values and those after the
// first. Any instruction that can run Lisp code may overwrite it.

export type OperandKind =
  "target" | "source" | "sources" | "targets" | "constant" | "child" | "label" | "offset" | "flag";

interface Definition {
  readonly code: number;
  readonly operands: readonly OperandKind[];
  readonly meaning: string;
}

export const instructionSet = {
  move: { code: 0, operands: ["target", "source"], meaning: "Copies a value." },
  getSpecial: { code: 1, operands: ["target", "constant"], meaning: "Reads a symbol's dynamic value." },
  setSpecial: { code: 2, operands: ["constant", "source"], meaning: "Writes a symbol's dynamic value." },
  getFunction: { code: 3, operands: ["target", "constant"], meaning: "Reads a global function." },
  makeBox: { code: 4, operands: ["target", "source"], meaning: "Makes the box of a variable that closures share." },
  getBox: { code: 5, operands: ["target", "source"], meaning: "Reads a box." },
  setBox: { code: 6, operands: ["source", "source"], meaning: "Writes the second source to the box in the first." },
  closure: {
    code: 7,
    operands: ["target", "child", "sources"],
    meaning: "Makes a function that captures the sources.",
  },
  call: { code: 8, operands: ["target", "source", "sources"], meaning: "Calls a function designator." },
  callGlobal: { code: 9, operands: ["target", "constant", "sources"], meaning: "Calls a global function." },
  callWithLists: { code: 10, operands: ["target", "source", "sources"], meaning: "Calls with the elements of lists." },
  primitive: {
    code: 11,
    operands: ["target", "constant", "sources"],
    meaning: "Calls a library function for one value; it may be open coded.",
  },
  values: { code: 12, operands: ["target", "sources"], meaning: "Produces any number of values." },
  receive: { code: 13, operands: ["source", "targets"], meaning: "Spreads the current values, given the first." },
  saveValues: { code: 14, operands: ["target", "source"], meaning: "Lists the current values, given the first." },
  restoreValues: { code: 15, operands: ["target", "source"], meaning: "Produces the elements of a list as values." },
  return: { code: 16, operands: ["source"], meaning: "Returns the current values, given the first." },
  returnOne: { code: 17, operands: ["source"], meaning: "Returns exactly one value." },
  block: { code: 18, operands: ["offset"], meaning: "Opens a region that jumps leave." },
  loop: { code: 19, operands: ["offset"], meaning: "Opens a region that jumps repeat; its end is not a jump." },
  jump: { code: 20, operands: ["label"], meaning: "Jumps." },
  jumpIf: { code: 21, operands: ["label", "flag", "source"], meaning: "Jumps if the value's truth equals the flag." },
  jumpIfPrimitive: {
    code: 22,
    operands: ["label", "flag", "constant", "sources"],
    meaning: "`primitive`, then `jumpIf`.",
  },
  jumpIfSupplied: { code: 23, operands: ["label", "source"], meaning: "Jumps if a parameter received an argument." },
  jumpIfState: {
    code: 24,
    operands: ["label", "source", "source"],
    meaning: "Jumps if the sources are the same fixnum.",
  },
  bind: { code: 25, operands: ["constant", "source", "offset"], meaning: "Binds a special variable over a region." },
  bindAll: {
    code: 26,
    operands: ["source", "source", "offset"],
    meaning: "Binds a list of symbols to a list of values.",
  },
  protect: {
    code: 27,
    operands: ["offset", "offset"],
    meaning: "Runs the code between the offsets however the region before it is left.",
  },
  catch: { code: 28, operands: ["target", "source", "offset"], meaning: "Receives the values thrown to a tag." },
  throw: {
    code: 29,
    operands: ["source", "source"],
    meaning: "Throws the current values to the tag in the first source.",
  },
  exitPoint: {
    code: 30,
    operands: ["target", "target", "offset"],
    meaning: "Makes an exit point; the second target receives values sent to it.",
  },
  exit: {
    code: 31,
    operands: ["source", "source"],
    meaning: "Sends the current values to the exit point in the first source.",
  },
  check: {
    code: 32,
    operands: ["source", "constant"],
    meaning: "Signals a type error unless the value has a declared type.",
  },
  fail: { code: 33, operands: ["constant"], meaning: "Signals a program error with a message." },
} as const satisfies Record<string, Definition>;

export type Opcode = keyof typeof instructionSet;

function isOpcode(name: string): name is Opcode {
  return Object.hasOwn(instructionSet, name);
}

/** Opcodes by their number. */
export const opcodes: readonly Opcode[] = Object.keys(instructionSet).filter(isOpcode);

/** An instruction taken apart. `list` is its `sources` or `targets`, which always come last. */
export interface Instruction {
  readonly opcode: Opcode;
  readonly offset: number;
  readonly operands: readonly number[];
  readonly list: readonly number[];
}

export function decodeInstructions(words: readonly number[]): Instruction[] {
  const decoded: Instruction[] = [];
  for (let position = 0; position < words.length; ) {
    const offset = position;
    const opcode = opcodes[words[position++]];
    const operands: number[] = [];
    let list: number[] = [];
    for (const kind of instructionSet[opcode].operands) {
      const word = words[position++];
      if (kind === "sources" || kind === "targets") {
        list = words.slice(position, position + word);
        position += word;
      } else operands.push(word);
    }
    decoded.push({ opcode, offset, operands, list });
  }
  return decoded;
}
