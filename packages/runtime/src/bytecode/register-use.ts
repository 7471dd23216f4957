// Translated code takes on trust what the compiler guarantees: a register is filled before it is read, only boxes are
// unboxed, and no path runs off the end. The interpreter checks all three as it goes. So code from a file is
// translated only once this has shown them to hold, and loading does not pay for the analysis.
import { type Code, parameterCount } from "./code.ts";
import { decodeInstructions, type Instruction, instructionSet, type OperandKind } from "./instructions.ts";

// What a register may hold, as a set of bits.
const value = 1;
const box = 2;
const empty = 4;

/** Undefined where control cannot arrive. */
type State = Uint8Array | undefined;

function join(into: State, from: State): State {
  if (into === undefined || from === undefined) return into ?? from?.slice();
  for (let register = 0; register < into.length; register++) into[register] |= from[register];
  return into;
}

class Analysis {
  isSound = true;
  /** What each nested function's closures capture. */
  readonly captures: State[] = [];
  private state: State;
  private next = 0;
  private readonly instructions: readonly Instruction[];
  /** What jumps bring to each label. */
  private readonly arrivals = new Map<number, State>();
  /** What has been written within each open region that an exit can leave at any point. */
  private readonly guarded: Uint8Array[] = [];

  constructor(
    private readonly code: Code,
    captured: Uint8Array,
  ) {
    const { signature, capturedCount } = code;
    const required = capturedCount + signature.required;
    this.state = new Uint8Array(code.registerCount).fill(empty);
    this.state.fill(value | empty, required, capturedCount + parameterCount(signature));
    this.state.fill(value, capturedCount, required).set(captured);
    if (signature.rest) this.state[required + signature.optional] = value;
    this.instructions = decodeInstructions(code.words);
    this.runTo(code.words.length);
    this.isSound &&= this.state === undefined;
  }

  private runTo(end: number): void {
    while (this.next < this.instructions.length && this.instructions[this.next].offset < end) {
      const instruction = this.instructions[this.next++];
      if (this.state !== undefined) this.step(instruction);
    }
  }

  private read(word: number): number {
    const held = word < 0 ? value : (this.state?.[word] ?? value);
    this.isSound &&= (held & empty) === 0;
    return held;
  }

  private write(register: number, held: number): void {
    if (this.state !== undefined) this.state[register] = held;
    for (const written of this.guarded) written[register] |= held;
  }

  private step(instruction: Instruction): void {
    const { opcode, operands, list } = instruction;
    const kinds: readonly OperandKind[] = instructionSet[opcode].operands;
    const sources = opcode === "jumpIfSupplied" ? [] : operands.filter((_, index: number) => kinds[index] === "source");
    const held = sources.map((word: number) => this.read(word));
    const listed = opcode === "receive" ? [] : list.map((word: number) => this.read(word));
    if (opcode === "getBox" || opcode === "setBox") this.isSound &&= held[0] === box;
    if (opcode === "closure") this.captures[operands[1]] = join(this.captures[operands[1]], Uint8Array.from(listed));
    if (opcode === "receive") for (const register of list) this.write(register, value);
    if (kinds[0] === "target" && opcode !== "catch")
      this.write(operands[0], opcode === "makeBox" ? box : opcode === "move" ? held[0] : value);
    if (kinds[0] === "label") {
      const taken = this.state?.slice();
      if (opcode === "jumpIfSupplied" && taken !== undefined) taken[operands[1]] &= ~empty;
      this.arrivals.set(operands[0], join(this.arrivals.get(operands[0]), taken));
    }
    if (["jump", "return", "returnOne", "throw", "exit", "fail"].includes(opcode)) this.state = undefined;
    if (kinds.at(-1) === "offset") this.region(instruction, operands[operands.length - 1]);
  }

  private region({ opcode, offset, operands }: Instruction, end: number): void {
    if (opcode === "loop") this.repeat(offset, end);
    else if (opcode === "catch" || opcode === "exitPoint") {
      const arrival = join(this.state?.slice(), this.runGuarded(end));
      const target = operands[opcode === "catch" ? 0 : 1];
      const after = this.state;
      this.state = arrival;
      this.write(target, value);
      this.state = join(arrival, after);
    } else if (opcode === "protect") {
      const interrupted = join(this.state?.slice(), this.runGuarded(operands[0]));
      const after = this.state;
      this.state = interrupted;
      const written = this.runGuarded(end);
      this.state = this.state && after && join(after, written);
    } else {
      this.runTo(end);
      this.state = join(this.state, this.arrivals.get(offset));
      this.arrivals.delete(offset);
    }
  }

  private repeat(label: number, end: number): void {
    const first = this.next;
    for (let head = join(this.state, this.arrivals.get(label)); ; ) {
      this.state = head?.slice();
      this.next = first;
      this.runTo(end);
      const back = this.arrivals.get(label);
      if (back === undefined || head?.every((held: number, register: number) => (back[register] & ~held) === 0)) return;
      head = join(head, back);
    }
  }

  private runGuarded(end: number): Uint8Array {
    const written = new Uint8Array(this.code.registerCount);
    this.guarded.push(written);
    this.runTo(end);
    this.guarded.pop();
    return written;
  }
}

/** Whether verified code, and all the code nested in it, uses its registers as the compiler would. */
export function usesRegistersSoundly(code: Code, captured: Uint8Array = new Uint8Array()): boolean {
  const { isSound, captures } = new Analysis(code, captured);
  return isSound && captures.every((held: State, child: number) => usesRegistersSoundly(code.children[child], held));
}
