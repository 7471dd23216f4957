import { type FunctionDescription, type LispFunction, LispSymbol, lisp, type Value } from "@situ-lisp/reader/internal";
import { type CheckedType, parseCheckedType } from "../bytecode/checked-types.ts";
import type { Code } from "../bytecode/code.ts";
import { decodeInstructions } from "../bytecode/instructions.ts";
import type { Cell, Image } from "../image/image.ts";
import type { StaticType } from "./javascript/static-types.ts";

/** Makes a closure from its captured values. */
export type ClosureFactory = (...captured: Value[]) => LispFunction;

/** The interpreter's state. The loop sets `outcome` unless it returns from its function. */
export interface LoopState {
  readonly registers: (Value | undefined)[];
  outcome: number;
}

/** Returns the function's first value, if the loop returns. */
export type TranslatedLoop = (state: LoopState) => Value;

/**
 * Code is hot when the interpreter has spent about as long on it as translating takes. A call adds `heatOfCall` to
 * its heat, and a turn of a loop adds 1. Longer code takes longer to translate, so it starts colder.
 */
export const hotEnough = 400;
export const heatOfCall = 4;
const coldnessPerWord = 2;

interface CompiledDescription extends FunctionDescription {
  readonly code: Code;
}

/** The bytecode of a function, unless it is the library's or goes without a description. */
export function codeOf({ description }: LispFunction): Code | undefined {
  const compiled: Partial<CompiledDescription> | undefined = description;
  return compiled?.code;
}

/** A function's bytecode in one image. Names are linked to cells as they are first used. */
export class LinkedCode {
  heat: number;
  wasCalled = false;
  /** The kinds of float that primitives gave in the interpreter. The translation has fast paths for those alone. */
  sawDoubles = false;
  sawSingles = false;
  /** The loops that were translated while they ran, and the types of the registers that each assumes. */
  readonly loops: { readonly label: number; readonly types: readonly StaticType[]; readonly run: TranslatedLoop }[] =
    [];
  /** Set once the code has been translated. */
  factory: ClosureFactory | undefined = undefined;
  /** Set when the code cannot be translated, and stays with the interpreter. */
  untranslatable = false;
  readonly description: CompiledDescription | undefined;
  private guarded: boolean | undefined = undefined;
  private readonly cells: (Cell | undefined)[];
  private readonly types: (CheckedType | undefined)[] = [];
  private readonly children: (LinkedCode | undefined)[] = [];

  constructor(
    readonly image: Image,
    readonly code: Code,
  ) {
    const { name, lambdaList, documentation } = code;
    this.heat = -coldnessPerWord * code.words.length;
    // Describing a closure costs a property, so plain closures and local functions go without.
    const isGlobal = name !== undefined && code.capturedCount === 0;
    const described = isGlobal || name instanceof LispSymbol || documentation !== undefined || image.describesClosures;
    this.description = described ? { name: name ?? lisp`(lambda)`, lambdaList, documentation, code } : undefined;
    this.cells = code.constants.map(() => undefined);
  }

  /** Whether a cleanup or an exit point may look at the registers, which a running loop then cannot take with it. */
  get isGuarded(): boolean {
    this.guarded ??= decodeInstructions(this.code.words).some(
      ({ opcode }) => opcode === "protect" || opcode === "catch" || opcode === "exitPoint",
    );
    return this.guarded;
  }

  /** The cell of the symbol that is the constant at `index`. */
  cell(index: number): Cell {
    return this.cells[index] ?? this.link(index);
  }

  checkedType(index: number): CheckedType | undefined {
    this.types[index] ??= parseCheckedType(this.code.constants[index]);
    return this.types[index];
  }

  child(index: number): LinkedCode {
    this.children[index] ??= new LinkedCode(this.image, this.code.children[index]);
    return this.children[index];
  }

  private link(index: number): Cell {
    const name = this.code.constants[index];
    if (!(name instanceof LispSymbol))
      throw new Error("The bytecode takes a constant that is not a symbol for a name.");
    this.cells[index] = this.image.cell(name);
    return this.cells[index];
  }
}
