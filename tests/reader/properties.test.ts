import { makeInteger, stringText } from "@situ-lisp/reader";
import { DoubleFloat, Fault } from "@situ-lisp/reader/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read } from "../support/forms.ts";

describe("properties", () => {
  const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

  test("an integer reads back in any radix", () => {
    check(
      fc.property(fc.bigInt(), fc.integer({ min: 2, max: 36 }), (integer, radix) => {
        expect(read(`#${radix}r${integer.toString(radix)}`).form).toBe(makeInteger(integer));
      }),
    );
  });

  test("a double reads back exactly", () => {
    check(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true, min: 0 }), (value) => {
        expect(read(value.toExponential().replace("e", "d")).form).toEqual(new DoubleFloat(value));
      }),
    );
  });

  test("escapes keep any text", () => {
    check(
      fc.property(fc.string({ unit: "grapheme" }), (text) => {
        const escaped = text.replace(/["|\\]/g, "\\$&");
        expect([stringText(read(`"${escaped}"`).form), read(`|${escaped}|`).form.name]).toEqual([text, text]);
      }),
    );
  });

  test("any text gives an object or a fault with a range", () => {
    check(
      fc.property(fc.string({ unit: fc.constantFrom(..."()#'`,@.:|\\\"+-=*/ 012acrx") }), (text) => {
        let outcome: unknown;
        try {
          outcome = read(text).form;
        } catch (thrown) {
          outcome = thrown instanceof Fault ? thrown.range : undefined;
        }
        expect(outcome).toBeDefined();
      }),
    );
  });
});
