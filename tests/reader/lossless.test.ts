import { descendants, isForm, nodesAt, parse, print, type SyntaxNode } from "@situ-lisp/reader";
import { Fault, keywordPackage, Reader, TextInput, TolerantClient } from "@situ-lisp/reader/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lispLikeText } from "../support/mutations.ts";

function shape(node: SyntaxNode): string {
  if (!("children" in node)) return node.kind === "symbol" ? node.text : `${node.kind}:${node.text}`;
  const parts = node.children.filter(({ kind }) => kind !== "whitespace" && kind !== "punctuation").map(shape);
  return `${isForm(node) ? node.kind : "skipped"}[${parts.join(" ")}]`;
}

const shapeOf = (text: string, features: string[] = []) =>
  parse(text, { features })
    .children.filter(({ kind }) => kind !== "whitespace")
    .map(shape)
    .join(" ");

const errorsOf = (text: string) =>
  parse(text).diagnostics.map(({ code, origin: { range } }) => `${code} ${text.slice(range?.start, range?.end)}`);

describe("the tree", () => {
  test.each([
    ["(a . 1/2) ; c\r\n", "list[a number:1/2] comment:; c"],
    ["'a #'b `(,c ,@d)", "quote[a] function[b] backquote[list[unquote[c] unquote[d]]]"],
    ['#(#\\( "\\"" #*01 #xff)', 'vector[character:#\\( string:"\\"" bit-vector:#*01 number:#xff]'],
    ["#| a #| b |# |# #1=(#1#)", "comment:#| a #| b |# |# label[list[label-reference:#1#]]"],
    ["#.(launch) #2A((1)) #S(p)", "read-eval[list[launch]] dispatch[list[list[number:1]]] dispatch[list[p]]"],
    ["#+a x #-a y #+(or b (not c)) z", "conditional[a x] skipped[a y] conditional[list[or b list[not c]] z]"],
    ["'#-a x y", "quote[skipped[a x] y]"],
    ["#+b #+b x y z", "skipped[b skipped[b x] y] z"],
    ["#+b (#\\no-name 1/0 a:b:c ,x)", "skipped[b list[invalid:#\\no-name invalid:1/0 invalid:a:b:c unquote[x]]]"],
    ["\ufeff#!/bin/situ\nx", "comment:#!/bin/situ x"],
    ["; a\rb", "comment:; a b"],
    ["#999999999*1", "bit-vector:#999999999*1"],
  ])("of %j", (text, expected) => {
    expect(shapeOf(text, ["a"])).toBe(expected);
    expect(parse(text, { features: ["a"] }).diagnostics).toEqual([]);
  });

  test("tells what atoms denote", () => {
    expect(parse('a|b| :k #:u no:x no::y #\\Space "a\\\\"').children.filter(isForm)).toMatchObject([
      { name: "Ab", qualifier: "none" },
      { name: "K", qualifier: "keyword" },
      { name: "U", qualifier: "uninterned" },
      { name: "X", qualifier: "external", packageName: "NO" },
      { name: "Y", qualifier: "internal", packageName: "NO" },
      { value: " " },
      { value: "a\\" },
    ]);
  });

  test("finds the nodes at an offset", () => {
    expect(nodesAt(parse("a (b 'cd)"), 7).map(print)).toEqual(["(b 'cd)", "'cd", "cd"]);
  });

  test("interns nothing", () => {
    parse("(:never-seen-before #+:nor-this-one x)");
    expect(["NEVER-SEEN-BEFORE", "NOR-THIS-ONE"].map((name) => keywordPackage.find(name))).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("tolerates an unknown dispatch character", () => {
    expect(shapeOf('(#?"a" #_)')).toBe('list[dispatch[string:"a"] dispatch[]]');
    expect(shapeOf('#"a)" b')).toBe('dispatch[string:"a)"] b');
    expect(parse("#?a").diagnostics).toMatchObject([{ severity: "style-warning", code: "unknown-dispatch" }]);
  });
});

describe("recovery", () => {
  test.each([
    ["a) b)", ["unmatched-parenthesis )", "unmatched-parenthesis )"]],
    ["(a (b", ["unclosed (", "unclosed ("]],
    ['a "b', ['unclosed "b']],
    ["a |b", ["unclosed |b"]],
    ["#| a", ["unclosed #| a"]],
    ["(a ') #'", ["missing-form '", "missing-form #'"]],
    ["(#+a)", ["missing-form #+"]],
    ["(. a) (a .) (a . b c) #(a . b)", ["misplaced-dot .", "misplaced-dot )", "misplaced-dot c", "misplaced-dot ."]],
    [",a `,@b `(,,c) `#.,d", ["misplaced-comma ,", "misplaced-comma `,@b", "misplaced-comma ,", "misplaced-comma ,"]],
    [
      "1/0 a:b:c .. #\\nope #b2 #*2 1e99",
      "1/0 a:b:c .. #\\nope #b2 #*2 1e99".split(" ").map((atom) => `invalid-atom ${atom}`),
    ],
    ["#<a> (#)", ["invalid-atom #", "invalid-atom #"]],
    [
      "(#1=a #1=b #2#) #1# #3=#3#",
      ["invalid-label #1=", "invalid-label #2#", "invalid-label #1#", "invalid-label #3=#3#"],
    ],
    ["#+1 a #-(xor a) b", ["invalid-feature 1", "invalid-feature (xor a)"]],
    ["#C(1) #2A((1) ()) #1(a b)", ["invalid-literal #C(1)", "invalid-literal #2A((1) ())", "invalid-literal #1(a b)"]],
  ])("from %j", (text, errors) => {
    expect(errorsOf(text)).toEqual(errors);
    expect(print(parse(text))).toBe(text);
  });

  test("a missing parenthesis spoils only its own form", () => {
    expect(shapeOf("(a (b)\n(c\n(d))\n(e\n(f)")).toBe("list[a list[b]] list[c list[d]] list[e] list[f]");
  });

  test.each([
    ["(", 1_000_000],
    ["'", 100_000],
    ["#+", 100_000],
    [")", 100_000],
  ])("from %s, %i times", (piece, count) => {
    const text = piece.repeat(count);
    const tree = parse(text);
    expect(print(tree) === text).toBe(true);
    expect(tree.diagnostics.length).toBeGreaterThan(0);
  });
});

describe("properties", () => {
  const anyText = fc.oneof(fc.string({ unit: "binary" }), lispLikeText);

  test("any text comes back, and each node lies where it says", () => {
    fc.assert(
      fc.property(anyText, (text) => {
        const tree = parse(text);
        expect(print(tree)).toBe(text);
        for (const node of descendants(tree)) expect(print(node)).toBe(text.slice(node.start, node.end));
        for (const { origin } of tree.diagnostics) expect(origin.range?.end).toBeLessThanOrEqual(text.length);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  test("the real reader finds an error exactly where this does, and otherwise as many forms", () => {
    const countForms = (text: string) => {
      const input = new TextInput(text);
      const client = new TolerantClient();
      let count = 0;
      try {
        while (new Reader(input, client).read() !== undefined) count++;
        return count;
      } catch (thrown) {
        if (thrown instanceof Fault) return "error";
        throw thrown;
      }
    };
    fc.assert(
      fc.property(lispLikeText, (text) => {
        // The two differ on purpose about what only an image, or only a file, gives a meaning.
        fc.pre(!/#\d*[^\\'(*:x=#|\d]|\ufeff|\r/.test(text));
        const { children, diagnostics } = parse(text);
        expect(diagnostics.length > 0 ? "error" : children.filter(isForm).length).toBe(countForms(text));
      }),
      { seed: 2, numRuns: 5000 },
    );
  });
});
