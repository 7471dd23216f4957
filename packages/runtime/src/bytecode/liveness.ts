// Which registers may still be read at each instruction.
//
// The value register counts as one more register, after the others. A handler or a cleanup can start at any instruction
// of its region, so whatever it needs is live throughout. Sets of registers are the bits of a bigint.
import type { Code } from "./code.ts";
import { decodeInstructions, type Instruction, instructionSet, type Opcode } from "./instructions.ts";

const neverFallThrough: ReadonlySet<Opcode> = new Set(["jump", "return", "returnOne", "throw", "exit", "fail"]);
const readValues: ReadonlySet<Opcode> = new Set(["receive", "saveValues", "return", "throw", "exit"]);
const setValues: ReadonlySet<Opcode> = new Set(["call", "callGlobal", "callWithLists", "values", "restoreValues"]);

function bit(register: number): bigint {
  return 1n << BigInt(register);
}

function membersOf(set: bigint): number[] {
  const digits = set.toString(2);
  const members: number[] = [];
  for (let index = digits.length - 1; index >= 0; index--)
    if (digits[index] === "1") members.push(digits.length - 1 - index);
  return members;
}

/** A region that an exit can leave at any instruction. Control then goes on at `end`, with `arriving` newly set. */
interface GuardedRegion {
  readonly end: number;
  readonly arriving: bigint;
  readonly outer: GuardedRegion | undefined;
}

interface Step {
  readonly instruction: Instruction;
  readonly read: bigint;
  readonly written: bigint;
  readonly region: GuardedRegion | undefined;
}

function registerUse({ opcode, operands, list }: Instruction, values: bigint): [read: bigint, written: bigint] {
  let read = readValues.has(opcode) ? values : 0n;
  let written = setValues.has(opcode) ? values : 0n;
  for (const [index, kind] of instructionSet[opcode].operands.entries()) {
    for (const word of kind === "sources" || kind === "targets" ? list : [operands[index]]) {
      if (kind === "target" || kind === "targets") written |= bit(word);
      else if ((kind === "source" || kind === "sources") && word >= 0) read |= bit(word);
    }
  }
  return [read, written];
}

export class Liveness {
  readonly instructions: readonly Instruction[];
  /** The registers that a handler or a cleanup shares with the code that it interrupts. */
  readonly pinned: ReadonlySet<number>;
  private readonly steps: Step[] = [];
  private readonly indices = new Map<number, number>();
  private readonly live: bigint[];
  private readonly values: bigint;

  constructor(private readonly code: Code) {
    this.values = bit(code.registerCount);
    this.instructions = decodeInstructions(code.words);
    this.findSteps();
    this.live = new Array<bigint>(this.steps.length + 1).fill(0n);
    while (this.sweep());
    const shared = this.instructions.reduce((set: bigint, each: Instruction) => set | this.sharedBy(each), 0n);
    this.pinned = new Set(membersOf(shared & ~this.values));
  }

  /** The index of the instruction at an offset, or their number for the end of the code. */
  indexAt(offset: number): number {
    return this.indices.get(offset) ?? this.steps.length;
  }

  /** Where a jump to a block or loop goes on. */
  destination(label: number): number {
    const { words } = this.code;
    return words[label] === instructionSet.loop.code ? label : words[label + 1];
  }

  registersLiveAt(offset: number): number[] {
    return membersOf(this.liveAt(offset) & ~this.values);
  }

  areValuesLiveAt(offset: number): boolean {
    return (this.liveAt(offset) & this.values) !== 0n;
  }

  /** The registers that one turn of a loop may hand to the next. */
  carriedBy(loop: number): number[] {
    return membersOf(this.liveAt(loop) & this.writtenIn(loop, this.code.words[loop + 1]) & ~this.values);
  }

  private liveAt(offset: number): bigint {
    return this.live[this.indexAt(offset)];
  }

  private union(start: number, end: number, part: (step: Step) => bigint): bigint {
    const steps = this.steps.slice(this.indexAt(start), this.indexAt(end));
    return steps.reduce((set: bigint, step: Step) => set | part(step), 0n);
  }

  private writtenIn(start: number, end: number): bigint {
    return this.union(start, end, ({ written }) => written);
  }

  private findSteps(): void {
    let region: GuardedRegion | undefined;
    for (const instruction of this.instructions) {
      const { opcode, offset, operands } = instruction;
      while (region !== undefined && region.end <= offset) region = region.outer;
      const [read, written] = registerUse(instruction, this.values);
      const catches = opcode === "catch" || opcode === "exitPoint";
      const target = catches ? bit(operands[opcode === "catch" ? 0 : 1]) : 0n;
      this.indices.set(offset, this.steps.length);
      this.steps.push({ instruction, read, written: opcode === "catch" ? 0n : written & ~target, region });
      if (catches || opcode === "protect")
        region = { end: operands[catches ? 2 : 0], arriving: target | this.values, outer: region };
    }
  }

  private liveAfterJump({ opcode, operands }: Instruction): bigint {
    return instructionSet[opcode].operands[0] === "label" ? this.liveAt(this.destination(operands[0])) : 0n;
  }

  /** Goes backwards over the code once, and says whether that found anything new for a loop. */
  private sweep(): boolean {
    // A cleanup keeps the values, so what is live after it is live at its start whatever it calls.
    const cleanups = this.instructions.filter(({ opcode }: Instruction) => opcode === "protect");
    const ends = new Map(cleanups.map(({ operands }: Instruction) => [operands[0], operands[1]]));
    let changed = false;
    for (let index = this.steps.length - 1; index >= 0; index--) {
      const { instruction, read, written, region } = this.steps[index];
      const after =
        (neverFallThrough.has(instruction.opcode) ? 0n : this.live[index + 1]) | this.liveAfterJump(instruction);
      let live = (after & ~written) | read;
      for (let open = region; open !== undefined; open = open.outer) live |= this.liveAt(open.end) & ~open.arriving;
      const cleanupEnd = ends.get(instruction.offset);
      if (cleanupEnd !== undefined) live |= this.liveAt(cleanupEnd) & this.values;
      changed ||= instruction.opcode === "loop" && this.live[index] !== live;
      this.live[index] = live;
    }
    return changed;
  }

  /** What is live where the code between two offsets jumps out to. */
  private liveOutside(start: number, end: number): bigint {
    return this.union(start, end, ({ instruction }) =>
      instruction.operands[0] < start ? this.liveAfterJump(instruction) : 0n,
    );
  }

  private sharedBy({ opcode, offset, operands }: Instruction): bigint {
    if (opcode === "catch" || opcode === "exitPoint") {
      const target = bit(operands[opcode === "catch" ? 0 : 1]);
      return this.writtenIn(offset + 4, operands[2]) & this.liveAt(operands[2]) & ~target;
    }
    if (opcode !== "protect") return 0n;
    const [cleanup, end] = operands;
    const needed = this.union(cleanup, end, ({ read }) => read) | this.liveOutside(cleanup, end);
    const toCleanup = this.writtenIn(offset, cleanup) & this.liveAt(cleanup) & needed;
    const fromCleanup = this.writtenIn(cleanup, end) & (this.liveAt(end) | this.liveOutside(offset, cleanup));
    return toCleanup | fromCleanup;
  }
}
