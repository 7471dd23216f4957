// Carries out the steps of a compiled file. It needs neither the reader's syntax, the expander nor the compiler.

import { gensym, NIL, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Cons,
  errorOf,
  intern,
  LispArray,
  LispSymbol,
  makeString,
  Package,
  SimpleString,
  setterSymbol,
  simpleError,
} from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { usesRegistersSoundly } from "../bytecode/register-use.ts";
import type { Image } from "../image/image.ts";
import { execute } from "../tiers/closures.ts";
import type { FileStep, StoredCode } from "./decode.ts";
import { noteEarlyLiteral, withEarlyChecks } from "./early-arrays.ts";
import type { VerifiedFile } from "./verify.ts";

export interface LoadOptions {
  /** Where the source file of this name would be, for backtraces. */
  locateSource?(name: string): string;
  /** Takes the place of running a function's code, as for a listing. `wanted` says that its value is a literal. */
  execute?(code: Code, wanted: boolean): Value;
  /** Takes the place of failing when a package does not exist. */
  missingPackage?(name: string): Package | undefined;
}

function wrongKind(): never {
  throw new Error("A verified file has an object of the wrong kind.");
}

class Loader {
  private readonly objects: Value[] = [];
  private source: string | undefined = undefined;
  /** See early-arrays.ts. */
  private isEarly = true;

  constructor(
    private readonly image: Image,
    private readonly options: LoadOptions,
  ) {}

  run(steps: readonly FileStep[]): void {
    for (let index = 0; index < steps.length; index++) {
      const made = this.step(steps[index]);
      if (made !== undefined) this.objects.push(made);
    }
  }

  private step(step: FileStep): Value | undefined {
    const { objects } = this;
    switch (step.kind) {
      case "conses":
        return this.makeConses(step.count);
      case "fillConses":
        return this.fillConses(step.first, step.cars, step.tail);
      case "symbol": {
        const home = objects[step.home];
        return home instanceof Package ? intern(step.name, home) : wrongKind();
      }
      case "run":
        this.execute(step.code, false);
        return undefined;
      case "atom":
        return step.value;
      case "package":
        return this.findPackage(step.name);
      case "uninternedSymbol":
        return gensym(step.name);
      case "setter":
        return setterSymbol(this.objectOf(step.of, LispSymbol));
      case "string":
        return new SimpleString(step.codes.slice(), step.type);
      case "array": {
        const storage = step.type.allocate(step.size);
        return step.dimensions.length === 1 ? storage : new ArrayHeader(step.dimensions, storage);
      }
      case "fillArray": {
        const array = this.objectOf(step.array, LispArray);
        const elements = step.elements.map((index: number) => objects[index]);
        for (let index = 0; index < elements.length; index++) array.set(index, elements[index]);
        if (this.isEarly) noteEarlyLiteral(array, elements);
        return undefined;
      }
      case "evaluate":
        return this.execute(step.code, true);
      case "wideArrays":
        this.isEarly = false;
        return undefined;
      case "sourceName":
        this.source = this.options.locateSource?.(step.name) ?? step.name;
        return undefined;
    }
  }

  private execute(stored: StoredCode, wanted: boolean): Value {
    let isSound: boolean | undefined;
    const code: Code = this.code(stored, () => (isSound ??= usesRegistersSoundly(code)));
    return this.options.execute?.(code, wanted) ?? execute(this.image, code);
  }

  private objectOf<Kind extends Value>(index: number, kind: abstract new (...args: never[]) => Kind): Kind {
    const found = this.objects[index];
    return found instanceof kind ? found : wrongKind();
  }

  private findPackage(name: string): Package {
    const found =
      this.image.packages.find(name) ?? this.options.missingPackage?.(name) ?? this.image.observer?.supplyPackage(name);
    if (found !== undefined) return found;
    const slots = { package: makeString(name) };
    throw errorOf(
      "package-error",
      slots,
    )`The compiled file${this.source === undefined ? "" : ` of ${this.source}`} needs the package ${name}, which does not exist.`;
  }

  private makeConses(count: number): undefined {
    const { objects } = this;
    for (let made = 0, previous: Cons | undefined; made < count; made++) {
      const cell = new Cons(NIL, NIL);
      if (previous !== undefined) previous.cdr = cell;
      objects[objects.length] = cell;
      previous = cell;
    }
    return undefined;
  }

  private fillConses(first: number, cars: readonly number[], tail: number): undefined {
    const { objects } = this;
    for (let index = 0; index < cars.length; index++) {
      const cell = objects[first + index];
      if (!(cell instanceof Cons)) wrongKind();
      cell.car = objects[cars[index]];
      if (index === cars.length - 1) cell.cdr = objects[tail];
    }
    return undefined;
  }

  private code(stored: StoredCode, isSound: () => boolean): Code {
    const { objects } = this;
    const { required, optional, rest, keys, allowOtherKeys } = stored.signature;
    const constants = stored.constants.map((index: number) => objects[index]);
    return {
      name: stored.name === undefined ? undefined : objects[stored.name],
      lambdaList: stored.lambdaList,
      documentation: stored.documentation,
      signature: {
        required,
        optional,
        rest,
        keys: keys?.map((key: number) => this.objectOf(key, LispSymbol)),
        allowOtherKeys,
      },
      capturedCount: stored.capturedCount,
      registerCount: stored.registerCount,
      hasLoop: stored.hasLoop,
      words: stored.words,
      positions: stored.positions,
      constants: this.isEarly ? withEarlyChecks(stored.words, constants) : constants,
      children: stored.children.map((child: StoredCode) => this.code(child, isSound)),
      source: this.source,
      isSound,
    };
  }
}

/** Throws a Fault if the file needs something that the image lacks. */
export function loadCompiledFile(image: Image, file: VerifiedFile, options: LoadOptions = {}): void {
  if (file.dialect !== image.dialect.name)
    throw simpleError`The compiled file is in ${file.dialect}, so it cannot be loaded into ${image.dialect.name}.`;
  new Loader(image, options).run(file.steps);
}
