// Takes the steps of a compiled file apart, and checks each against the kinds of object that the earlier ones make.
import { isFloat, isInteger, makeInteger, type Value } from "@situ-lisp/reader";
import {
  arraySizeLimit,
  Character,
  Complex,
  DoubleFloat,
  type ElementType,
  elementTypes,
  holdsCharacters,
  isRational,
  isReal,
  Ratio,
  SingleFloat,
} from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { verifyCode } from "../bytecode/verify-code.ts";
import { bignumGcd } from "../numbers/common-divisors.ts";
import { ByteReader, Corruption } from "./byte-reader.ts";
import { codeFlags, fileSteps } from "./format.ts";

/** Code that has indices of the file's objects in place of the objects. */
export interface StoredCode extends Omit<Code, "name" | "signature" | "constants" | "children" | "source" | "isSound"> {
  readonly name: number | undefined;
  readonly signature: Omit<Code["signature"], "keys"> & { readonly keys: readonly number[] | undefined };
  readonly constants: readonly number[];
  readonly children: readonly StoredCode[];
}

/** A step as `fileSteps` describes it. Numbers and characters belong to no image, so they are already made. */
export type FileStep =
  | { readonly kind: "atom"; readonly value: Value }
  | { readonly kind: "package" | "uninternedSymbol" | "sourceName"; readonly name: string }
  | { readonly kind: "symbol"; readonly home: number; readonly name: string }
  | { readonly kind: "setter"; readonly of: number }
  | { readonly kind: "string"; readonly type: ElementType; readonly codes: readonly number[] }
  | { readonly kind: "wideArrays" }
  | { readonly kind: "conses"; readonly count: number }
  | { readonly kind: "fillConses"; readonly first: number; readonly cars: readonly number[]; readonly tail: number }
  | {
      readonly kind: "array";
      readonly type: ElementType;
      readonly dimensions: readonly number[];
      readonly size: number;
    }
  | { readonly kind: "fillArray"; readonly array: number; readonly elements: readonly number[] }
  | { readonly kind: "evaluate" | "run"; readonly code: StoredCode };

export interface DecodedFile {
  readonly dialect: string;
  readonly steps: readonly FileStep[];
}

function expect(holds: boolean, cause: string): asserts holds {
  if (!holds) throw new Corruption(cause);
}

function isPackageStep({ kind }: FileStep): boolean {
  return kind === "package";
}

function isSymbolStep({ kind }: FileStep): boolean {
  return kind === "symbol" || kind === "uninternedSymbol" || kind === "setter";
}

const notMade = "it refers to an object that it has not made";
const wrongKind = "an object is of the wrong kind";
const malformedNumber = "a number is malformed";

/** The first step of every file. Throws a Corruption. */
export function readDialect(input: ByteReader): string {
  expect(input.byte() === fileSteps.dialect, "it names no dialect");
  return input.text();
}

class Decoder {
  /** For each object, the step that makes it. */
  private readonly makers: FileStep[] = [];
  /** Conses and elements that are still to be filled. Each takes a byte, so a small file cannot ask for much. */
  private unfilled = 0;

  constructor(private readonly input: ByteReader) {}

  file(): DecodedFile {
    const { input } = this;
    const dialect = readDialect(input);
    const steps: FileStep[] = [];
    while (input.remaining > 0) steps.push(this.step(input.byte()));
    return { dialect, steps };
  }

  private step(step: number): FileStep {
    const { input } = this;
    switch (step) {
      case fileSteps.conses: {
        const count = this.toBeFilled(input.unsigned());
        return this.making({ kind: "conses", count }, count);
      }
      case fileSteps.fillConses: {
        const first = this.object();
        const maker = this.makers[first];
        expect(maker.kind === "conses", wrongKind);
        const cars = this.objects();
        expect(this.makers[first + cars.length - 1] === maker, "a list has the wrong length");
        this.unfilled -= cars.length;
        return { kind: "fillConses", first, cars, tail: this.object() };
      }
      case fileSteps.symbol:
        return this.making({ kind: "symbol", home: this.objectOf(isPackageStep), name: input.text() });
      case fileSteps.run:
        return { kind: "run", code: this.topLevelCode() };
      default:
        return this.rarerStep(step);
    }
  }

  /** Apart from the common steps, so that V8 can optimise those sooner, and need not start again at each new kind. */
  private rarerStep(step: number): FileStep {
    const { input } = this;
    switch (step) {
      case fileSteps.package:
        return this.making({ kind: "package", name: input.text() });
      case fileSteps.uninternedSymbol:
        return this.making({ kind: "uninternedSymbol", name: input.text() });
      case fileSteps.setter:
        return this.making({ kind: "setter", of: this.objectOf(isSymbolStep) });
      case fileSteps.string: {
        const type = this.elementType();
        expect(holdsCharacters(type), wrongKind);
        return this.making({ kind: "string", type, codes: input.codes() });
      }
      case fileSteps.array: {
        const type = this.elementType();
        const dimensions = input.numbers();
        expect(
          dimensions.every((dimension: number) => dimension < arraySizeLimit),
          "an array is too large",
        );
        const size = this.toBeFilled(dimensions.reduce((product: number, dimension: number) => product * dimension, 1));
        return this.making({ kind: "array", type, dimensions, size });
      }
      case fileSteps.fillArray: {
        const array = this.object();
        const maker = this.makers[array];
        expect(maker.kind === "array", wrongKind);
        this.unfilled -= maker.size;
        return { kind: "fillArray", array, elements: Array.from({ length: maker.size }, () => this.object()) };
      }
      case fileSteps.evaluate:
        return this.making({ kind: "evaluate", code: this.topLevelCode() });
      case fileSteps.wideArrays:
        return { kind: "wideArrays" };
      case fileSteps.sourceName:
        return { kind: "sourceName", name: input.text() };
      default:
        return this.making({ kind: "atom", value: this.atom(step) });
    }
  }

  /** Arithmetic relies on every number being in its canonical form. */
  private atom(step: number): Value {
    const { input } = this;
    switch (step) {
      case fileSteps.fixnum:
        return input.byte() === 0 ? input.unsigned() : 0 - input.unsigned();
      case fileSteps.bignum: {
        const [sign, digits] = [input.byte() === 0 ? 1n : -1n, input.text()];
        expect(digits !== "" && !/[^0-9a-f]/.test(digits), malformedNumber);
        return makeInteger(sign * BigInt(`0x${digits}`));
      }
      case fileSteps.ratio: {
        const [numerator, denominator] = [BigInt(this.atomOf(isInteger)), BigInt(this.atomOf(isInteger))];
        expect(denominator > 1n && bignumGcd(numerator, denominator) === 1n, malformedNumber);
        return new Ratio(numerator, denominator);
      }
      case fileSteps.singleFloat: {
        const value = input.double();
        expect(Object.is(Math.fround(value), value), malformedNumber);
        return new SingleFloat(value);
      }
      case fileSteps.doubleFloat:
        return new DoubleFloat(input.double());
      case fileSteps.complex: {
        const [real, imaginary] = [this.atomOf(isReal), this.atomOf(isReal)];
        const isCanonical = isFloat(real)
          ? real.constructor === imaginary.constructor
          : isRational(imaginary) && imaginary !== 0;
        expect(isCanonical, malformedNumber);
        return new Complex(real, imaginary);
      }
      case fileSteps.character:
        return Character.of(input.code());
      default:
        throw new Corruption(`the step ${step} is unknown`);
    }
  }

  private making(step: FileStep, count: number = 1): FileStep {
    const { makers } = this;
    for (let made = 0; made < count; made++) makers[makers.length] = step;
    return step;
  }

  private toBeFilled(count: number): number {
    this.unfilled = Math.max(0, this.unfilled) + count;
    expect(this.unfilled <= this.input.remaining, "a list or an array is larger than the file");
    return count;
  }

  private object(): number {
    const index = this.input.unsigned();
    expect(index < this.makers.length, notMade);
    return index;
  }

  private objects(): number[] {
    const indices = this.input.numbers();
    const made = this.makers.length;
    for (let at = 0; at < indices.length; at++) if (indices[at] >= made) throw new Corruption(notMade);
    return indices;
  }

  private objectOf(is: (maker: FileStep) => boolean): number {
    const index = this.object();
    expect(is(this.makers[index]), wrongKind);
    return index;
  }

  private atomOf<Kind extends Value>(is: (value: Value) => value is Kind): Kind {
    const maker = this.makers[this.object()];
    if (maker.kind === "atom" && is(maker.value)) return maker.value;
    throw new Corruption(wrongKind);
  }

  private elementType(): ElementType {
    const name = this.input.text();
    const type = elementTypes.find((candidate: ElementType) => candidate.name === name);
    expect(type !== undefined, "an array's element type is unknown");
    return type;
  }

  private topLevelCode(): StoredCode {
    const code = this.code();
    expect(code.capturedCount === 0 && code.signature.required === 0, "a top-level form has parameters");
    return code;
  }

  /** The fields are read in the order in which they are written here. */
  private code(): StoredCode {
    const { input, makers } = this;
    const flags = input.unsigned();
    const code: StoredCode = {
      name: flags & codeFlags.named ? this.object() : undefined,
      lambdaList: input.text(),
      documentation: flags & codeFlags.documented ? input.text() : undefined,
      signature: {
        required: input.unsigned(),
        optional: input.unsigned(),
        rest: (flags & codeFlags.rest) !== 0,
        keys: flags & codeFlags.keys ? input.many(() => this.objectOf(isSymbolStep)) : undefined,
        allowOtherKeys: (flags & codeFlags.allowOtherKeys) !== 0,
      },
      capturedCount: input.unsigned(),
      registerCount: input.unsigned(),
      hasLoop: (flags & codeFlags.hasLoop) !== 0,
      words: input.numbers(true),
      positions: input.numbers(),
      constants: this.objects(),
      children: input.many(() => this.code()),
    };
    expect(code.positions.length % 3 === 0, "a function's positions are incomplete");
    const flaw = verifyCode(code, (index, kind): boolean => {
      const maker = makers[code.constants[index]];
      return kind === "symbol" ? isSymbolStep(maker) : maker.kind === "string";
    });
    if (flaw !== undefined) throw new Corruption(flaw);
    return code;
  }
}

/** Throws a Corruption. */
export function decodeSteps(bytes: Uint8Array): DecodedFile {
  return new Decoder(new ByteReader(bytes)).file();
}
