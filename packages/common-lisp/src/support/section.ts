import { type CallSite, type Environment, globalVariables, macros, transforms } from "@situ-lisp/expander/internal";
import {
  type ArgumentsOf,
  car,
  cdr,
  formItems,
  lambdaListPattern,
  maximumArguments,
  Namespace,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, LibrarySection } from "@situ-lisp/runtime/internal";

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
export class Section extends LibrarySection {
  constructor() {
    super(symbol);
  }

  /** An expander sees only the form's parts and the environment, so that a tool can run it with no image. */
  defineMacro<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    expander: FormRewriter<Environment, LambdaList, Value>,
  ): void {
    this.define(macroLambdaLists, spelling, lambdaList);
    this.define(macros, spelling, {
      expand: (form, environment) => rewrite(car(form), lambdaList, expander, formItems(cdr(form)), environment),
    });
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
    const name = symbol(spelling);
    this.define(transforms, spelling, (args, call) => {
      const pattern = lambdaListPattern(lambdaList);
      const fits = args.length >= pattern.required && args.length <= maximumArguments(pattern);
      return fits ? rewrite(name, lambdaList, transform, args, call) : undefined;
    });
  }

  override defineVariable(spelling: string, initialValue: (image: Image) => Value | undefined): void {
    super.defineVariable(spelling, initialValue);
    this.define(globalVariables, spelling, { kind: "special" });
  }

  override defineConstant(spelling: string, value: Value): void {
    super.defineConstant(spelling, value);
    this.define(globalVariables, spelling, { kind: "constant", value });
  }
}
