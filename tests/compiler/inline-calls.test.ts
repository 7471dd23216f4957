import { passes } from "@situ-lisp/compiler";
import { applyPasses, countUses, inlineCalls } from "@situ-lisp/compiler/internal";
import { nodesOf } from "@situ-lisp/expander/internal";
import { expect, test } from "vitest";
import { FakeWorld, treeOf } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

test("countUses tells calls from other reads", () => {
  expect([...countUses(treeOf("(let (f) (funcall f f) (g f) (funcall) (setq f 1))")).values()]).toEqual([
    { reads: 3, calls: 1, assignments: 1 },
  ]);
});

test.each([
  ["((lambda (a b) a) (f) 2)", "(let ((A (F)) (B '2)) A)"],
  ["(funcall #'(lambda (a &optional (b a p)) p) (f))", "(let* ((#:VALUE (F)) (A #:VALUE) (B A) (P 'NIL)) P)"],
  ["((lambda (a &optional (b 0 p) c) p) 1 2 3)", "(let* ((A '1) (B '2) (P 'T) (C '3)) P)"],
  ["((lambda (a &optional b &rest r) r) 1 2 3 4)", "(let* ((A '1) (B '2) (R (LIST '3 '4))) R)"],
  ["((lambda (a &rest r) r) 1)", "(let* ((A '1) (R 'NIL)) R)"],
  ["((lambda (&key a (b 0)) a) :a (f) :a (g))", "(let* ((#:VALUE (F)) (#:VALUE' (G)) (A #:VALUE) (B '0)) A)"],
  ["((lambda (x &key a (b 0 p)) a) 1 :b 2)", "(let* ((X '1) (A 'NIL) (B '2) (P 'T)) A)"],
  ["((lambda (&key a &allow-other-keys) a) :b 1)", "(let* ((A 'NIL)) A)"],
  ["((lambda (&key) 1))", "'1"],
  ["(flet ((f (a) a) (unused () 1)) (f 1))", "(let ((A '1)) (block F A))"],
  ["(labels ((f (a) a)) (f 1))", "(let ((A '1)) (block F A))"],
  ["(let ((f #'(lambda () 1)) (x ((lambda () 2)))) (funcall f))", "(let ((X (let () '2))) (let () '1))"],
  ["(flet ((f () (load-time-value 1))) (f))", "(let () (block F (loadTimeValue '1)))"],
  ["(funcall)", "(FUNCALL)"],
  ["(funcall (g) ((lambda () 1)))", "(call (G) (let () '1))"],
])("%s", (text, shown) => expect(showTree(inlineCalls(treeOf(text)))).toBe(shown));

test.each([
  ["with too few arguments", "((lambda (a) a))"],
  ["with too many", "((lambda (a &optional b) a) 1 2 3)"],
  ["with a keyword that is computed", "((lambda (&key a &allow-other-keys) a) k 1)"],
  ["with a keyword that lacks its value", "((lambda (&key a) a) :a 1 :a)"],
  ["with an unknown keyword", "((lambda (&key a) a) :b 1)"],
  ["that is called twice", "(flet ((f () 1)) (f) (f))"],
  ["that is passed on", "(flet ((f () 1)) (g #'f))"],
  ["whose variable is assigned", "(let ((f #'(lambda () 1))) (setq f 2))"],
  ["whose variable is special", "(let ((f #'(lambda () 1))) (declare (special f)) (g))"],
  ["that is never called, but has a load-time value", "(flet ((f () (load-time-value (g)))) 1)"],
])("leaves a function %s", (_, text) => {
  expect(showTree(inlineCalls(treeOf(text)))).toBe(showTree(treeOf(text)));
});

test("what it makes can be open coded, and is no concern of warnings", () => {
  const nodes = nodesOf(inlineCalls(treeOf("((lambda (&rest r) r) (f))")));
  expect(nodes.at(-3)).toMatchObject({ name: { name: "LIST" }, notinline: false });
  expect(nodes.at(-2)).toMatchObject({ variable: { namespace: "variable", special: false, ignorable: true } });
});

test("a pass is skipped only for a tree that lacks what it needs", () => {
  const world = new FakeWorld();
  const tree = world.expand("(catch 'a (labels ((f (n) (if n (f n) (throw 'a 1)))) (f 1)))");
  const unskipped = passes.reduce((each, pass) => pass.run(world.passContext())(each), tree);
  expect(showTree(applyPasses(tree, world.passContext()))).toBe(showTree(unskipped));
  expect(showTree(unskipped)).toMatch(/\(go NIL'\).*\(returnFrom A '1\)/);
});

test("the passes have their names, and none is needed", () => {
  expect(passes.map(({ name, optional }) => optional && name)).toEqual([
    "inline-definitions",
    "transform-calls",
    "loop-self-calls",
    "order-local-functions",
    "inline-calls",
    "localise-throws",
  ]);
});
