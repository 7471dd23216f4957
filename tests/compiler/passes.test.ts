import {
  analyseClosures,
  countUses,
  findLoops,
  findMismatchedCalls,
  findReferences,
  findUnusedVariables,
  inlineCalls,
  localiseThrows,
  loopSelfCalls,
  resolveReferences,
} from "@situ-lisp/compiler/internal";
import { nodesOf, showTree } from "@situ-lisp/expander/internal";
import { lambdaListPattern, showForm } from "@situ-lisp/reader/internal";
import { describe, expect, test } from "vitest";
import { treeOf } from "../support/forms.ts";

test("countUses tells calls from other reads", () => {
  expect([...countUses(treeOf("(let (f) (funcall f f) (setq f 1))")).values()]).toEqual([
    { reads: 2, calls: 1, assignments: 1 },
  ]);
});

describe("loopSelfCalls", () => {
  test("turns a tail call into a jump", () => {
    expect(showTree(loopSelfCalls(treeOf("(labels ((f (n) (if n (f (g n)) 0))) 1)")))).toBe(
      "(labels ((F (lambda (#:N) (block NIL (tagbody NIL' (returnFrom NIL (let* ((N #:N)) (block F' (if N (progn (setLexical #:N (G N)) (go NIL')) '0))))))))) '1)",
    );
  });

  test.each([
    ["not in tail position", "(g (f n))"],
    ["under a special binding", "(let ((s 1)) (declare (special s)) (f n))"],
    ["under a cleanup", "(unwind-protect (f n) 1)"],
    ["in a block that a closure leaves", "(f #'(lambda () (return-from f n)))"],
    ["with the wrong number of arguments", "(f n n)"],
  ])("leaves a call %s", (_, body) => {
    const tree = treeOf(`(labels ((f (n) ${body})) 1)`);
    expect(showTree(loopSelfCalls(tree))).toBe(showTree(tree));
  });
});

describe("inlineCalls", () => {
  test.each([
    ["((lambda (a) a) 1)", "(let ((A '1)) A)"],
    ["(funcall #'(lambda (a &optional (b a p)) p) (f))", "(let* ((#:VALUE (F)) (A #:VALUE) (B A) (P 'NIL)) P)"],
    ["((lambda (&key a (b 0)) a) :a (f) :a (g))", "(let* ((#:VALUE (F)) (#:VALUE' (G)) (A #:VALUE) (B '0)) A)"],
    ["((lambda (&key a) a) k 1)", "(call (lambda (&key (A 'NIL)) A) (special K) '1)"],
    ["((lambda (a) a))", "(call (lambda (A) A))"],
    ["(flet ((f (a) a) (unused () 1)) (f 1))", "(let ((A '1)) (block F A))"],
    ["(flet ((f () 1)) (f) (f))", "(let ((F (lambda () (block F' '1)))) (progn (call F) (call F)))"],
  ])("%s", (text, shown) => expect(showTree(inlineCalls(treeOf(text)))).toBe(shown));
});

describe("localiseThrows", () => {
  test.each([
    ["(catch 'a (catch 'b (throw 'a 1)))", "(catch 'A (block A (catch 'B (returnFrom A '1))))"],
    ["(catch 'a (catch tag (throw 'a 1)))", "(catch 'A (catch (special TAG) (throw 'A '1)))"],
    ["(catch 'a #'(lambda () (throw 'a 1)))", "(catch 'A (lambda () (throw 'A '1)))"],
  ])("%s", (text, shown) => expect(showTree(localiseThrows(treeOf(text)))).toBe(shown));
});

test("analyseClosures makes closures flat", () => {
  const analysis = analyseClosures(
    treeOf("(let (a b c) (setq c 1) (block out #'(lambda () a #'(lambda () (setq b (return-from out))))))"),
  );
  const names = (items: Iterable<{ name: Parameters<typeof showForm>[0] }>) =>
    [...items].map(({ name }) => showForm(name)).join(" ");
  expect([...analysis.captures.values()].map(names)).toEqual(["A B OUT", "B OUT"]);
  expect(names(analysis.assigned)).toBe("C B");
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
  test("loops that overlap are made to nest", () => expect(loops(5, [2, 1], [4, 2])).toEqual({ 1: 4, 2: 4 }));
  test("a jump into the middle of a loop has no structure", () => expect(loops(3, [0, 2], [2, 1])).toBeUndefined());
});

test("findUnusedVariables respects declarations and made-up names", () => {
  const diagnostics = findUnusedVariables(nodesOf(treeOf("#'(lambda (a b c #:d) (declare (ignore b)) c)")));
  expect(diagnostics.map(({ message }) => message)).toEqual(["The variable A is never used."]);
});

test("resolveReferences warns once of each undefined name, and of each wrong call", () => {
  const references = findReferences(nodesOf(treeOf("(progn (f) (f) (pair 1) (pair 1 2) (car) v v)")));
  const diagnostics = resolveReferences(references, {
    function: ({ name }) => ({ PAIR: lambdaListPattern("a b"), CAR: lambdaListPattern("list") })[name],
    hasVariable: () => false,
  });
  expect(diagnostics.map(({ severity, message }) => `${severity}: ${message}`)).toEqual([
    "style-warning: The function F is undefined.",
    "style-warning: PAIR takes exactly 2 arguments, but is called with 1.",
    "warning: CAR takes exactly 1 argument, but is called with 0.",
    "warning: The variable V is undefined.",
  ]);
});

test.each([
  ["((lambda (a &key b) a) 1 :c 2)", ["This function has no keyword parameter :C."]],
  ["((lambda (a) a))", [expect.stringContaining("but is called with 0")]],
  ["((lambda (a &key b) a) :c :b :d)", []],
  ["((lambda (&key b) b) :c 2 :allow-other-keys t)", []],
  ["((lambda (&key b) b) :c 2 (key) t)", []],
  ["((lambda (&key &allow-other-keys)) :c 2)", []],
])("findMismatchedCalls on %s", (text, messages) => {
  expect(findMismatchedCalls(nodesOf(treeOf(text))).map(({ message }) => message)).toEqual(messages);
});
