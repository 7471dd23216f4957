// What the libraries of Common Lisp and Emacs Lisp define in the same way. Each dialect's `Section` adds its calling
// convention: a missing optional argument is undefined in one, and nil in the other.
import type { Environment } from "@situ-lisp/expander";
import { type CallSite, globalVariables, macros, transforms } from "@situ-lisp/expander/internal";
import { car, cdr, type Value } from "@situ-lisp/reader";
import { formItems, lambdaListPattern, maximumArguments } from "@situ-lisp/reader/internal";
import { BasicSection, type Image } from "@situ-lisp/runtime/internal";

/** Takes a form as its operator and its arguments. */
type Rewriter<Context, Result> = (name: Value, args: readonly Value[], context: Context) => Result;

/** A section whose definitions the expander knows of too. */
export class DialectSection extends BasicSection {
  override defineVariable(spelling: string, initialValue: (image: Image) => Value | undefined): void {
    super.defineVariable(spelling, initialValue);
    this.define(globalVariables, spelling, { kind: "special" });
  }

  override defineConstant(spelling: string, value: Value): void {
    super.defineConstant(spelling, value);
    this.define(globalVariables, spelling, { kind: "constant", value });
  }

  protected addMacro(spelling: string, rewrite: Rewriter<Environment, Value>): void {
    this.define(macros, spelling, {
      expand: (form, environment) => rewrite(car(form), formItems(cdr(form)), environment),
    });
  }

  /** A call with too few or too many arguments is left alone, so that the function itself signals the error. */
  protected addTransform(spelling: string, lambdaList: string, rewrite: Rewriter<CallSite, Value | undefined>): void {
    const name = this.resolve(spelling);
    this.define(transforms, spelling, (args, call) => {
      const pattern = lambdaListPattern(lambdaList);
      const fits = args.length >= pattern.required && args.length <= maximumArguments(pattern);
      return fits ? rewrite(name, args, call) : undefined;
    });
  }
}
