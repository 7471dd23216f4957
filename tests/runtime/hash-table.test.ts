import { gensym, list } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import { makeHashTable } from "@situ-lisp/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

test("a hash table agrees with a Map, in its contents and their order", () => {
  const symbols = Array.from({ length: 60 }, () => gensym());
  const makers = [(id) => id, (id) => symbols[id], (id) => makeString(`${id}`), (id) => list(id, symbols[0])];
  const keyOf = (id) => makers[id % makers.length](id);
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(symbols.length - 1)), { maxLength: 400, size: "max" });
  const agrees = fc.property(steps, (script) => {
    const table = makeHashTable("equal");
    const model = new Map();
    script.forEach(([stores, id], step) => {
      expect(table.get(keyOf(id))).toBe(model.get(id));
      if (stores) {
        table.set(keyOf(id), step);
        model.set(id, step);
      } else expect(table.delete(keyOf(id))).toBe(model.delete(id));
    });
    const values = [];
    table.forEach((_, value) => {
      values.push(value);
    });
    expect(values).toEqual([...model.values()]);
    expect(table.count).toBe(model.size);
  });
  fc.assert(agrees, { seed: 1, numRuns: 20 });
});
