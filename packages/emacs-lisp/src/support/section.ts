// How the library is written. A file exports one Section, and its folder's index.ts lists them.
//
// - `defineFunction(name, "a &optional b", (image, a, b) => result)`. A missing optional argument is NIL. `&rest`
//   gives an array. `&key` gives one object, in which a missing keyword is undefined. A boolean result is t or nil;
//   never return an array, which the core takes for multiple values. A closure for Lisp is made by `emacsFunction`.
// - `defineMacro(name, lambdaList, (environment, ...parts) => form)` builds Emacs Lisp with elisp`...` and `gensym`;
//   see forms.ts. `imageOf(environment)` is the image, for what Emacs keeps in property lists.
// - Symbols and templates: symbols.ts. Values and narrowers: arguments.ts. Signalling: errors.ts.

import { DialectSection } from "@situ-lisp/compiler/internal";
import type { Environment } from "@situ-lisp/expander";
import { type CallSite, macros } from "@situ-lisp/expander/internal";
import {
  type ArgumentsOf,
  car,
  cdr,
  type LispFunction,
  type LispSymbol,
  listOf,
  NIL,
  type Value,
} from "@situ-lisp/reader";
import { type Argument, Cons, formItems, lambdaListPattern, makeString, Namespace } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Image, makeFunction, type Result } from "@situ-lisp/runtime/internal";
import { asList } from "./arguments.ts";
import { builtinProperties } from "./properties.ts";
import { el } from "./symbols.ts";

type Supplied<Parameters> = { [Index in keyof Parameters]: Exclude<Parameters[Index], undefined> };

/** As `ArgumentsOf`, but an optional parameter is always a `Value`. */
export type EmacsArguments<LambdaList extends string> =
  Supplied<ArgumentsOf<LambdaList>> extends infer Parameters extends unknown[] ? Parameters : never;

type Taking<First, LambdaList extends string, Returned> = (
  first: First,
  ...args: EmacsArguments<LambdaList>
) => Returned;
type Erased<First, Returned> = (first: First, ...args: Argument[]) => Returned;

/** The lambda list does at run time what `EmacsArguments` does in the types, which TypeScript cannot see. */
function defaultingToNil<First, LambdaList extends string, Returned>(
  lambdaList: LambdaList,
  implementation: Taking<First, LambdaList, Returned>,
): Erased<First, Returned> {
  const run = implementation as unknown as Erased<First, Returned>;
  const { required, optional, rest, keys } = lambdaListPattern(lambdaList);
  if (optional === 0) return run;
  if (required + optional <= 4 && !rest && keys === undefined)
    return (first, a = NIL, b = NIL, c = NIL, d = NIL) => run(first, a, b, c, d);
  return (first, ...args) => run(first, ...args.map((argument: Argument) => argument ?? NIL));
}

/** Makes a Lisp function. Every function that TypeScript code hands to Emacs Lisp code is made here. */
export function emacsFunction<LambdaList extends string>(
  image: Image,
  name: Value,
  lambdaList: LambdaList,
  implementation: Taking<Image, LambdaList, Result>,
): LispFunction {
  return makeFunction<string>(image, name, lambdaList, defaultingToNil(lambdaList, implementation));
}

function rewrite<Context, LambdaList extends string, Returned>(
  name: Value,
  lambdaList: LambdaList,
  rewriter: Taking<Context, LambdaList, Returned>,
  args: readonly Value[],
  context: Context,
): Returned {
  return defaultingToNil(lambdaList, rewriter)(
    context,
    ...lambdaListPattern(lambdaList).match<Argument>(name, args, []),
  );
}

/** Gives the form that a `(declare (property . values))` in a definition stands for, which follows the definition. */
export type DeclarationHandler = (name: LispSymbol, lambdaList: Value, values: readonly Value[]) => Value;

export const declarationHandlers = new Namespace<DeclarationHandler>("declare property");

/** Functions of which Situ has a plainer version than Emacs has in Lisp. An installed Emacs's takes the place of each. */
export const standIns = new Namespace<true>("stand-in");

export const specialFormLambdaLists = new Namespace<string>("special form");

export class Section extends DialectSection {
  constructor() {
    super(el);
  }

  defineFunction<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    implementation: Taking<Image, LambdaList, Result>,
  ): void {
    this.define(builtinFunctions, spelling, {
      lambdaList,
      instantiate: (image: Image) => emacsFunction(image, el(spelling), lambdaList, implementation),
    });
  }

  markStandIns(...spellings: string[]): void {
    for (const spelling of spellings) this.define(standIns, spelling, true);
  }

  /** Another name for a function of the library. */
  defineAlias(spelling: string, target: string): void {
    this.define(builtinFunctions, spelling, {
      lambdaList: "&rest arguments",
      instantiate: (image: Image) =>
        image.definitions.get(builtinFunctions, el(target))?.instantiate(image) ?? image.toFunction(el(target)),
    });
  }

  defineMacro<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    expander: Taking<Environment, LambdaList, Value>,
  ): void {
    this.addMacro(spelling, (name, args, environment) => rewrite(name, lambdaList, expander, args, environment));
  }

  /** Another name for a macro. */
  defineMacroAlias(spelling: string, target: string): void {
    this.define(macros, spelling, { expand: (form) => new Cons(el(target), cdr(form)) });
  }

  /**
   * A macro that expands into the core's operators, and that `macroexpand` leaves alone. `macroexpand-all` takes all
   * its arguments for forms, unless evaluation/macroexpand-all.ts knows better.
   */
  defineSpecialForm<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    expander: Taking<Environment, LambdaList, Value>,
  ): void {
    this.define(specialFormLambdaLists, spelling, lambdaList);
    this.define(macros, spelling, {
      special: true,
      expand: (form, environment) =>
        rewrite(car(form), lambdaList, expander, formItems(asList(cdr(form))), environment),
    });
  }

  /** Rewrites calls that fit the lambda list into faster forms: see `Transform`. Returning nothing leaves the call alone. */
  defineTransform<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    transform: Taking<CallSite, LambdaList, Value | undefined>,
  ): void {
    this.addTransform(spelling, lambdaList, (name, args, call) => rewrite(name, lambdaList, transform, args, call));
  }

  defineProperty(spelling: string, property: string, initialValue: (image: Image) => Value): void {
    this.append(builtinProperties, spelling, [el(property), initialValue]);
  }

  /** An error symbol. `ancestors` are all its other conditions, nearest first. */
  defineError(spelling: string, message: string, ancestors: readonly string[] = ["error"]): void {
    this.defineProperty(spelling, "error-conditions", () => listOf([spelling, ...ancestors].map(el)));
    this.defineProperty(spelling, "error-message", () => makeString(message));
  }

  /** A property of `declare` in `defun` and `defmacro`, such as "gv-setter". */
  defineDeclaration(property: string, handler: DeclarationHandler): void {
    this.define(declarationHandlers, property, handler);
  }
}
