// Small JavaScript functions that are written for one purpose once it is hot, such as the dispatcher of a generic
// function. Where one calls a known function, it matches the arguments now and goes straight to the body.
import { type LispFunction, NIL, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { Body, CallShape } from "../../image/call-links.ts";
import { type Image, imageState } from "../../image/image.ts";
import { type ClosureOrigin, originOf } from "../linked-code.ts";
import { type Matched, matchParameters } from "../parameters.ts";
import { generateFunction } from "./generated-function.ts";

/** Gives an expression that does what a call of some function does. The arguments have no effects. */
export type CallWriter = (code: GeneratedCode, args: readonly string[], mark: string) => string;

/** For the functions that only combine others, so that generated code can do the combining itself. */
export const callWriters = imageState(() => new WeakMap<LispFunction, CallWriter>());

export function argumentNames(count: number): string[] {
  return Array.from({ length: count }, (_, index: number) => `a${index}`);
}

/** Whether a function is sure not to look at one of its parameters. */
export function ignoresParameter({ linked }: ClosureOrigin, index: number): boolean {
  const { code } = linked;
  return code.isSound?.() !== false && !linked.liveness.registersLiveAt(0).includes(code.capturedCount + index);
}

export class GeneratedCode {
  private readonly names = new Map<unknown, string>();
  private readonly referents: Record<string, unknown> = {};
  private temporaries: string[] = [];

  constructor(readonly image: Image) {}

  /** The name of a constant. No text of the program gets into the code in any other way. */
  refer(referent: unknown): string {
    const name = this.names.get(referent) ?? `k${this.names.size}`;
    this.names.set(referent, name);
    this.referents[name] = referent;
    return name;
  }

  /** The symbol that an argument is the name of, if any. */
  symbolOf(argument: string): LispSymbol | undefined {
    const referent = this.referents[argument];
    return referent instanceof LispSymbol ? referent : undefined;
  }

  /** The arguments of a call of this shape, whose parameters are its `argumentNames`. */
  argumentsOf(shape: CallShape): string[] {
    return shape.map((keyword, index: number) => (keyword === undefined ? `a${index}` : this.refer(keyword)));
  }

  /** A fresh variable of the function that is being written. */
  temporary(): string {
    return this.temporaries[this.temporaries.push(`t${this.temporaries.length}`) - 1];
  }

  /** A function of no arguments that gives the value of an expression. */
  thunk(write: () => string): string {
    const outer = this.temporaries;
    this.temporaries = [];
    const expression = write();
    const text = `(() => { ${this.declarations()} return ${expression}; })`;
    this.temporaries = outer;
    return text;
  }

  /** An expression for a call. `mark` is code for what says how the callee may return: see tiers/unwinding.ts. */
  call(callee: LispFunction | undefined, args: readonly string[], mark: string = "undefined"): string {
    const writer = callee && callWriters(this.image).get(callee);
    if (writer !== undefined) return writer(this, args, mark);
    const origin = callee && originOf(callee);
    const operands = origin && this.operands(origin, args);
    if (origin === undefined || operands === undefined) return this.checkedCall(callee, args, mark);
    const body = `${this.refer(origin.linked)}.body`;
    const cold = `${this.refer(callee)}.call(${[mark, ...args].join(", ")})`;
    return `(${body} !== undefined ? ${body}(${[mark, ...operands].join(", ")}) : ${cold})`;
  }

  /** A call of the function itself, or of its translation from a site that has seen nothing else. */
  checkedCall(callee: LispFunction | undefined, args: readonly string[], mark: string): string {
    const name = this.refer(callee);
    const calling = (target: string): string => {
      const [plain, marked] = [`${target}(${args.join(", ")})`, `${target}.call(${[mark, ...args].join(", ")})`];
      return mark === "undefined" ? plain : `(${mark} === true || typeof ${mark} === "number" ? ${marked} : ${plain})`;
    };
    if (callee?.translation === undefined) return calling(name);
    return `(${name}.translation !== null ? ${calling(`${name}.translation`)} : ${calling(name)})`;
  }

  /** What the body of a closure takes for these arguments, unless that can be found only at run time. */
  operands(origin: ClosureOrigin, args: readonly string[]): string[] | undefined {
    const matched = matchParameters(origin.linked.signature, args, (argument: string) => this.symbolOf(argument));
    const operand = (each: Matched<string>, index: number): string => {
      if ("argument" in each) return each.argument ?? "undefined";
      const items = ignoresParameter(origin, index) ? [] : each.rest;
      return items.reduceRight((tail, item) => `new ${this.refer(Cons)}(${item}, ${tail})`, this.refer(NIL));
    };
    return matched && [...origin.captured.map((value: Value) => this.refer(value)), ...matched.map(operand)];
  }

  /** Nothing, where code cannot be generated. */
  compile(parameters: readonly string[], statements: string): LispFunction | undefined {
    return generateFunction(this.image, this.referents, this.text(parameters, statements));
  }

  /** The same for a body, whose parameters are `mark` and the `argumentNames`. */
  compileBody(count: number, statements: string): Body | undefined {
    return generateFunction<Body>(this.image, this.referents, this.text(["mark", ...argumentNames(count)], statements));
  }

  private text(parameters: readonly string[], statements: string): string {
    return `function (${parameters.join(", ")}) { ${this.declarations()} ${statements} }`;
  }

  private declarations(): string {
    return this.temporaries.length === 0 ? "" : `let ${this.temporaries.join(", ")};`;
  }
}
