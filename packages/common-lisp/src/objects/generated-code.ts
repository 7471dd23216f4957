// Small JavaScript functions that are written for one generic function or one class, once it is hot.
import type { LispFunction, Signature, Value } from "@situ-lisp/reader";
import { generateFunction, type Image } from "@situ-lisp/runtime/internal";

export class GeneratedCode {
  private readonly names = new Map<unknown, string>();

  constructor(readonly image: Image) {}

  /** The name of a constant. No text of the program gets into the code in any other way. */
  refer(referent: unknown): string {
    const name = this.names.get(referent) ?? `k${this.names.size}`;
    this.names.set(referent, name);
    return name;
  }

  /** A call that goes straight to the callee's translation, from a site that has seen nothing else. */
  call(callee: LispFunction | undefined, args: readonly string[]): string {
    const [name, list] = [this.refer(callee), args.join(", ")];
    return `(${name}.translation !== undefined ? ${name}.translation(${list}) : ${name}(${list}))`;
  }

  /** A last call, which passes on a receiver that says what a translated function may return. */
  tailCall(callee: LispFunction, args: readonly string[]): string {
    const name = this.refer(callee);
    const marked = `(${name}.translation ?? ${name}).call(${["this", ...args].join(", ")})`;
    return `return this === true || typeof this === "number" ? ${marked} : ${this.call(callee, args)};`;
  }

  /** Nothing, where code cannot be generated. */
  compile(parameters: readonly string[], body: string): LispFunction | undefined {
    const referents = Object.fromEntries([...this.names].map(([referent, name]) => [name, referent]));
    return generateFunction(this.image, referents, `function (${parameters.join(", ")}) { ${body} }`);
  }
}

export function argumentNames(count: number): string[] {
  return Array.from({ length: count }, (_, index: number) => `a${index}`);
}

/** The usual numbers of arguments in a call: with any of the optional ones, and up to three pairs after those. */
function likelyCounts({ required, optional, rest, keys }: Signature): number[] {
  const positional = Array.from({ length: optional + 1 }, (_, count: number) => required + count);
  const more = keys !== undefined ? [2, 4, 6] : rest ? [1, 2, 3, 4] : [];
  return [...positional, ...more.map((count: number) => required + optional + count)];
}

const callsUntilGenerated = 300;

/**
 * Wraps a function that takes a varying number of arguments. Once that is hot it gets a translation, in which the
 * statement that `write` gives for each likely number may return at once, and so needs no array of the arguments.
 */
export function specializedWhenHot(
  image: Image,
  signature: Signature,
  general: LispFunction,
  write: (code: GeneratedCode, args: string[]) => string,
): LispFunction {
  const generate = (): LispFunction | undefined => {
    const code = new GeneratedCode(image);
    const counts = likelyCounts(signature);
    const clauses = counts.map(
      (count: number) => `if (arguments.length === ${count}) { ${write(code, argumentNames(count))} }`,
    );
    return code.compile(
      argumentNames(Math.max(...counts)),
      `${clauses.join("\n")} return ${code.refer(general)}.apply(this, arguments);`,
    );
  };
  let calls = 0;
  const wrapper: LispFunction = function (this: unknown, ...args: Value[]): Value {
    if (calls < callsUntilGenerated && ++calls === callsUntilGenerated) wrapper.translation = generate();
    return (wrapper.translation ?? general).apply(this, args);
  };
  wrapper.translation = undefined;
  return wrapper;
}
