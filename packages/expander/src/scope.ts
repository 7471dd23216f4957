// The bindings of one kind that are in force: an association list, innermost first, which environments share.
import type { Value } from "@situ-lisp/reader";

/** Each binding at a multiple of this depth can answer for that many, so that a huge function is not quadratic. */
const stride = 128;

interface Summary<Meaning> {
  readonly bindings: ReadonlyMap<Value, Scope<Meaning>>;
  readonly beyond: Scope<Meaning> | undefined;
}

export class Scope<Meaning> {
  readonly depth: number;
  private summary: Summary<Meaning> | undefined = undefined;

  constructor(
    readonly name: Value,
    readonly meaning: Meaning,
    readonly outer: Scope<Meaning> | undefined,
  ) {
    this.depth = (outer?.depth ?? 0) + 1;
  }

  /** The innermost meaning of a name. */
  find(name: Value): Meaning | undefined {
    let scope: Scope<Meaning> | undefined = this;
    for (; scope !== undefined && scope.depth % stride !== 0; scope = scope.outer)
      if (scope.name === name) return scope.meaning;
    for (; scope !== undefined; scope = scope.summary.beyond) {
      scope.summary ??= scope.summarise();
      const found = scope.summary.bindings.get(name);
      if (found !== undefined) return found.meaning;
    }
    return undefined;
  }

  /** The bindings whose meaning passes a test. */
  keep(test: (meaning: Meaning) => boolean): Scope<Meaning> | undefined {
    const outer = this.outer?.keep(test);
    return test(this.meaning) ? new Scope(this.name, this.meaning, outer) : outer;
  }

  private summarise(): Summary<Meaning> {
    const bindings = new Map<Value, Scope<Meaning>>();
    let scope: Scope<Meaning> | undefined = this;
    for (; scope !== undefined && scope.depth > this.depth - stride; scope = scope.outer)
      if (!bindings.has(scope.name)) bindings.set(scope.name, scope);
    return { bindings, beyond: scope };
  }
}
