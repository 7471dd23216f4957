import type { LispFunction, Value } from "@situ-lisp/reader";
import { programError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Instance, type Layout } from "./model.ts";

/** An instance that is also a function. */
export class FuncallableInstance extends Instance {
  /** The object as Lisp code has it. */
  callable: LispFunction;
  /** What `set-funcallable-instance-function` gave. */
  behaviour: LispFunction | undefined = undefined;

  constructor(
    readonly image: Image,
    layout: Layout,
  ) {
    super(layout);
    this.callable = (...args: Value[]): Value => this.invoke(args);
    this.callable.instance = this;
  }

  invoke(args: Value[]): Value {
    return (
      this.behaviour?.(...args) ?? this.image.signal(programError`${this.callable} has not been given a function.`)
    );
  }
}
