// Carries out the steps of a compiled file. It needs neither the reader's syntax, the expander nor the compiler.
import {
  ArrayHeader,
  Character,
  Complex,
  Cons,
  DoubleFloat,
  type ElementType,
  elementTypes,
  errorOf,
  gensym,
  intern,
  isInteger,
  isReal,
  LispArray,
  LispSymbol,
  makeString,
  NIL,
  Package,
  Ratio,
  SimpleString,
  SingleFloat,
  setterSymbol,
  simpleError,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import type { Image } from "../image/image.ts";
import { execute } from "../tiers/closures.ts";
import { ByteReader } from "./byte-reader.ts";
import { codeFlags, fileSteps } from "./format.ts";
import type { VerifiedFile } from "./verify.ts";

export interface LoadOptions {
  /** Where the source file of this name would be, for backtraces. */
  locateSource?(name: string): string;
  /** Takes the place of running a function's code, as for a listing. `wanted` says that its value is a literal. */
  execute?(code: Code, wanted: boolean): Value;
  /** Takes the place of failing when a package does not exist. */
  missingPackage?(name: string): Package;
}

const isSymbol = (value: Value): value is LispSymbol => value instanceof LispSymbol;
const isPackage = (value: Value): value is Package => value instanceof Package;
const isCons = (value: Value): value is Cons => value instanceof Cons;
const isArray = (value: Value): value is LispArray => value instanceof LispArray;

class Loader {
  private readonly objects: Value[] = [];
  private source: string | undefined = undefined;

  constructor(
    private readonly image: Image,
    private readonly input: ByteReader,
    private readonly options: LoadOptions,
  ) {}

  run(): void {
    while (!this.input.atEnd) {
      const made = this.step(this.input.byte());
      if (made !== undefined) this.objects.push(made);
    }
  }

  private step(step: number): Value | undefined {
    const { input } = this;
    switch (step) {
      case fileSteps.fixnum:
        return input.byte() === 0 ? input.unsigned() : -input.unsigned();
      case fileSteps.bignum:
        return (input.byte() === 0 ? 1n : -1n) * BigInt(`0x${input.text()}`);
      case fileSteps.ratio:
        return new Ratio(BigInt(this.objectOf(isInteger)), BigInt(this.objectOf(isInteger)));
      case fileSteps.singleFloat:
        return new SingleFloat(input.double());
      case fileSteps.doubleFloat:
        return new DoubleFloat(input.double());
      case fileSteps.complex:
        return new Complex(this.objectOf(isReal), this.objectOf(isReal));
      case fileSteps.character:
        return Character.of(input.unsigned());
      case fileSteps.package:
        return this.findPackage(input.text());
      case fileSteps.symbol: {
        const home = this.objectOf(isPackage);
        return intern(input.text(), home);
      }
      case fileSteps.uninternedSymbol:
        return gensym(input.text());
      case fileSteps.setter:
        return setterSymbol(this.objectOf(isSymbol));
      case fileSteps.string: {
        const type = this.elementType();
        return new SimpleString(input.codes(), type);
      }
      case fileSteps.conses:
        return this.makeConses(input.unsigned());
      case fileSteps.fillConses:
        return this.fillConses();
      case fileSteps.array: {
        const type = this.elementType();
        const dimensions = input.many(() => input.unsigned());
        const storage = type.allocate(dimensions.reduce((size: number, dimension: number) => size * dimension, 1));
        return dimensions.length === 1 ? storage : new ArrayHeader(dimensions, storage);
      }
      case fileSteps.fillArray: {
        const array = this.objectOf(isArray);
        for (let index = 0; index < array.size; index++) array.set(index, this.object());
        return undefined;
      }
      case fileSteps.evaluate:
        return this.execute(this.code(), true);
      case fileSteps.run:
        this.execute(this.code(), false);
        return undefined;
      case fileSteps.dialect: {
        const name = input.text();
        if (name === this.image.dialect.name) return undefined;
        throw simpleError`The compiled file is in ${name}, so it cannot be loaded into ${this.image.dialect.name}.`;
      }
      case fileSteps.sourceName: {
        const name = input.text();
        this.source = this.options.locateSource?.(name) ?? name;
        return undefined;
      }
      default:
        throw simpleError`The compiled file has the unknown step ${step}.`;
    }
  }

  private execute(code: Code, wanted: boolean): Value {
    return this.options.execute?.(code, wanted) ?? execute(this.image, code);
  }

  private object(): Value {
    const found: Value | undefined = this.objects[this.input.unsigned()];
    if (found === undefined) throw simpleError`The compiled file refers to an object that it has not made.`;
    return found;
  }

  private objectOf<Kind extends Value>(is: (value: Value) => value is Kind): Kind {
    const found = this.object();
    if (!is(found)) throw simpleError`The compiled file has ${found} where another kind of object belongs.`;
    return found;
  }

  private elementType(): ElementType {
    const name = this.input.text();
    const type = elementTypes.find((candidate: ElementType) => candidate.name === name);
    if (type === undefined) throw simpleError`The compiled file has the unknown element type ${name}.`;
    return type;
  }

  private findPackage(name: string): Package {
    const found = this.image.packages.find(name) ?? this.options.missingPackage?.(name);
    if (found !== undefined) return found;
    const slots = { package: makeString(name) };
    throw errorOf(
      "package-error",
      slots,
    )`The compiled file${this.source === undefined ? "" : ` of ${this.source}`} needs the package ${name}, which does not exist.`;
  }

  private makeConses(count: number): undefined {
    for (let made = 0, previous: Cons | undefined; made < count; made++) {
      const cell = new Cons(NIL, NIL);
      if (previous !== undefined) previous.cdr = cell;
      this.objects.push(cell);
      previous = cell;
    }
    return undefined;
  }

  private fillConses(): undefined {
    let cell = this.objectOf(isCons);
    for (let count = this.input.unsigned(); count > 0; count--) {
      cell.car = this.object();
      if (count > 1 && cell.cdr instanceof Cons) cell = cell.cdr;
    }
    cell.cdr = this.object();
    return undefined;
  }

  /** The fields are read in the order in which they are written here. */
  private code(): Code {
    const { input } = this;
    const flags = input.unsigned();
    return {
      name: flags & codeFlags.named ? this.object() : undefined,
      lambdaList: input.text(),
      documentation: flags & codeFlags.documented ? input.text() : undefined,
      signature: {
        required: input.unsigned(),
        optional: input.unsigned(),
        rest: (flags & codeFlags.rest) !== 0,
        keys: flags & codeFlags.keys ? input.many(() => this.objectOf(isSymbol)) : undefined,
        allowOtherKeys: (flags & codeFlags.allowOtherKeys) !== 0,
      },
      capturedCount: input.unsigned(),
      registerCount: input.unsigned(),
      hasLoop: (flags & codeFlags.hasLoop) !== 0,
      words: input.many(() => input.signed()),
      positions: input.codes(),
      constants: input.many(() => this.object()),
      children: input.many(() => this.code()),
      source: this.source,
    };
  }
}

/** Throws a Fault if the file needs something that the image lacks. */
export function loadCompiledFile(image: Image, file: VerifiedFile, options: LoadOptions = {}): void {
  new Loader(image, new ByteReader(file.steps), options).run();
}

export function dialectOfCompiledFile({ steps }: VerifiedFile): string {
  return new ByteReader(steps.subarray(1)).text();
}
