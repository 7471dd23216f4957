import { LispHandle } from "@situ-lisp/api";
import { harmless } from "@situ-lisp/reader/internal";

/** The handle of an object in another thread. Printing cannot wait, so it shows the object as it was when it last crossed. */
export class RemoteHandle extends LispHandle {
  #text = "";
  readonly #copy: () => Promise<unknown>;

  constructor(copy: () => Promise<unknown>) {
    super();
    this.#copy = copy;
  }

  showAs(text: string): this {
    this.#text = text;
    return this;
  }

  copy(): Promise<unknown> {
    return this.#copy();
  }

  override toString(): string {
    return this.#text;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `LispHandle ${harmless(this.#text)}`;
  }
}
