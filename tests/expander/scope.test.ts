import { Scope } from "@situ-lisp/expander/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

test("a scope of any depth gives the innermost meaning", () => {
  const names = fc.array(fc.nat(200), { minLength: 1, maxLength: 600, size: "max" });
  const agrees = fc.property(names, (bound) => {
    const scope = bound.reduce((outer, name, index) => new Scope(name, index, outer), undefined);
    const wanted = Array.from({ length: 202 }, (_, name) => name);
    expect(wanted.map((name) => scope.find(name) ?? -1)).toEqual(wanted.map((name) => bound.lastIndexOf(name)));
  });
  fc.assert(agrees, { seed: 1, numRuns: 50 });
});
