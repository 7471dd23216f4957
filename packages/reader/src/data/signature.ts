// Library functions and macros state their parameters as a string, such as "item list &key key test". That one
// string gives the TypeScript types of the implementation, the argument checks and the text that users are shown.
import { Fault, message, programError } from "./faults.ts";
import { formItems, listOf } from "./lists.ts";
import { keyword, NIL, symbol } from "./shared-symbols.ts";
import type { LispSymbol } from "./symbols.ts";
import type { Value } from "./values.ts";

/** What arguments a function accepts. */
export interface Signature {
  readonly required: number;
  readonly optional: number;
  readonly rest: boolean;
  /** Absent when there is no `&key`. */
  readonly keys: readonly LispSymbol[] | undefined;
  readonly allowOtherKeys: boolean;
}

type Words<Text> = Text extends `${infer Word} ${infer Rest}` ? [Word, ...Words<Rest>] : Text extends "" ? [] : [Text];
type CamelCase<Text> = Text extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<CamelCase<Tail>>}` : Text;
type Keys<Names extends unknown[]> = {
  readonly [Name in Exclude<Names[number], "&allow-other-keys"> as CamelCase<Name> & string]: Value | undefined;
};
type Parse<Names, Each> = Names extends [infer Name, ...infer Rest]
  ? Name extends "&optional"
    ? Parse<Rest, Value | undefined>
    : Name extends "&key"
      ? [Keys<Rest>]
      : Name extends "&rest" | "&body"
        ? Rest extends [unknown, ...infer After]
          ? [Value[], ...Parse<After, Each>]
          : never
        : [Each, ...Parse<Rest, Each>]
  : [];

/**
 * A required parameter is a `Value`; an optional one may be undefined; `&rest` and `&body` give a fresh array;
 * all keywords come last in one object, in camel case, undefined where they were not supplied.
 */
export type ArgumentsOf<LambdaList extends string> = Parse<Words<LambdaList>, Value>;

export type KeywordArguments = Readonly<Record<string, Value | undefined>>;
export type Argument = Value | Value[] | KeywordArguments | undefined;

const ALLOW_OTHER_KEYS = symbol(":allow-other-keys");

export function maximumArguments(signature: Signature): number {
  return signature.rest || signature.keys !== undefined ? Infinity : signature.required + signature.optional;
}

/** Such as "exactly 2 arguments" or "1 to 3 arguments". */
export function describeArity(signature: Signature): string {
  const { required } = signature;
  const maximum = maximumArguments(signature);
  const counted = (count: number): string => `${count} argument${count === 1 ? "" : "s"}`;
  if (maximum === Infinity) return `at least ${counted(required)}`;
  return maximum === required ? `exactly ${counted(required)}` : `${required} to ${maximum} arguments`;
}

/** A program error that keeps its parts, for a dialect that has an error of its own for it. */
export class ArityFault extends Fault {
  constructor(
    readonly callee: Value,
    signature: Signature,
    readonly count: number,
  ) {
    super(symbol("program-error"), {}, message`${callee} takes ${describeArity(signature)}, but was given ${count}.`);
  }
}

export function arityError(name: Value, signature: Signature, count: number): Fault {
  return new ArityFault(name, signature, count);
}

/** Checks the keyword arguments in `args` from `start` on, by the rules of CLHS 3.4.1.4. */
export function checkKeywords(name: Value, signature: Signature, args: readonly Value[], start: number): void {
  if (args.length <= start) return;
  if ((args.length - start) % 2 !== 0) {
    throw programError`${name} was given an odd number of keyword arguments: ${listOf(args.slice(start))}.`;
  }
  if (signature.allowOtherKeys) return;
  const keys: readonly Value[] = signature.keys ?? [];
  for (let index = start; index < args.length; index += 2) {
    if (keys.includes(args[index]) || args[index] === ALLOW_OTHER_KEYS) continue;
    if ((findKeyword(ALLOW_OTHER_KEYS, args, start) ?? NIL) !== NIL) return;
    throw programError`${name} does not take the keyword ${args[index]}; it takes ${listOf(keys)}.`;
  }
}

/** The value of the leftmost occurrence of a keyword among the pairs from `start` on. */
export function findKeyword(key: Value, args: readonly Value[], start: number = 0): Value | undefined {
  for (let index = start; index < args.length; index += 2) if (args[index] === key) return args[index + 1];
  return undefined;
}

/** A parsed lambda-list string. */
export class LambdaListPattern implements Signature {
  readonly required: number = 0;
  readonly optional: number = 0;
  readonly rest: boolean = false;
  readonly keys: LispSymbol[] | undefined = undefined;
  readonly allowOtherKeys: boolean = false;
  /** For each key, its name in the object of keyword arguments. */
  readonly properties: string[] = [];
  private readonly noKeywords: Record<string, Value | undefined> = {};

  constructor(readonly text: string) {
    let section = "";
    for (const word of text.split(" ")) {
      if (word.startsWith("&")) section = word;
      if (word === "&key") this.keys = [];
      else if (word === "&allow-other-keys") this.allowOtherKeys = true;
      else if (word === "" || word === section) continue;
      else if (section === "") this.required++;
      else if (section === "&optional") this.optional++;
      else if (section === "&rest" || section === "&body") this.rest = true;
      else if (section === "&key") {
        const property = word.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
        this.keys?.push(keyword(word.toUpperCase()));
        this.properties.push(property);
        this.noKeywords[property] = undefined;
      }
    }
  }

  /** Appends to `result` the arguments in the shape of `ArgumentsOf`. `name` is for error messages. */
  match<Leading>(name: Value, args: readonly Value[], result: (Argument | Leading)[]): (Argument | Leading)[] {
    if (args.length < this.required || args.length > maximumArguments(this)) throw arityError(name, this, args.length);
    const positional = this.required + this.optional;
    for (let index = 0; index < positional; index++) result.push(index < args.length ? args[index] : undefined);
    if (this.rest) result.push(args.slice(positional));
    if (this.keys !== undefined) result.push(this.matchKeywords(name, args, positional));
    return result;
  }

  matchKeywords(name: Value, args: readonly Value[], start: number): KeywordArguments {
    if (args.length <= start) return this.noKeywords;
    checkKeywords(name, this, args, start);
    const keys: readonly Value[] = this.keys ?? [];
    const found = { ...this.noKeywords };
    for (let index = args.length - 2; index >= start; index -= 2) {
      const position = keys.indexOf(args[index]);
      if (position >= 0) found[this.properties[position]] = args[index + 1];
    }
    return found;
  }
}

const patterns = new Map<string, LambdaListPattern>();

export function lambdaListPattern(text: string): LambdaListPattern {
  let pattern = patterns.get(text);
  if (pattern === undefined) {
    pattern = new LambdaListPattern(text);
    patterns.set(text, pattern);
  }
  return pattern;
}

/** Takes apart a piece of a form: `const [name, value] = destructure("name &optional value", binding)`. */
export function destructure<LambdaList extends string>(lambdaList: LambdaList, form: Value): ArgumentsOf<LambdaList>;
export function destructure(lambdaList: string, form: Value): unknown[] {
  const pattern = lambdaListPattern(lambdaList);
  const items = formItems(form);
  if (items.length < pattern.required || items.length > maximumArguments(pattern)) {
    throw programError`${form} should have the shape (${lambdaList}).`;
  }
  return pattern.match(form, items, []);
}
