// Writes a compiled file. Each object is written once, whichever forms mention it, which keeps sharing and cycles.
// Conses and arrays are made empty first and filled afterwards, so that their parts can refer back to them.
import { isInteger, isString, makeInteger, type Value } from "@situ-lisp/reader";
import {
  Character,
  Complex,
  Cons,
  DoubleFloat,
  LispArray,
  LispSymbol,
  Package,
  Ratio,
  SingleFloat,
  simpleError,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import {
  checksum,
  codeFlags,
  fileSteps,
  formatVersion,
  headerLayout,
  LoadTimeValue,
  magicNumber,
} from "@situ-lisp/runtime/internal";
import { ByteWriter } from "./byte-writer.ts";
import { constantsOf, type LoadForms, partsOf } from "./load-forms.ts";

export class CompiledFileWriter {
  private readonly output = new ByteWriter();
  private readonly indices = new Map<Value, number>();
  private readonly knownLoadForms = new Map<Value, LoadForms>();
  /** The objects whose creation forms are being written. */
  private readonly creating = new Set<Value>();
  /** Initialization forms that wait for such an object. */
  private waiting: Code[] = [];

  /** `makeLoadForms` is called once for each object that needs it, and throws a Fault if it has none. */
  constructor(
    dialect: string,
    sourceName: string,
    private readonly makeLoadForms: (object: Value) => LoadForms,
    private readonly hasLoadForms: (array: Value) => boolean = () => false,
  ) {
    this.output.byte(fileSteps.dialect);
    this.output.text(dialect);
    this.output.byte(fileSteps.sourceName);
    this.output.text(sourceName);
    this.output.byte(fileSteps.wideArrays);
  }

  /** Adds a top-level form. Throws a Fault for a literal that a file cannot hold. */
  add(code: Code): void {
    this.writeCodeStep(fileSteps.run, code);
  }

  finish(): Uint8Array {
    const steps = this.output.bytes();
    const file = new Uint8Array(headerLayout.size + steps.length);
    const header = new DataView(file.buffer);
    file.set(magicNumber);
    header.setUint32(headerLayout.version, formatVersion, true);
    header.setUint32(headerLayout.length, steps.length, true);
    header.setUint32(headerLayout.checksum, checksum(steps), true);
    file.set(steps, headerLayout.size);
    return file;
  }

  /** The object's index, after writing the steps that make it if they have not been written. */
  private indexOf(value: Value): number {
    if (!this.indices.has(value)) this.writeObject(value);
    return this.indices.get(value) ?? 0;
  }

  /** Starts a step that makes `value` from objects, which are written first. */
  private begin(value: Value, step: number, ...parts: Value[]): ByteWriter {
    const indices = parts.map((part: Value) => this.indexOf(part));
    this.output.byte(step);
    for (const index of indices) this.output.unsigned(index);
    this.indices.set(value, this.indices.size);
    return this.output;
  }

  private writeObject(value: Value): void {
    const { output } = this;
    if (typeof value === "number" && Number.isSafeInteger(value)) {
      this.begin(value, fileSteps.fixnum).byte(Number(value < 0));
      output.unsigned(Math.abs(value));
    } else if (isInteger(value)) {
      this.begin(value, fileSteps.bignum).byte(Number(value < 0));
      output.text((value < 0 ? -value : value).toString(16));
    } else if (value instanceof LispSymbol) this.writeSymbol(value);
    else if (value instanceof Cons) this.writeList(value);
    else if (value instanceof LispArray && !this.hasLoadForms(value)) this.writeArray(value);
    else if (value instanceof Character) this.begin(value, fileSteps.character).unsigned(value.code);
    else if (value instanceof Ratio)
      this.begin(value, fileSteps.ratio, makeInteger(value.numerator), makeInteger(value.denominator));
    else if (value instanceof SingleFloat) this.begin(value, fileSteps.singleFloat).double(value.value);
    else if (value instanceof DoubleFloat) this.begin(value, fileSteps.doubleFloat).double(value.value);
    else if (value instanceof Complex) this.begin(value, fileSteps.complex, value.real, value.imaginary);
    else if (value instanceof Package) this.begin(value, fileSteps.package).text(value.name);
    else this.writeByLoadForms(value);
  }

  private writeSymbol(value: LispSymbol): void {
    if (value.setterOf !== undefined) this.begin(value, fileSteps.setter, value.setterOf);
    else if (value.home === undefined) this.begin(value, fileSteps.uninternedSymbol).text(value.name);
    else this.begin(value, fileSteps.symbol, value.home).text(value.name);
  }

  private writeList(first: Cons): void {
    const { output } = this;
    const cars: Value[] = [];
    let tail: Value = first;
    for (; tail instanceof Cons && !this.indices.has(tail); tail = tail.cdr) {
      this.indices.set(tail, this.indices.size);
      cars.push(tail.car);
    }
    output.byte(fileSteps.conses);
    output.unsigned(cars.length);
    const indices = cars.map((car: Value) => this.indexOf(car));
    const tailIndex = this.indexOf(tail);
    output.byte(fileSteps.fillConses);
    output.unsigned(this.indexOf(first));
    output.codes(indices);
    output.unsigned(tailIndex);
  }

  /** Any array comes back as a simple one that has the active elements (CLHS 3.2.4.2.2). */
  private writeArray(array: LispArray): void {
    const { output } = this;
    if (isString(array)) {
      this.begin(array, fileSteps.string).text(array.elementType.name);
      output.codes(stringCodes(array));
      return;
    }
    this.begin(array, fileSteps.array).text(array.elementType.name);
    output.codes(array.rank === 1 ? [array.length] : array.dimensions);
    const indices = Array.from({ length: array.length }, (_, index: number) => this.indexOf(array.get(index)));
    output.byte(fileSteps.fillArray);
    output.unsigned(this.indexOf(array));
    for (const index of indices) output.unsigned(index);
  }

  private loadFormsOf(object: Value): LoadForms {
    if (object instanceof LoadTimeValue) return { creation: object.code, initialization: undefined };
    const forms = this.knownLoadForms.get(object) ?? this.makeLoadForms(object);
    this.knownLoadForms.set(object, forms);
    return forms;
  }

  private writeByLoadForms(object: Value): void {
    if (this.creating.has(object)) throw simpleError`The creation form of ${object} depends on that object itself.`;
    const { creation, initialization } = this.loadFormsOf(object);
    this.creating.add(object);
    try {
      this.writeCodeStep(fileSteps.evaluate, creation);
    } finally {
      this.creating.delete(object);
    }
    this.indices.set(object, this.indices.size);
    const candidates = initialization === undefined ? this.waiting : [...this.waiting, initialization];
    this.waiting = [];
    for (const code of candidates) {
      if (this.mustWait(code)) this.waiting.push(code);
      else this.writeCodeStep(fileSteps.run, code);
    }
  }

  /** Whether code needs, however indirectly, an object whose creation form has not run. */
  private mustWait(code: Code): boolean {
    if (this.creating.size === 0) return false;
    const needed = new Set(constantsOf(code));
    for (const value of needed) {
      if (this.creating.has(value)) return true;
      if (this.indices.has(value)) continue;
      for (const part of partsOf(value, (object: Value) => this.loadFormsOf(object))) needed.add(part);
    }
    return false;
  }

  private writeCodeStep(step: number, code: Code): void {
    for (const constant of constantsOf(code)) this.indexOf(constant);
    this.output.byte(step);
    this.writeCode(code);
  }

  private writeCode(code: Code): void {
    const { output } = this;
    const { name, documentation, signature } = code;
    const flags =
      (name === undefined ? 0 : codeFlags.named) |
      (documentation === undefined ? 0 : codeFlags.documented) |
      (signature.rest ? codeFlags.rest : 0) |
      (signature.keys ? codeFlags.keys : 0) |
      (signature.allowOtherKeys ? codeFlags.allowOtherKeys : 0) |
      (code.hasLoop ? codeFlags.hasLoop : 0);
    const writeIndices = (values: readonly Value[]): void =>
      output.codes(values.map((value: Value) => this.indexOf(value)));
    output.unsigned(flags);
    if (name !== undefined) output.unsigned(this.indexOf(name));
    output.text(code.lambdaList);
    if (documentation !== undefined) output.text(documentation);
    output.unsigned(signature.required);
    output.unsigned(signature.optional);
    if (signature.keys) writeIndices(signature.keys);
    output.unsigned(code.capturedCount);
    output.unsigned(code.registerCount);
    output.unsigned(code.words.length);
    for (const word of code.words) output.signed(word);
    output.codes(code.positions);
    writeIndices(code.constants);
    output.unsigned(code.children.length);
    for (const child of code.children) this.writeCode(child);
  }
}
