// Functions and macros that are written in TypeScript, for any dialect.
import type { Environment } from "@situ-lisp/expander";
import { type Macro, macros } from "@situ-lisp/expander/internal";
import { type ArgumentsOf, car, cdr, makeInteger, type Value } from "@situ-lisp/reader";
import {
  Character,
  Complex,
  Cons,
  DoubleFloat,
  type FaultTemplate,
  formItems,
  fromBoolean,
  isStackOverflow,
  LispObject,
  LispSymbol,
  lambdaListPattern,
  makeString,
  mostNegativeFixnum,
  programError,
  Ratio,
  SingleFloat,
  simpleError,
  typeError,
} from "@situ-lisp/reader/internal";
import { Escape, type Image, makeFunction, UnhandledError } from "@situ-lisp/runtime/internal";
import type { Language } from "../language.ts";

/** A function or macro that an image can be given. Make one with `defineFunction` or `defineMacro`. */
export abstract class Definition {
  declare private readonly definitionBrand: undefined;

  /** @internal */
  abstract install(language: Language, image: Image): void;
}

/** What a function can do to the image that has called it. */
export interface Caller {
  /** Calls a function, or the global one of a symbol, and gives its first value. */
  call(callee: Value, ...args: Value[]): Value;
  /** Gives a symbol a global function. */
  setFunction(name: Value, definition: Value): void;
  /** Makes a symbol a macro, whose expander is called with the forms of a call's arguments. */
  setMacro(name: Value, expander: Value): void;
  /** Writes to the image's output. */
  write(text: string): void;
}

/** A boolean stands for `t` or `nil`, and a string for a Lisp string. */
export type Returned = Value | boolean | string;

const valueClasses = [Cons, LispSymbol, LispObject, Character, Ratio, SingleFloat, DoubleFloat, Complex];

/** JavaScript's callers have no types to keep them from returning what would corrupt an image. */
function toValue(name: string, returned: Returned): Value {
  if (typeof returned === "boolean") return fromBoolean(returned);
  if (typeof returned === "string") return makeString(returned);
  if (typeof returned === "bigint") return makeInteger(returned);
  if (typeof returned === "number" && (Number.isSafeInteger(returned) || returned === mostNegativeFixnum))
    return returned + 0;
  if (typeof returned === "function" || valueClasses.some((kind) => returned instanceof kind)) return returned;
  const hint = typeof returned === "number" ? " Use makeFloat or makeInteger." : "";
  throw simpleError`The definition of ${name} returned ${String(returned)}, which is no Lisp value.${hint}`;
}

/** An `Error` that a definition throws becomes a Lisp error with its message. */
function throwingFaults<Result>(fault: FaultTemplate, body: () => Result): Result {
  try {
    return body();
  } catch (thrown: unknown) {
    if (!(thrown instanceof Error) || thrown instanceof Escape || isStackOverflow(thrown)) throw thrown;
    throw fault`${thrown.message}`;
  }
}

function asName(name: Value): LispSymbol {
  if (name instanceof LispSymbol) return name;
  throw typeError(name, "symbol");
}

/** The dialect refuses a name that may not be defined, and forgets what the name was. */
function installMacro(language: Language, image: Image, name: LispSymbol, macro: Macro): void {
  language.defineFunction(
    image,
    name,
    makeFunction(image, name, "&rest arguments", () => image.undefinedFunction(name)),
  );
  image.definitions.set(macros, name, macro);
}

function callerOf(language: Language, image: Image): Caller {
  return {
    call: (callee, ...args) => image.toFunction(callee)(...args),
    setFunction: (name, definition) => language.defineFunction(image, asName(name), image.toFunction(definition)),
    setMacro(name, designator): void {
      const expander = image.toFunction(designator);
      const expand = (form: Value): Value => expander(...formItems(cdr(form)));
      installMacro(language, image, asName(name), {
        expand,
        function: makeFunction(image, name, "form environment", (_, form) => expand(form)),
      });
    },
    write: (text) => image.host.writeOutput(text),
  };
}

class Installer extends Definition {
  constructor(readonly install: (language: Language, image: Image) => void) {
    super();
  }
}

function checkDefinition(name: string, lambdaList: string, implementation: unknown): void {
  if (typeof name !== "string" || typeof lambdaList !== "string" || typeof implementation !== "function")
    throw new TypeError('A definition takes a name, a lambda list such as "a &optional b", and a function.');
}

/**
 * A function. Its name is read as in the source, and the lambda list gives the types of its parameters: see
 * `ArgumentsOf`. Return an array for several values, and throw an `Error` to signal one.
 */
export function defineFunction<LambdaList extends string>(
  name: string,
  lambdaList: LambdaList,
  implementation: (caller: Caller, ...args: ArgumentsOf<LambdaList>) => Returned | readonly Returned[],
): Definition {
  checkDefinition(name, lambdaList, implementation);
  return new Installer((language: Language, image: Image): void => {
    const caller = callerOf(language, image);
    const named = language.symbolNamed(image, name);
    const definition = makeFunction(image, named, lambdaList, (_, ...args) => {
      const results = [throwingFaults(simpleError, () => implementation(caller, ...args))].flat();
      return results.map((result: Returned) => toValue(name, result));
    });
    language.defineFunction(image, named, definition);
  });
}

/** A macro, which is given the forms of a call's arguments. Build its expansion with the reader's `lisp` template. */
export function defineMacro<LambdaList extends string>(
  name: string,
  lambdaList: LambdaList,
  expander: (environment: Environment, ...args: ArgumentsOf<LambdaList>) => Returned,
): Definition {
  checkDefinition(name, lambdaList, expander);
  const expand = (form: Value, environment: Environment): Value => {
    const args = lambdaListPattern(lambdaList).match<Environment>(car(form), formItems(cdr(form)), [environment]);
    return toValue(
      name,
      throwingFaults(programError, () => Reflect.apply(expander, undefined, args)),
    );
  };
  return new Installer((language, image) =>
    installMacro(language, image, language.symbolNamed(image, name), { expand }),
  );
}

/** Checks a caller's list. */
export function definitionsIn(definitions: readonly Definition[]): readonly Definition[] {
  if (Array.isArray(definitions) && definitions.every((each) => each instanceof Definition)) return [...definitions];
  throw new TypeError("The definitions must be an array of what defineFunction and defineMacro make.");
}

export function installDefinitions(language: Language, image: Image, definitions: readonly Definition[]): void {
  try {
    for (const definition of definitions) language.run(image, () => definition.install(language, image));
  } catch (thrown: unknown) {
    throw thrown instanceof UnhandledError ? new TypeError(thrown.message) : thrown;
  }
}
