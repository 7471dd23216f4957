// A function crosses as a wrapper that converts its arguments. It always gets the same wrapper, and a wrapper that
// crosses back is the function again.
import type { LispFunction } from "@situ-lisp/reader";
import type { AnyFunction } from "../javascript/operations.ts";

/** What each wrapper stands for. One image's crossings share this, whatever their rules of conversion. */
export class Originals {
  readonly inLisp = new WeakMap<AnyFunction, LispFunction>();
  readonly inJavaScript = new WeakMap<LispFunction, AnyFunction>();
}

export class FunctionCrossing {
  private readonly lispWrappers = new WeakMap<AnyFunction, LispFunction>();
  private readonly javaScriptWrappers = new WeakMap<LispFunction, AnyFunction>();

  constructor(
    private readonly originals: Originals,
    private readonly wrapForLisp: (original: AnyFunction) => LispFunction,
    private readonly wrapForJavaScript: (original: LispFunction) => AnyFunction,
  ) {}

  toLisp(value: AnyFunction): LispFunction {
    const known = this.originals.inLisp.get(value) ?? this.lispWrappers.get(value);
    if (known !== undefined) return known;
    const wrapper = this.wrapForLisp(value);
    this.lispWrappers.set(value, wrapper);
    this.originals.inJavaScript.set(wrapper, value);
    return wrapper;
  }

  fromLisp(value: LispFunction): AnyFunction {
    const known = this.originals.inJavaScript.get(value) ?? this.javaScriptWrappers.get(value);
    if (known !== undefined) return known;
    const wrapper = this.wrapForJavaScript(value);
    this.javaScriptWrappers.set(value, wrapper);
    this.originals.inLisp.set(wrapper, value);
    return wrapper;
  }
}
