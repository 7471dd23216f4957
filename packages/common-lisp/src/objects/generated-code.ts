// Small JavaScript functions that are written for one generic function or one class, once it is hot.
import type { LispFunction } from "@situ-lisp/reader/internal";
import { generateFunction, type Image } from "@situ-lisp/runtime/internal";

export class GeneratedCode {
  private readonly names = new Map<unknown, string>();

  constructor(readonly image: Image) {}

  /** The name of a constant. No text of the program gets into the code in any other way. */
  refer(referent: unknown): string {
    const name = this.names.get(referent) ?? `k${this.names.size}`;
    this.names.set(referent, name);
    return name;
  }

  /** Nothing, where code cannot be generated. */
  compile(parameters: readonly string[], body: string): LispFunction | undefined {
    const referents = Object.fromEntries([...this.names].map(([referent, name]) => [name, referent]));
    return generateFunction(this.image, referents, `function (${parameters.join(", ")}) { ${body} }`);
  }
}
