import { DialectSection } from "@situ-lisp/compiler/internal";
import type { Environment } from "@situ-lisp/expander";
import type { CallSite } from "@situ-lisp/expander/internal";
import { type ArgumentsOf, symbol, type Value } from "@situ-lisp/reader";
import { lambdaListPattern, Namespace } from "@situ-lisp/reader/internal";
import {
  builtinFunctions,
  type Implementation,
  libraryFunction,
  makeExitingFunction,
} from "@situ-lisp/runtime/internal";

type FormRewriter<Context, LambdaList extends string, Result> = (
  context: Context,
  ...args: ArgumentsOf<LambdaList>
) => Result;

function rewrite<Context, LambdaList extends string, Result>(
  name: Value,
  lambdaList: LambdaList,
  rewriter: FormRewriter<Context, LambdaList, Result>,
  args: readonly Value[],
  context: Context,
): Result {
  return Reflect.apply(rewriter, undefined, lambdaListPattern(lambdaList).match<Context>(name, args, [context]));
}

/** The lambda lists of macros, to show to users. */
export const macroLambdaLists = new Namespace<string>("macro lambda list");

/** The definitions of one source file of the library. Names are spelled as for `symbol`. */
export class Section extends DialectSection {
  constructor() {
    super(symbol);
  }

  defineFunction<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    implementation: Implementation<LambdaList>,
  ): void {
    this.define(builtinFunctions, spelling, libraryFunction(symbol(spelling), lambdaList, implementation));
  }

  /** For a function that may return `pending` in place of throwing an exit: see `makeExitingFunction`. */
  defineExitingFunction<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    implementation: Implementation<LambdaList>,
  ): void {
    const builtin = libraryFunction(symbol(spelling), lambdaList, implementation, makeExitingFunction);
    this.define(builtinFunctions, spelling, builtin);
  }

  /** An expander sees only the form's parts and the environment, so that a tool can run it with no image. */
  defineMacro<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    expander: FormRewriter<Environment, LambdaList, Value>,
  ): void {
    this.define(macroLambdaLists, spelling, lambdaList);
    this.addMacro(spelling, (name, args, environment) => rewrite(name, lambdaList, expander, args, environment));
  }

  /**
   * Rewrites calls that fit the lambda list into faster forms that signal the same errors: see `Transform`.
   * Returning nothing leaves the call alone. The result is transformed in its turn, so it must not be the same call.
   */
  defineTransform<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    transform: FormRewriter<CallSite, LambdaList, Value | undefined>,
  ): void {
    this.addTransform(spelling, lambdaList, (name, args, call) => rewrite(name, lambdaList, transform, args, call));
  }
}
