import { loopSelfCalls } from "@situ-lisp/compiler/internal";
import { expect, test } from "vitest";
import { run } from "../support/bare-runtime.ts";
import { treeOf } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

const looped = (text: string) => showTree(loopSelfCalls(treeOf(text)));

test("turns a tail call into a jump", () => {
  expect(looped("(labels ((f (n) (if n (f (g n)) 0))) 1)")).toBe(
    "(labels ((F (lambda (#:N) (block NIL (tagbody NIL' (returnFrom NIL (let* ((N #:N)) (block F' (if N (progn (setLexical #:N (G N)) (go NIL')) '0))))))))) '1)",
  );
});

test.each([
  ["in an alternative", "(if n 0 (f n))", "(if N '0 JUMP)"],
  ["in both branches", "(if n (f n) (f n))", "(if N JUMP JUMP)"],
  ["at the end of a progn", "(progn (f n) 1 (f n))", "(progn (call F N) '1 JUMP)"],
  ["under a let", "(let ((x 1)) (f n))", "(let ((X '1)) JUMP)"],
  ["under other local functions", "(labels ((g ())) (f n))", "(labels ((G (lambda () (block G' 'NIL)))) JUMP)"],
  ["in a block that is left without a closure", "(if (return-from f 1) (f n))", "(if (returnFrom F' '1) JUMP 'NIL)"],
  ["beside a closure that leaves another block", "(if #'(lambda () (block b (return-from b))) (f n))", "JUMP 'NIL)"],
])("finds one %s", (_, body, shown) => {
  expect(
    looped(`(list (labels ((f (n) ${body})) 1))`).replaceAll("(progn (setLexical #:N N) (go NIL'))", "JUMP"),
  ).toContain(shown);
});

test.each([
  ["not in tail position", "(n) (g (f n))"],
  ["that is not last", "(n) (f n) (let (x) (if x 1 2))"],
  ["under a special binding", "(n) (let (x (s 1)) (declare (special s)) (f n))"],
  ["under a cleanup", "(n) (unwind-protect (f n) 1)"],
  ["in a block that a closure leaves", "(n) (f #'(lambda () (g (return-from f n) 1)))"],
  ["with the wrong number of arguments", "(n) (f n n)"],
  ["of another function", "(n) (other n)"],
  ["of a lambda", "(n) ((lambda (x) x) n)"],
  ["of a function with an optional parameter", "(n &optional m) (f n)"],
  ["of a function with a rest parameter", "(n &rest m) (f n)"],
  ["of a function with keywords", "(n &key) (f n)"],
  ["of a function with a special parameter", "(n s) (declare (special s)) (f n s)"],
])("leaves a call %s", (_, definition) => {
  const text = `(labels ((other (n)) (f ${definition})) 1)`;
  expect(looped(text)).toBe(showTree(treeOf(text)));
});

test("leaves a binding that a pass has made of something else", () => {
  const tree = treeOf("(labels ((f ())) 1)");
  const changed = tree.kind === "labels" ? { ...tree, bindings: [{ ...tree.bindings[0], value: treeOf("2") }] } : tree;
  expect(showTree(loopSelfCalls(changed))).toBe("(labels ((F '2)) '1)");
});

test("the arguments see the old parameters, and a closure keeps those of its turn", () => {
  expect(run("(labels ((f (n a b) (if (< n 3) (f (+ n 1) b a) (list a b)))) (f 0 1 2))")).toBe("(2 1)");
  expect(run("(labels ((f (n g) (if (< n 3) (f (+ n 1) #'(lambda () n)) (funcall g)))) (f 0 0))")).toBe("2");
});
