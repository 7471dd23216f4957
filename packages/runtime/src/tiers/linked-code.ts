import { type FunctionDescription, type LispFunction, LispSymbol, lisp, type Value } from "@situ-lisp/reader/internal";
import { type CheckedType, parseCheckedType } from "../bytecode/checked-types.ts";
import type { Code } from "../bytecode/code.ts";
import type { Cell, Image } from "../image/image.ts";

/** Makes a closure from its captured values. */
export type ClosureFactory = (...captured: Value[]) => LispFunction;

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
  calls = 0;
  /** Set once the code has been translated. */
  factory: ClosureFactory | undefined = undefined;
  /** Set when the code cannot be translated, and stays with the interpreter. */
  untranslatable = false;
  readonly description: CompiledDescription | undefined;
  private readonly cells: (Cell | undefined)[];
  private readonly types: (CheckedType | undefined)[] = [];
  private readonly children: (LinkedCode | undefined)[] = [];

  constructor(
    readonly image: Image,
    readonly code: Code,
  ) {
    const { name, lambdaList, documentation } = code;
    // Describing a closure costs a property, so plain closures and local functions go without.
    const isGlobal = name !== undefined && code.capturedCount === 0;
    const described = isGlobal || name instanceof LispSymbol || documentation !== undefined;
    this.description = described ? { name: name ?? lisp`(lambda)`, lambdaList, documentation, code } : undefined;
    this.cells = code.constants.map(() => undefined);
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
