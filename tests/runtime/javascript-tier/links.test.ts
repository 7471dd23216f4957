// Calls that go straight to a body, with their arguments matched ahead of time.
import { type NIL, type Signature, symbol, type Value } from "@situ-lisp/reader";
import { lambdaListPattern } from "@situ-lisp/reader/internal";
import { expect, test } from "vitest";
import { matchParameters } from "../../../packages/runtime/src/tiers/parameters.ts";
import { Workbench } from "../../support/tier.ts";

const often = (form: string) => `(dotimes (i 4000) (funcall (identity (lambda () ${form}))))`;
const outcome = (bench: Workbench, form: string) =>
  bench.evaluate(`(handler-case (multiple-value-list ${form}) (error (c) (type-of c)))`);

/** F makes the call. G has a loop, so that it is not inlined. */
const calling = (definitions: string, call: string) =>
  new Workbench(
    `${definitions} (defun f (x) (multiple-value-list ${call})) ${often("(ignore-errors (funcall 'f 1))")}`,
  );
const defineG = (lambdaList: string, result: string) => `(defun g (${lambdaList}) (dotimes (i 1) (gensym)) ${result})`;
const linkedBodies = ({ image, linked }: Workbench) => {
  const name = linked.code.constants.find((each: Value) => (each as { name?: string }).name === "G");
  return image.cell(name as typeof NIL).links.map(({ body }) => body !== undefined);
};

test.each([
  ["a &optional b", "1", "1 -"],
  ["a &optional b", "", undefined],
  ["a &optional b", "1 2 3", undefined],
  ["a &rest b", "1 2 3", "1 (2 3)"],
  ["&key a b", ":b 1 :a 2 :b 3", "2 1"],
  ["&rest r &key a", ":a 1", "(:a 1) 1"],
  ["&key a", ":b 1", undefined],
  ["&key a", ":a", undefined],
  ["&key a &allow-other-keys", ":b 1", "-"],
  ["&key a &allow-other-keys", "x 1", undefined],
])("(%s) matched with (%s)", (lambdaList, written, expected) => {
  const signature: Signature = lambdaListPattern(lambdaList);
  const args = written.split(" ").filter((each) => each !== "");
  const matched = matchParameters(signature, args, (each) => (each.startsWith(":") ? symbol(each) : undefined));
  expect(matched?.map((each) => ("rest" in each ? `(${each.rest.join(" ")})` : (each.argument ?? "-"))).join(" ")).toBe(
    expected,
  );
});

test.each([
  ["a b", "(values a b)", "(g x 2)", "((1 2))", true],
  ["a &optional (b 5 c)", "(list a b c)", "(g x)", "(((1 5 NIL)))", true],
  ["&rest a", "a", "(g x :k)", "(((1 :K)))", true],
  ["a &rest b", "b", "(g x)", "((NIL))", true],
  ["&key (a 5) b", "(list a b)", "(g :b x :b 2)", "(((5 1)))", true],
  ["&key a", "a", "(g (identity (if x :a :b)) x)", "((1))", false],
  ["&key a", "a", "(g :b x :allow-other-keys t)", "((NIL))", false],
  ["&key a", "a", "(g :b x)", "PROGRAM-ERROR", false],
  ["a b", "(list a b)", "(g x)", "PROGRAM-ERROR", false],
])("a hot function of (%s) that gives %s, called as %s", (lambdaList, result, call, expected, isLinked) => {
  const bench = calling(defineG(lambdaList, result), call);
  expect([outcome(bench, "(f 1)"), linkedBodies(bench)]).toEqual([expected, [isLinked]]);
});

test.each([
  [defineG("a &key c b", "(list :new b c)"), "(((:NEW 2 NIL)))"],
  [`${defineG("a &key c b", "(list :new b c)")} ${often("(funcall 'f 1)")}`, "(((:NEW 2 NIL)))"],
  [defineG("a", "a"), "PROGRAM-ERROR"],
  ["(fmakunbound 'g)", "UNDEFINED-FUNCTION"],
  ["(setf (fdefinition 'g) #'list)", "(((1 :B 2)))"],
  [often("(funcall 'g 1/2 :b 2)"), "((3))"],
])("a link follows %s", (change, expected) => {
  const bench = calling(defineG("a &key b", "(+ a b)"), "(g x :b 2)");
  bench.evaluate(change);
  expect(outcome(bench, "(f 1)")).toBe(expected);
});

const methods = `
  (defvar *log* '())
  (defgeneric g (a &optional b &key))
  (defmethod g ((a number) &optional b &key (c 7)) (values b c))
  (defmethod g ((a integer) &optional b &rest all &key d) (declare (ignore b)) (multiple-value-call #'values d all (call-next-method)))
  (defmethod g :before (a &optional b &key) (declare (ignore b)) (setq *log* (list a)))
  (defmethod g :after (a &optional b &key) (push b *log*) (floor 1 2))
  (defmethod g :around ((a symbol) &optional b &key) (list b))`;

test.each([
  ["(g x)", "((NIL NIL NIL 7))"],
  ["(g x 2 :d 3 :c 4)", "((3 (:D 3 :C 4) 2 4))"],
  ["(g x 2 (identity (if x :c :d)) 4)", "((NIL (:C 4) 2 4))"],
  ["(funcall (identity 'g) x 2 :c 4)", "((NIL (:C 4) 2 4))"],
  ["(g x 2 :e 3 :allow-other-keys t)", "((NIL (:E 3 :ALLOW-OTHER-KEYS T) 2 7))"],
  ["(g x 2 :e 3)", "PROGRAM-ERROR"],
  ["(g x 2 :c)", "PROGRAM-ERROR"],
  ["(g)", "PROGRAM-ERROR"],
])("a hot generic function called as %s", (call, expected) => {
  expect(outcome(calling(methods, call), "(f 1)")).toBe(expected);
});

test("a dispatcher runs the auxiliary methods, checks the keywords of each class, and follows new methods", () => {
  const bench = calling(methods, "(g x 2 :d 3)");
  expect(linkedBodies(bench)).toEqual([true]);
  expect([bench.evaluate("(f 5) *log*"), outcome(bench, "(f 1/2)")]).toEqual(["(2 5)", "PROGRAM-ERROR"]);
  bench.evaluate("(defmethod g :around ((a (eql 1)) &optional b &key) b)");
  expect([outcome(bench, "(f 1)"), outcome(bench, "(f 5)")]).toEqual(["((2))", "((3 (:D 3) 2 7))"]);
});

test("a local function that is too long to inline is called without a closure", () => {
  const bench = new Workbench(`
    (defun f (x) (flet ((h (a &key (b 1)) ${"(setq a (list a))".repeat(60)} (+ x b (length a)))) (list (h 1 :b 5) (h 2))))
    ${often("(funcall 'f 1)")}`);
  expect([bench.listing("remove-dead-code").includes("closure"), bench.evaluate("(f 10)")]).toEqual([false, "(16 12)"]);
});

test("a generic function that goes by its fourth and fifth arguments gets a dispatcher too", () => {
  const definitions = `(defmethod g (a b c d e) 0) (defmethod g (a b c (d symbol) e) 1) (defmethod g (a b c (d symbol) (e integer)) 2)`;
  const bench = calling(definitions, "(values (g 0 0 0 x 0) (g 0 0 0 'a x) (g 0 0 0 'a 'b))");
  expect([linkedBodies(bench), bench.evaluate("(list (f 1) (f 'c))")]).toEqual([[true], "((0 2 1) (2 1 1))"]);
});
