import type { Origin, Range, Source, Value } from "@situ-lisp/reader";
import { type Code, instructionSet, type Opcode } from "@situ-lisp/runtime";

/** A region whose end is not yet known. `label` is what jumps name it by. */
export interface Region {
  readonly label: number;
  /** Where its `offset` operand is. */
  readonly slot: number;
}

type Header = Pick<Code, "name" | "lambdaList" | "documentation" | "signature" | "capturedCount">;

/** Collects the instructions of one function. Registers are taken and given back like a stack. */
export class Assembler {
  /** The number of registers in use. Setting it back frees those taken since. */
  inUse = 0;
  private registerCount = 0;
  private hasLoop = false;
  private readonly words: number[] = [];
  private readonly constants = new Map<Value, number>();
  private readonly children: Code[] = [];
  private readonly positions: number[] = [];
  private source: Source | undefined = undefined;
  private range: Range | undefined = undefined;

  register(): number {
    this.registerCount = Math.max(this.registerCount, this.inUse + 1);
    return this.inUse++;
  }

  constant(value: Value): number {
    const index = this.constants.get(value) ?? this.constants.size;
    this.constants.set(value, index);
    return index;
  }

  /** A constant as a source operand. */
  literal(value: Value): number {
    return ~this.constant(value);
  }

  child(code: Code): number {
    return this.children.push(code) - 1;
  }

  /** Says where the next instructions come from. */
  locate({ range }: Origin): void {
    if (range === undefined || range === this.range) return;
    this.source ??= range.source;
    if (range.source !== this.source) return;
    this.range = range;
    const { line, column } = range.source.positionAt(range.start);
    if (this.positions.at(-3) === this.words.length) this.positions.length -= 3;
    this.positions.push(this.words.length, line, column);
  }

  emit(opcode: Opcode, operands: readonly number[], list?: readonly number[]): void {
    this.words.push(instructionSet[opcode].code, ...operands);
    if (list === undefined) return;
    this.words.push(list.length);
    for (const word of list) this.words.push(word);
  }

  /** Emits an instruction whose last operand is the end of a region. */
  open(opcode: Opcode, ...operands: number[]): Region {
    const label = this.words.length;
    this.hasLoop ||= opcode === "loop";
    this.emit(opcode, [...operands, 0]);
    return { label, slot: this.words.length - 1 };
  }

  close({ slot }: Region): void {
    this.words[slot] = this.words.length;
  }

  finish(header: Header): Code {
    const { registerCount, hasLoop, words, children, source, positions } = this;
    const { name, lambdaList, documentation, signature, capturedCount } = header;
    const constants = [...this.constants.keys()];
    return {
      name,
      lambdaList,
      documentation,
      signature,
      capturedCount,
      registerCount,
      hasLoop,
      words,
      positions,
      constants,
      children,
      source,
    };
  }
}
