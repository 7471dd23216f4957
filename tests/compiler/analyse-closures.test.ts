import { analyseClosures, findLoops, lower } from "@situ-lisp/compiler/internal";
import type { Value } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import { describe, expect, test } from "vitest";
import { treeOf } from "../support/forms.ts";

const analysisOf = (text: string) => analyseClosures(lower(treeOf(text), () => expect.fail()));
const names = (items: Iterable<{ name: Value }>) => [...items].map(({ name }) => showForm(name)).join(" ");

test("closures are flat", () => {
  const analysis = analysisOf(
    "(let (a b c) (setq c 1) (block out #'(lambda () a #'(lambda () (setq b (return-from out))))) c)",
  );
  expect([...analysis.captures.values()].map(names)).toEqual(["A B OUT", "B OUT"]);
  expect([names(analysis.captured), names(analysis.assigned)]).toEqual(["A B OUT", "C B"]);
  expect([...analysis.reads.values()]).toEqual([2, 1, 1, 1]);
});

test.each([
  "(let (x) x)",
  "(labels ((x ())) #'x)",
  "(block x (return-from x))",
  "(tagbody x (go x))",
  "(multiple-value-call #'(lambda (&optional x &rest r) x) 1)",
  "#'(lambda (a &optional (b a p) &rest r &key (k b q)) a b p r k q)",
])("a function does not capture what it binds itself: %s", (text) => {
  expect(names(analysisOf(`#'(lambda () ${text})`).captured)).toBe("");
});

test("a tag is captured as a variable is", () =>
  expect(names(analysisOf("(tagbody a #'(lambda () (go a)))").captured)).toBe("A"));

test("a function of labels counts as assigned, and one of flet does not", () => {
  expect(names(analysisOf("(labels ((f ())) (flet ((g ())) 1))").assigned)).toBe("F");
});

test("a jump belongs to the tagbody of its tag", () => {
  expect([...analysisOf("(tagbody (go b) a (tagbody c (go a) (go c)) b)").jumps.values()]).toEqual([
    [{ from: 1, to: 1 }],
    [
      { from: 0, to: 2 },
      { from: 1, to: 1 },
    ],
  ]);
});

describe("findLoops", () => {
  const loops = (count: number, ...pairs: [number, number][]) => {
    const found = findLoops(
      count,
      pairs.map(([from, to]) => ({ from, to })),
    );
    return found && Object.fromEntries(found);
  };

  test("forward jumps make no loop", () => expect(loops(3, [0, 2])).toEqual({}));
  test("loops that follow each other", () => expect(loops(4, [1, 1], [1, 2], [3, 2])).toEqual({ 1: 1, 2: 3 }));
  test("a loop ends at its last jump back", () => expect(loops(4, [3, 1], [2, 1])).toEqual({ 1: 3 }));
  test("loops that overlap are made to nest", () => expect(loops(5, [2, 1], [4, 2])).toEqual({ 1: 4, 2: 4 }));
  test("in any order", () => expect(loops(6, [3, 2], [5, 3], [2, 1])).toEqual({ 1: 5, 2: 5, 3: 5 }));
  test("an inner loop does not shorten the outer", () => expect(loops(5, [4, 1], [2, 2])).toEqual({ 1: 4, 2: 2 }));
  test("a jump may pass over a loop", () => expect(loops(4, [0, 3], [2, 1])).toEqual({ 1: 2 }));
  test("or go from its head to its middle", () => expect(loops(3, [1, 2], [2, 1])).toEqual({ 1: 2 }));
  test("or pass over an inner loop", () => expect(loops(5, [1, 4], [3, 2], [4, 1])).toEqual({ 1: 4, 2: 3 }));
  test("a jump into the middle of a loop has no structure", () => expect(loops(3, [0, 2], [2, 1])).toBeUndefined());
  test("nor one into an inner loop", () => expect(loops(4, [1, 3], [3, 2], [3, 1])).toBeUndefined());
  test("nor one past an inner loop into the outer", () => expect(loops(5, [0, 4], [2, 2], [4, 1])).toBeUndefined());
});
