import { listItems, type Value } from "@situ-lisp/reader";
import { Cons, Fault, Reader, StandaloneClient, showFault, showForm, TextInput } from "@situ-lisp/reader/internal";
import { describe, expect, test } from "vitest";
import { read } from "../support/forms.ts";

function faultOf(text: string) {
  try {
    read(text);
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
  throw new Error(`${text} was read.`);
}

describe("syntax", () => {
  test.each([
    ["foo", "FOO"],
    ["|a b|c", "a bC"],
    ["a\\b", "Ab"],
    [":key", ":KEY"],
    ["cl:car", "CAR"],
    ["#:new", "#:NEW"],
    ["1+", "1+"],
    ["+.", "+."],
    ["-12", "-12"],
    ["12.", "12"],
    ["9007199254740993", "9007199254740993"],
    ["-4/6", "-2/3"],
    ["4/2", "2"],
    [".5", "0.5"],
    ["1e2", "100.0"],
    ["1.5d0", "1.5d0"],
    ["#xFF", "255"],
    ["#b-101/11", "-5/3"],
    ["#36rZ", "35"],
    ["#c(1 0)", "1"],
    ["#c(1 2.0)", "#C(1.0 2.0)"],
    ["#\\a", "#\\a"],
    ["#\\(", "#\\("],
    ["#\\space", "#\\Space"],
    ["#\\U+3BB", "#\\λ"],
    ['"a\\"😀"', '"a\\"😀"'],
    ["(a . b)", "(A . B)"],
    ["(a . (b))", "(A B)"],
    ["( ; note\n a #| x #| y |# |# )", "(A)"],
    ["#3(a b)", "#(A B B)"],
    ["#*10", "#(1 0)"],
    ["'a", "'A"],
    ["#'a", "#'A"],
    ["`(a ,b ,@c `(d ,,e))", "`(A ,B ,@C `(D ,,E))"],
    ["(#+(or) nowhere:a #-(or) b #+(and) c)", "(B C)"],
    ["(#+nil #+nil a b c)", "(C)"],
  ])("%s", (text, shown) => expect(showForm(read(text).form)).toBe(shown));

  test("a single float is rounded once", () => {
    expect(read("1.00000005960464477540").form).toEqual({ value: 1 + 2 ** -23 });
  });

  test("labels make shared and circular structure", () => {
    const [first, second, ring] = listItems(read("(#1=(a) #1# #2=(b . #2#))").form);
    expect(first).toBe(second);
    expect((ring as Cons).cdr).toBe(ring);
  });

  test("forms are read one at a time", () => {
    const reader = new Reader(new TextInput("a (b) "), new StandaloneClient());
    expect([reader.read(), reader.read(), reader.read()].map((form) => form && showForm(form))).toEqual([
      "A",
      "(B)",
      undefined,
    ]);
  });
});

describe("readtables", () => {
  test.each([
    ["upcase", "(AB AB AB)"],
    ["downcase", "(ab ab ab)"],
    ["preserve", "(ab Ab AB)"],
    ["invert", "(AB Ab ab)"],
  ] as const)("case %s", (mode, shown) => {
    const client = new StandaloneClient();
    client.readtable().case = mode;
    expect(showForm(read("(ab Ab AB)", client).form)).toBe(shown);
  });

  test("macro characters and dispatch characters", () => {
    const client = new StandaloneClient();
    client
      .readtable()
      .setSyntax(33, { type: "terminating", macro: { read: (reader) => new Cons(0, reader.readObject()) } });
    client.readtable().setDispatchMacro(35, 121, { read: (_reader, _code, argument) => argument });
    expect(showForm(read("(a!b #7Y)", client).form)).toBe("(A (0 . B) 7)");
  });
});

describe("ranges", () => {
  test("each occurrence has its own", () => {
    const { form, ranges } = read("(x\n  'x #-(or) (x))");
    const spans: string[] = [];
    for (let cell: Value = form; cell instanceof Cons; cell = cell.cdr) {
      const { source, start, end } = ranges.elements.get(cell) ?? expect.fail();
      spans.push(`${Object.values(source.positionAt(start)).join(":")} ${source.text.slice(start, end)}`);
    }
    expect(spans).toEqual(["1:2 x", "2:3 'x", "2:13 (x)"]);
  });
});

describe("errors", () => {
  test.each([
    ["(a (b)", 0, "never closed"],
    ['(a "b', 3, "string that is never closed"],
    [")", 0, "closes nothing"],
    ["(a . b c)", 0, "Only one object"],
    ["(. a)", 1, "dots alone"],
    ["(a nowhere:b)", 3, "package NOWHERE does not exist"],
    ["cl-user:car", 0, "not exported"],
    ["a:b:c", 0, "too many colons"],
    ["(a ,b)", 3, "not inside a backquote"],
    ["1/0", 0, "denominator of zero"],
    ["1e99", 0, "outside the range"],
    ["#\\nosuch", 0, "no character named"],
    ["#1#", 0, "not defined"],
    ["#!", 0, "No reader macro"],
    ["#2(a b c)", 0, "more than the stated"],
    ["#2a((1) ())", 0, "differ in length"],
  ])("%s", (text, start, cause) => {
    const fault = faultOf(text);
    expect(showFault(fault)).toContain(cause);
    expect(fault.range?.start).toBe(start);
  });
});
