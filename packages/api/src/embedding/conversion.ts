// The rule by which values cross between JavaScript and one image. `Lisp` in types.ts states it.
import type { Language } from "@situ-lisp/compiler/internal";
import {
  isInteger,
  isString,
  type LispFunction,
  makeInteger,
  NIL,
  stringText,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import {
  approximate,
  DoubleFloat,
  doubleFormat,
  harmless,
  isReal,
  LispObject,
  makeString,
  SingleFloat,
  showForm,
} from "@situ-lisp/reader/internal";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { type AnyFunction, isFunction } from "../javascript/operations.ts";
import { Boundary } from "./boundary.ts";
import { type Copying, copyIntoLisp, copyOutOfLisp } from "./copying.ts";
import { foreignHandle, LispError } from "./errors.ts";
import { FunctionCrossing, Originals } from "./function-crossing.ts";
import { LispHandle } from "./types.ts";

/** A JavaScript value that Lisp can hold and hand back. Only the package JS can look into it. */
export class HostObject extends LispObject {
  constructor(readonly held: unknown) {
    super();
  }

  get typeName(): string {
    return "situ:host-object";
  }
}

export class Handle extends LispHandle {
  // Truly private, so that logging or serialising a handle does not walk the image.
  readonly #value: Value;
  readonly #converter: Converter;

  constructor(value: Value, converter: Converter) {
    super();
    this.#value = value;
    this.#converter = converter;
  }

  copy(): unknown {
    return copyOutOfLisp(this.#value, (value: Value) => this.#converter.fromLisp(value), this.#converter.constants);
  }

  override toString(): string {
    return this.#converter.print(this.#value);
  }

  /** A short text, even for an object that is huge or circular. Without `runsLisp`, no printing method is asked. */
  preview(runsLisp: boolean = true): string {
    return this.#converter.preview(this.#value, runsLisp);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `LispHandle ${harmless(this.preview())}`;
  }
}

const longestPreview = 2000;

function numberToLisp(value: number): Value {
  if (!Number.isFinite(value)) throw new RangeError(`Lisp has no number for ${value}.`);
  // Adding zero turns negative zero into the integer 0.
  return Number.isSafeInteger(value) ? value + 0 : new DoubleFloat(value);
}

function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

export class Converter {
  readonly boundary: Boundary;
  /** The symbols that stand for JavaScript's constants. */
  readonly constants = new Map<Value, unknown>([
    [NIL, null],
    [T, true],
  ]);
  readonly originals = new Originals();
  private readonly functions = new FunctionCrossing(
    this.originals,
    (original: AnyFunction) => this.hostFunction(symbol("lambda"), original),
    (original: LispFunction): AnyFunction =>
      (...args) =>
        this.call(() => original, args),
  );
  // What has crossed once crosses as the same object again, in either direction.
  private readonly inLisp = new WeakMap<object, Value>();
  private readonly handles = new WeakMap<object, Handle>();
  private readonly heldPrimitives = new Map<unknown, HostObject>();

  constructor(
    private readonly language: Language,
    private readonly image: Image,
    milliseconds: number | undefined,
  ) {
    this.boundary = new Boundary(language, image, milliseconds, (condition: Value) => this.handleOf(condition));
  }

  toLisp(value: unknown, copying: Copying = "arrays"): Value {
    return isObject(value)
      ? copyIntoLisp(value, copying, (part: unknown) => this.atomToLisp(part), this.language.makeHashTable)
      : this.atomToLisp(value);
  }

  fromLisp(value: Value): unknown {
    if (isInteger(value) && !Number.isSafeInteger(value)) return BigInt(value);
    // The number that Lisp prints: 0.1, and not 0.10000000149011612.
    if (value instanceof SingleFloat && value.value !== 0) return Number(showForm(value));
    if (isReal(value)) return approximate(value, doubleFormat);
    if (this.constants.has(value)) return this.constants.get(value);
    if (isString(value)) return stringText(value);
    if (value instanceof HostObject) return value.held;
    return typeof value === "function" ? this.functions.fromLisp(value) : this.handleOf(value);
  }

  /** `callee` is looked for within the call, where an undefined function is a condition. */
  call(callee: () => LispFunction, args: readonly unknown[]): unknown {
    const converted = args.map((argument: unknown) => this.toLisp(argument));
    return this.boundary.callIn(() => this.fromLisp(callee()(...converted)));
  }

  /** Without `convert`, each argument arrives as a handle. */
  hostFunction(name: Value, implementation: unknown, convert: boolean = true): LispFunction {
    if (!isFunction(implementation)) throw new TypeError("The implementation must be a function.");
    return makeFunction(this.image, name, "&rest arguments", (_, args) => {
      const converted = args.map((argument: Value) => (convert ? this.fromLisp(argument) : this.handleOf(argument)));
      return this.boundary.callOut(() => this.toLisp(implementation(...converted)));
    });
  }

  print(value: Value): string {
    return this.boundary.callIn(() => this.language.print(this.image, value));
  }

  preview(value: Value, runsLisp: boolean): string {
    const { language, image } = this;
    const plain = (): string => (language.showForm ?? showForm)(value);
    try {
      const text = runsLisp ? this.boundary.callIn(() => language.printBriefly?.(image, value) ?? plain()) : plain();
      return text.length > longestPreview ? `${text.slice(0, longestPreview)}...` : text;
    } catch (thrown: unknown) {
      if (thrown instanceof LispError) return plain();
      throw thrown;
    }
  }

  /** Converts without copying, so an array is a host object. */
  atomToLisp(value: unknown): Value {
    if (typeof value === "number") return numberToLisp(value);
    if (typeof value === "bigint") return makeInteger(value);
    if (typeof value === "string") return makeString(value);
    if (value === true) return T;
    if (value === false || value === null || value === undefined) return NIL;
    return isFunction(value) ? this.functions.toLisp(value) : this.hold(value);
  }

  /** The object of a handle, or else a host object. */
  hold(value: unknown): Value {
    const known = isObject(value) ? this.inLisp.get(value) : this.heldPrimitives.get(value);
    if (known !== undefined) return known;
    if (value instanceof LispHandle) throw foreignHandle();
    const made = new HostObject(value);
    if (isObject(value)) this.inLisp.set(value, made);
    else this.heldPrimitives.set(value, made);
    return made;
  }

  private handleOf(value: Value): Handle {
    const handle = (isObject(value) ? this.handles.get(value) : undefined) ?? new Handle(value, this);
    if (isObject(value)) this.handles.set(value, handle);
    this.inLisp.set(handle, value);
    return handle;
  }
}
