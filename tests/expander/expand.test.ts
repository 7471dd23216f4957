import { forEachNode } from "@situ-lisp/expander";
import { compilerMacros, globalVariables, specialOperators } from "@situ-lisp/expander/internal";
import { type LispSymbol, renderDiagnostic } from "@situ-lisp/reader";
import { commonLispPackage } from "@situ-lisp/reader/internal";
import { describe, expect, test } from "vitest";
import { FakeWorld, treeOf } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

test("the standard's 25 special operators are there", () => {
  expect([...specialOperators.keys()].filter((name) => (name as LispSymbol).home === commonLispPackage)).toHaveLength(
    25,
  );
});

test.each([
  ["'(a)", "'(A)"],
  ["x", "(special X)"],
  ["(if a 1)", "(if (special A) '1 'NIL)"],
  ["(let ((x 1)) (let ((x x) (y x)) x))", "(let ((X '1)) (let ((X' X) (Y X)) X'))"],
  ["(let* ((x 1) (x x)) (setq x 2 z 3))", "(let* ((X '1) (X' X)) (progn (setLexical X' '2) (setSpecial Z '3)))"],
  ["(let ((x 1)) (declare (special x)) x)", "(let ((special:X '1)) (special X))"],
  ["(let ((x 1)) (let ((y x)) (declare (special x)) x))", "(let ((X '1)) (let ((Y X)) (special X)))"],
  ["(flet ((f () (f))) (f) #'f #'g)", "(let ((F (lambda () (block F' (F))))) (progn (call F) F (globalFunction G)))"],
  ["(labels ((f () (f))) 1)", "(labels ((F (lambda () (block F' (call F))))) '1)"],
  [
    "((lambda (a &optional (b a) &rest c &key d &aux (e d)) e) 1)",
    "(call (lambda (A &optional (B A) &rest C &key (D 'NIL)) (let* ((E D)) E)) '1)",
  ],
  ["(block a (block a (return-from a 1)))", "(block A (block A' (returnFrom A' '1)))"],
  ["(tagbody (go 1) a 1 (go a))", "(tagbody (go 1) A 1 (go A))"],
  ["(catch 1 (unwind-protect (throw 1 2) 3))", "(catch '1 (unwindProtect (throw '1 '2) '3))"],
  ["(progv 1 2 (the fixnum 3))", "(progv '1 '2 (the FIXNUM '3))"],
  ["(multiple-value-call 1 (multiple-value-prog1 2 3))", "(multipleValueCall '1 (multipleValueProg1 '2 '3))"],
  ["(let ((x 1)) (load-time-value x))", "(let ((X '1)) (loadTimeValue (special X)))"],
  ["(list (eval-when (:execute) 1) (eval-when (:compile-toplevel :load-toplevel) 2))", "(LIST '1 'NIL)"],
  ["(locally (declare (optimize speed)) 1)", "'1"],
  [
    "(macrolet ((m () 1)) (list (m) (flet ((m () (m))) (m))))",
    "(LIST '1 (let ((M (lambda () (block M' '1)))) (call M)))",
  ],
  ["(symbol-macrolet ((s 1)) (let ((s s)) s))", "(let ((S '1)) S)"],
  ["(symbol-macrolet ((s (car x))) (setq s 1))", "(SETF (CAR (special X)) '1)"],
])("%s", (text, shown) => expect(showTree(treeOf(text))).toBe(shown));

test("a proclaimed variable is bound dynamically", () => {
  const world = new FakeWorld();
  world.definitions.set(globalVariables, world.symbol("*v*"), { kind: "special" });
  expect(showTree(world.expand("(let ((*v* 1)) *v*)"))).toBe("(let ((special:*V* '1)) (special *V*))");
});

test("a symbol macro may hide a global one, but no global variable", () => {
  const world = new FakeWorld();
  world.definitions.set(globalVariables, world.symbol("s"), { kind: "symbol-macro", expansion: 1 });
  world.definitions.set(globalVariables, world.symbol("*v*"), { kind: "special" });
  expect(showTree(world.expand("(list s (symbol-macrolet ((s 2)) s) (symbol-macrolet ((*v* 3))))"))).toBe(
    "(LIST '1 '2 (invalid))",
  );
});

test("compiler-let binds only while its body is expanded", () => {
  const world = new FakeWorld();
  world.defineMacro("m", "1");
  world.expand("(list (situ:compiler-let ((v 1)) (m)) (m))");
  expect(world.events).toEqual(["bind V", "expand (M)", "unbind", "expand (M)"]);
});

describe("optimisation", () => {
  const world = new FakeWorld();
  world.definitions.set(compilerMacros, world.symbol("f"), world.macro("1"));

  test.each([
    ["(list (f) (funcall #'f))", "(LIST '1 '1)"],
    ["(locally (declare (notinline f g)) (f) (g))", "(progn (F) (G))"],
    ["(flet ((f () 2)) (f))", "(let ((F (lambda () (block F' '2)))) (call F))"],
  ])("%s", (text, shown) => expect(showTree(world.expand(text))).toBe(shown));

  test("can be turned off", () => expect(showTree(world.expand("(list (f) (g))", false))).toBe("(LIST (F) (G))"));
});

test("two uses of a variable keep their own ranges", () => {
  const starts: unknown[] = [];
  forEachNode(treeOf("(let (x) x x)"), ({ kind, origin }) => kind === "lexical" && starts.push(origin.range?.start));
  expect(starts).toEqual([9, 11]);
});

describe("a malformed form", () => {
  test.each([
    ["(if)", "IF takes 2 to 3 arguments"],
    ["(let ((1 2)))", "1 cannot be a variable"],
    ["(let ((t 1)))", "T is a constant"],
    ["(setq a)", "a value for each"],
    ["(return-from b)", "no block named B"],
    ["(go a)", "no tag named A"],
    ["(tagbody a a)", "appears twice"],
    ["(f . 1)", "proper list"],
    ["(1 2)", "not a function name"],
    ["#'(lambda (&rest))", "must be followed"],
    ["#'(lambda (a a))", "appears twice"],
    ["(eval-when (:never))", "not a situation"],
    ["(progn (declare))", "not allowed here"],
    ["#1=(f . #1#)", "circular"],
    ["(macrolet ((1 ())))", "1 cannot be a macro's name"],
    ["(macrolet ((m)))", "should have the shape"],
    ["(symbol-macrolet ((1 2)))", "1 cannot be a symbol macro"],
    ["(symbol-macrolet ((:k 2)))", "cannot be a symbol macro"],
    ["(symbol-macrolet ((s 2)) (declare (special s)))", "cannot be a symbol macro"],
    ["(situ:compiler-let (1))", "1 cannot be a variable"],
  ])("%s", (text, cause) => {
    const world = new FakeWorld();
    world.expand(text);
    expect(world.diagnostics).toMatchObject([{ severity: "error", message: expect.stringContaining(cause) }]);
  });

  test("is replaced, and reported with the macros that led to it", () => {
    const world = new FakeWorld();
    world.defineMacro("outer", "(inner)");
    world.defineMacro("inner", "(quote)");
    expect(showTree(world.expand("(list 1\n (outer))"))).toBe("(LIST '1 (invalid))");
    expect(renderDiagnostic(world.diagnostics[0])).toMatch(
      /^test.lisp:2:2: error: QUOTE[\s\S]*expansion of INNER[\s\S]*expansion of OUTER at test.lisp:2:2/,
    );
  });
});
