/**
 * Does for a class what `extends` would, but leaves it a base class, with no `super()` to call. Inside a `try`, where
 * all library code runs, V8 11 does not optimise that call away, and it costs more than the rest of making a small
 * object. So this is for classes whose instances are made all the time. No ancestor may have a field or a constructor.
 * An interface of the class's name tells TypeScript what it inherits.
 */
export function inherit<Base extends object>(
  derived: { readonly prototype: NoInfer<Base> },
  base: { readonly prototype: Base },
): void {
  Object.setPrototypeOf(derived.prototype, base.prototype);
}
