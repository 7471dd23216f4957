import { type FunctionDescription, type LispFunction, lisp, type Signature, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { Liveness } from "../bytecode/liveness.ts";
import type { Body } from "../image/call-links.ts";
import type { Cell, Image, InterpreterFrame } from "../image/image.ts";
import type { Type } from "../types/lattice.ts";
import { parseCheckedType } from "../types/specifiers.ts";
import { primitives, wantsProfile } from "./javascript/operator.ts";
import { Profile } from "./profile.ts";

/** Makes a closure from its captured values. */
export type ClosureFactory = (...captured: Value[]) => LispFunction;

/** Takes over from the interpreter at the head of a loop, and gives the outcome of the loop's region. */
export type TranslatedLoop = (activation: InterpreterFrame) => number;

/** What either tier asks of the code that moves functions between them, in closures.ts. */
export interface Tiers {
  makeClosure(linked: LinkedCode, ...captured: Value[]): LispFunction;
  /** The translation of a hot loop, unless it must be interpreted. */
  translatedLoop(linked: LinkedCode, label: number): TranslatedLoop | undefined;
  /** What stands in for the body of code that has no translation. */
  coldBody(linked: LinkedCode): Body;
  retire(linked: LinkedCode): void;
}

/**
 * Each instruction adds 1 to the heat of its code, and a call adds `heatOfCall`. Longer code takes longer to translate,
 * so it starts colder: it needs twice the image's `hotEnough` at this many words.
 */
const wordsToDouble = 125;

const furtherHeatOfLoops = 4000;
const furtherHeatForEachWord = 15;

/** An interpreted call takes several times the stack of a translated one, and a browser may have room for only 200. */
export function heatOfCall({ frame, hotEnough }: Image): number {
  return frame === undefined || frame.depth < 64 ? 10 : Math.ceil(hotEnough / 50);
}

class CompiledDescription implements FunctionDescription {
  readonly name: Value;
  readonly lambdaList: string;
  readonly documentation: string | undefined;

  constructor(readonly linked: LinkedCode) {
    this.name = linked.code.name ?? lisp`(lambda)`;
    this.lambdaList = linked.code.lambdaList;
    this.documentation = linked.code.documentation;
  }
}

/** What a closure was made from, where that is known: see `makeClosure`. */
export class ClosureOrigin {
  constructor(
    readonly linked: LinkedCode,
    readonly captured: readonly Value[],
  ) {}
}

export function originOf(closure: LispFunction): ClosureOrigin | undefined {
  return closure.origin instanceof ClosureOrigin ? closure.origin : undefined;
}

/** The code of a function, unless it is the library's or goes without a description. */
export function linkedCodeOf({ description }: LispFunction): LinkedCode | undefined {
  return description instanceof CompiledDescription ? description.linked : undefined;
}

export function codeOf(described: LispFunction): Code | undefined {
  return linkedCodeOf(described)?.code;
}

const blanks: readonly undefined[] = new Array<undefined>(200).fill(undefined);

/** An array that V8 stores in one way whatever it holds, which it does not do for an empty one. */
function blankArray<Item>(length: number): (Item | undefined)[] {
  // `fill` is a call into the engine, and most code is short.
  return length < blanks.length ? blanks.slice(0, length + 1) : new Array<Item | undefined>(length + 1).fill(undefined);
}

/** A function's bytecode in one image, and all that the tiers have made of it. Names are linked as they are first used. */
export class LinkedCode {
  heat: number;
  // The interpreter reads these copies. Code has a shape for each place that makes it, and its arrays one for each mix
  // of contents; at each new shape V8 would throw the optimised interpreter away.
  readonly words: readonly number[];
  readonly constants: readonly (Value | undefined)[];
  readonly registerCount: number;
  readonly signature: Signature;
  readonly profile: Profile;
  /** Set while the code has a translation. */
  factory: ClosureFactory | undefined = undefined;
  /**
   * Likewise. It takes the captured values and then the registers of the parameters. Closures look here at each call,
   * since they outlive any one translation.
   */
  body: Body | undefined = undefined;
  /** How many of its closures have an origin. */
  knownClosures = 0;
  /** For code that captures nothing: its only closure. */
  soleClosure: LispFunction | undefined = undefined;
  /** The loops that were translated while they ran, by label. */
  loops: Map<number, TranslatedLoop> | undefined = undefined;
  /** How many of its translations have been given up for a wrong guess. */
  retirements = 0;
  isTopLevel = false;
  /** Set when the code cannot be translated, and stays with the interpreter. */
  untranslatable = false;
  readonly description: CompiledDescription | undefined;
  private analysis: Liveness | undefined = undefined;
  private readonly cells: (Cell | undefined)[];
  private readonly types: (Type | undefined)[] = [];
  private readonly profiled: (boolean | undefined)[];
  private readonly children: (LinkedCode | undefined)[];

  constructor(
    readonly image: Image,
    readonly code: Code,
    readonly tiers: Tiers,
  ) {
    const { name, documentation } = code;
    this.heat = -Math.ceil(image.hotEnough / wordsToDouble) * code.words.length;
    this.profile = new Profile(code.words.length);
    // Describing a closure costs a property, so plain closures and local functions go without.
    const isGlobal = name !== undefined && code.capturedCount === 0;
    const described = isGlobal || name instanceof LispSymbol || documentation !== undefined || image.describesClosures;
    this.description = described ? new CompiledDescription(this) : undefined;
    const { required, optional, rest, keys, allowOtherKeys } = code.signature;
    const constants = blankArray<Value>(code.constants.length);
    for (let index = 0; index < code.constants.length; index++) constants[index] = code.constants[index];
    this.words = code.words;
    this.constants = constants;
    this.registerCount = code.registerCount;
    this.signature = { required, optional, rest, keys: keys && [...keys], allowOtherKeys };
    this.cells = blankArray(code.constants.length);
    this.profiled = blankArray(code.constants.length);
    this.children = blankArray(code.children.length);
  }

  /** A loop is taken over only well after its function has got hot, since the next call will have all of it translated. */
  get isHotForLoops(): boolean {
    return this.heat >= this.image.hotEnough + furtherHeatOfLoops + furtherHeatForEachWord * this.words.length;
  }

  get liveness(): Liveness {
    this.analysis ??= new Liveness(this.code);
    return this.analysis;
  }

  /** The cell of the symbol that is the constant at `index`. */
  cell(index: number): Cell {
    return this.cells[index] ?? this.link(index);
  }

  checkedType(index: number): Type | undefined {
    this.types[index] ??= parseCheckedType(this.code.constants[index]);
    return this.types[index];
  }

  /** Whether the JavaScript tier wants to know the operands of the function that a constant names. */
  isProfiled(index: number): boolean {
    const { definitions, tier } = this.image;
    this.profiled[index] ??= tier !== "interpreter" && wantsProfile(definitions.get(primitives, this.cell(index).name));
    return this.profiled[index];
  }

  child(index: number): LinkedCode {
    return this.children[index] ?? this.linkChild(index);
  }

  private linkChild(index: number): LinkedCode {
    this.children[index] = new LinkedCode(this.image, this.code.children[index], this.tiers);
    return this.children[index];
  }

  private link(index: number): Cell {
    const name = this.constants[index];
    if (!(name instanceof LispSymbol))
      throw new Error("The bytecode takes a constant that is not a symbol for a name.");
    this.cells[index] = this.image.cell(name);
    return this.cells[index];
  }
}
