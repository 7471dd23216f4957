// How values cross in the `js` package. Nothing is lost here, as it is for host functions: an array stays the same
// array, and `false`, `null` and `undefined` are three symbols.
import { type LispFunction, type LispSymbol, symbol, type Value } from "@situ-lisp/reader";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import type { Converter } from "../embedding/conversion.ts";
import { copyIntoLisp, copyOutOfLisp } from "../embedding/copying.ts";
import { FunctionCrossing } from "../embedding/function-crossing.ts";
import { type AnyFunction, isFunction, type JavaScriptAccess, type Operation } from "./operations.ts";

/** JavaScript's callers pass more than most callbacks want, such as an index after the element. */
function mostArguments({ description }: LispFunction): number {
  const words: string[] = description?.lambdaList.toLowerCase().match(/\S+/g) ?? [];
  if (description === undefined || words.includes("&rest")) return Infinity;
  const end = words.findIndex((word: string) => word === "&key" || word === "&aux");
  return (end < 0 ? words : words.slice(0, end)).filter((word: string) => word !== "&optional").length;
}

export class JavaScriptValues {
  private readonly functions: FunctionCrossing;

  constructor(
    image: Image,
    private readonly converter: Converter,
    private readonly access: JavaScriptAccess,
    private readonly constants: ReadonlyMap<unknown, LispSymbol>,
  ) {
    image.describesClosures = true;
    for (const [value, name] of constants) converter.constants.set(name, value);
    this.functions = new FunctionCrossing(
      converter.originals,
      (original) =>
        makeFunction(image, symbol("lambda"), "&rest arguments", (_, args) =>
          this.operate("apply", [this.toLisp(original), ...args]),
        ),
      (original) => this.callback(original),
    );
  }

  /** What JavaScript throws is signalled. */
  perform(operation: Operation, ...args: unknown[]): unknown {
    return this.converter.boundary.callOut(() => this.access.perform(operation, ...args));
  }

  /** Performs an operation on Lisp values. */
  operate(operation: Operation, args: readonly Value[]): Value {
    const converted = args.map((argument: Value) => this.fromLisp(argument));
    return this.converter.boundary.callOut(() => this.toLisp(this.access.perform(operation, ...converted)));
  }

  toLisp(value: unknown): Value {
    if (isFunction(value)) return this.functions.toLisp(value);
    if (typeof value === "number" && !Number.isFinite(value)) return this.converter.hold(value);
    return this.constants.get(value) ?? this.converter.atomToLisp(value);
  }

  fromLisp(value: Value): unknown {
    return typeof value === "function" ? this.functions.fromLisp(value) : this.converter.fromLisp(value);
  }

  copyToLisp(value: Value): Value {
    const contents = this.perform("contents", this.fromLisp(value));
    return this.converter.boundary.callOut(() => copyIntoLisp(contents, "vectors", (atom) => this.toLisp(atom)));
  }

  copyToJavaScript(value: Value): Value {
    const data = copyOutOfLisp(value, (atom: Value) => this.fromLisp(atom), this.converter.constants);
    return this.toLisp(this.perform("adopt", data));
  }

  private callback(original: LispFunction): AnyFunction {
    const most = mostArguments(original);
    const callback = (...args: unknown[]): unknown => {
      const converted = args.slice(0, most).map((argument: unknown) => this.toLisp(argument));
      return this.converter.boundary.callIn(() => this.fromLisp(original(...converted)));
    };
    this.access.noteCallback?.(callback);
    return callback;
  }
}
