import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, evaluateSyntax, formReader, globalEnvironment } from "@situ-lisp/common-lisp/internal";
import {
  Cons,
  DoubleFloat,
  Fault,
  listItems,
  makeInteger,
  Ranges,
  Reader,
  Source,
  StandaloneClient,
  showFault,
  showForm,
  stringText,
  TextInput,
} from "@situ-lisp/reader/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

function read(text: string, features: string[] = []) {
  const input = new TextInput(text);
  const ranges = new Ranges(new Source("test", text));
  input.ranges = ranges;
  return { form: new Reader(input, new StandaloneClient(features)).readObject(), ranges };
}

function faultOf(text: string): Fault {
  try {
    read(text);
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
  throw new Error(`${text} was read without a fault.`);
}

const textOf = (range) => range.source.text.slice(range.start, range.end);

describe("objects", () => {
  test.each([
    ["(a . (b . c))", "(A B . C)"],
    ["(1. +2 -6/4 .5 1e2 1d0 1+ -)", "(1 2 -3/2 0.5 100.0 1d0 1+ -)"],
    ["(#b101 #o17 #xFF #3r12 #c(1 0))", "(5 15 255 5 1)"],
    ["(a\\b |c d|e :k #:g)", "(Ab c dE :K #:G)"],
    ["(#\\a #\\space #\\()", "(#\\a #\\Space #\\()"],
    ["(#3(a b) #4*10)", "(#(A B B) #(1 0 0 0))"],
    ["`(a ,b ,@c #'d 'e)", "`(A ,B ,@C #'D 'E)"],
    ["(a #| x #| y |# |# b ; c\n)", "(A B)"],
    ["(#+on a #-on no:such #+(or off (not on)) #.b c)", "(A C)"],
  ])("%s", (text, shown) => expect(showForm(read(text, ["ON"]).form)).toBe(shown));

  test("a label makes a cycle", () => {
    const { form } = read("#1=(a . #1#)");
    expect(form instanceof Cons && form.cdr).toBe(form);
  });
});

describe("faults", () => {
  test.each([
    ["(a (b c", "END-OF-FILE", "(b c", "never closed"],
    ['(a "b', "END-OF-FILE", '"b', "never closed"],
    ["(a . b c)", "READER-ERROR", "(a . b c", "Only one object"],
    ["(a ,b)", "READER-ERROR", ",", "not inside a backquote"],
    ["(a no:such)", "READER-ERROR", "no:such", "does not exist"],
    ["(1/0)", "READER-ERROR", "1/0", "denominator of zero"],
    ["(1e99)", "READER-ERROR", "1e99", "outside the range"],
    ["(#2#)", "READER-ERROR", "#2#", "not defined"],
  ])("%s", (text, type, culprit, cause) => {
    const fault = faultOf(text);
    expect([fault.type.name, textOf(fault.range)]).toEqual([type, culprit]);
    expect(showFault(fault)).toContain(cause);
  });
});

describe("ranges", () => {
  test("each occurrence of a symbol has its own", () => {
    const { form, ranges } = read("(x  x)");
    expect([form, form.cdr].map((cell) => ranges.elements.get(cell)?.start)).toEqual([1, 4]);
  });

  test("they pass through a reader macro written in Lisp", () => {
    const image = createImage(new MemoryHost());
    const definition = "(set-macro-character #\\! (lambda (stream char) (list char (read stream t nil t))))";
    const next = formReader(image, new Source("test", `${definition} (f !(g 1))`));
    evaluateSyntax(image, next(), globalEnvironment(image), undefined);
    const { form, ranges } = next();
    const made = listItems(form)[1];
    expect([made, listItems(made)[1]].map((list) => textOf(ranges.lists.get(list)))).toEqual(["!(g 1)", "(g 1)"]);
  });
});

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
