// The rule by which values cross between JavaScript and one image. `Lisp` in types.ts states it.
import type { Language } from "@situ-lisp/compiler/internal";
import {
  approximate,
  DoubleFloat,
  doubleFormat,
  isReal,
  isString,
  type LispFunction,
  LispObject,
  makeInteger,
  makeString,
  NIL,
  SingleFloat,
  showForm,
  stringText,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { Boundary } from "./boundary.ts";
import { copyIntoLisp, copyOutOfLisp } from "./copying.ts";
import { LispHandle } from "./types.ts";

/** A JavaScript value that Lisp can hold and hand back, and no more. */
class HostObject extends LispObject {
  constructor(readonly held: unknown) {
    super();
  }

  get typeName(): string {
    return "situ:host-object";
  }
}

class Handle extends LispHandle {
  // Truly private, so that logging or serialising a handle does not walk the image.
  readonly #value: Value;
  readonly #converter: Converter;

  constructor(value: Value, converter: Converter) {
    super();
    this.#value = value;
    this.#converter = converter;
  }

  copy(): unknown {
    return copyOutOfLisp(this.#value, (value: Value) => this.#converter.fromLisp(value));
  }

  override toString(): string {
    return this.#converter.print(this.#value);
  }
}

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
  // What has crossed once crosses as the same object again, in either direction.
  private readonly inLisp = new WeakMap<object, Value>();
  private readonly inJavaScript = new WeakMap<object, object>();
  private readonly hostSymbols = new Map<unknown, HostObject>();

  constructor(
    private readonly language: Language,
    private readonly image: Image,
    milliseconds: number | undefined,
  ) {
    this.boundary = new Boundary(language, image, milliseconds, (condition: Value) => this.handleOf(condition));
  }

  /** With `deeply`, objects, maps and bytes are copied as arrays always are. */
  toLisp(value: unknown, deeply: boolean = false): Value {
    return isObject(value)
      ? copyIntoLisp(value, deeply, (part: unknown) => this.atomToLisp(part), this.language.makeHashTable)
      : this.atomToLisp(value);
  }

  fromLisp(value: Value): unknown {
    if (typeof value === "bigint") return value;
    // The number that Lisp prints: 0.1, and not 0.10000000149011612.
    if (value instanceof SingleFloat && value.value !== 0) return Number(showForm(value));
    if (isReal(value)) return approximate(value, doubleFormat);
    if (value === NIL) return null;
    if (value === T) return true;
    if (isString(value)) return stringText(value);
    if (value instanceof HostObject) return value.held;
    if (typeof value !== "function") return this.handleOf(value);
    return this.inJavaScript.get(value) ?? this.pair(value, (...args: unknown[]) => this.call(() => value, args));
  }

  /** `callee` is looked for within the call, where an undefined function is a condition. */
  call(callee: () => LispFunction, args: readonly unknown[]): unknown {
    const converted = args.map((argument: unknown) => this.toLisp(argument));
    return this.boundary.callIn(() => this.fromLisp(callee()(...converted)));
  }

  hostFunction(name: Value, implementation: unknown): LispFunction {
    if (typeof implementation !== "function") throw new TypeError("The implementation must be a function.");
    return makeFunction(this.image, name, "&rest arguments", (_, args) => {
      const converted = args.map((argument: Value) => this.fromLisp(argument));
      return this.boundary.callOut(() => this.toLisp(implementation(...converted)));
    });
  }

  print(value: Value): string {
    return this.boundary.callIn(() => this.language.print(this.image, value));
  }

  private atomToLisp(value: unknown): Value {
    if (typeof value === "number") return numberToLisp(value);
    if (typeof value === "bigint") return makeInteger(value);
    if (typeof value === "string") return makeString(value);
    if (value === true) return T;
    if (value === false || value === null || value === undefined) return NIL;
    if (!isObject(value)) {
      const made = this.hostSymbols.get(value) ?? new HostObject(value);
      this.hostSymbols.set(value, made);
      return made;
    }
    const known = this.inLisp.get(value);
    if (known !== undefined) return known;
    if (value instanceof LispHandle) throw new TypeError("The handle belongs to another image. Pass a copy of it.");
    const made = typeof value === "function" ? this.hostFunction(symbol("lambda"), value) : new HostObject(value);
    this.pair(made, value);
    return made;
  }

  private handleOf(value: Value): LispHandle {
    if (typeof value !== "object") return new Handle(value, this);
    const known = this.inJavaScript.get(value);
    return known instanceof Handle ? known : this.pair(value, new Handle(value, this));
  }

  private pair<Counterpart extends object>(value: Value & object, counterpart: Counterpart): Counterpart {
    this.inJavaScript.set(value, counterpart);
    this.inLisp.set(counterpart, value);
    return counterpart;
  }
}
