import { describe, expect, test } from "vitest";
import { always, check, summary } from "../support/checking.ts";

const forCompiler = (forms: string) => `(eval-when (:compile-toplevel :execute) ${forms})\n`;

describe("a file that works only just after another was compiled", () => {
  test.each([
    ["a macro", forCompiler("(defmacro twice (x) `(* 2 ,x))"), "(defun four () (twice 2))", "TWICE"],
    [
      "a macro's helper",
      `${forCompiler("(defun double (x) (* 2 x))")}(defmacro twice (x) (double x))`,
      "(print (twice 2))",
      "DOUBLE",
    ],
    ["a feature", forCompiler("(pushnew :fast *features*)"), "(defun mode () #+fast :fast #-fast :slow)", "FAST"],
    ["a declaration", forCompiler("(defvar *depth*)"), "(defun f (g) (let ((*depth* 1)) (funcall g)))", "*DEPTH*"],
  ])("needs %s that the compiled file leaves out", (_, first, second, name) => {
    const findings = check({ "a.lisp": first, "b.lisp": second });
    expect(summary(findings)).toEqual(["error needs-earlier-compilation a.lisp:1"]);
    expect(findings[0].message).toContain(name);
    expect(findings[0].related.at(-1)?.range.source.name).toBe("b.lisp");
    expect(check({ "a.lisp": first.replace(":execute", ":load-toplevel :execute"), "b.lisp": second })).toEqual([]);
  });

  test("needs what a macro recorded while it expanded", () => {
    const findings = check({
      "a.lisp": `(defmacro define-size (name size) (setf (get name 'size) size) nil)
                 (defmacro size-of (name) (get name 'size 0))
                 (define-size word 4)`,
      "b.lisp": "(defun two-words () (* 2 (size-of word)))",
    });
    expect(summary(findings)).toEqual(["error needs-earlier-compilation a.lisp:1"]);
    expect(findings[0].message).toMatch(/DEFINE-SIZE.*WORD/);
  });

  test("takes numbers from a counter that starts again in each image", () => {
    const findings = check({
      "a.lisp": `${always("(defvar *last-id* 0)")}
                 (defmacro define-tag (name) \`(defparameter ,name ,(incf *last-id*)))
                 (define-tag *first*)`,
      "b.lisp": "(define-tag *second*)",
    });
    expect(summary(findings)).toEqual(["error needs-earlier-compilation a.lisp:2"]);
    expect(findings[0].message).toContain("*LAST-ID*");
  });
});

test("a macro may call a function of an earlier file", () => {
  expect(check({ "a.lisp": "(defun double (x) (* 2 x))", "b.lisp": "(defmacro m () (double 2)) (print (m))" })).toEqual(
    [],
  );
});

test("a function may call one of a later file", () => {
  expect(check({ "a.lisp": "(defun f () (g))", "b.lisp": "(defun g () 1) (print (f))" })).toEqual([]);
});

test.each([
  ["a macro", "(defun four () (twice 2))", "(defmacro twice (x) `(* 2 ,x))\n(print (four))"],
  ["a special variable", "(defun f (g) (let ((*depth* 1)) (funcall g)))", "(defvar *depth* 0)"],
  ["a package", '(in-package "LATER")\n(defun f () 1)', '(defpackage "LATER" (:use "CL"))'],
  ["a macro's helper", "(defmacro m () (helper))\n(defun f () (m))", "(defun helper () 1)\n(print (f))"],
])("%s in a later file comes too late", (_, first, second) => {
  expect(summary(check({ "a.lisp": first, "b.lisp": second }))).toEqual(["error defined-too-late b.lisp:1"]);
});

test("a readtable that one file changes for the next is reported, and not mended", () => {
  const findings = check({
    "a.lisp": always("(set-macro-character #\\! (lambda (s c) (declare (ignore c)) (list 'not (read s t nil t))))"),
    "b.lisp": "(print !nil)",
  });
  expect(summary(findings)).toEqual(["warning leaked-setting a.lisp:1"]);
  expect(findings[0].fix).toBeUndefined();
});

test("a printer setting is a leak only where a file follows", () => {
  expect(check("(setf *print-base* 16)")).toEqual([]);
  expect(summary(check({ "a.lisp": "(setf *print-base* 16)", "b.lisp": "" }))).toEqual([
    "warning leaked-setting a.lisp:1",
  ]);
});

describe("declared dependencies", () => {
  const texts = {
    "macros.lisp": "(defmacro twice (x) `(* 2 ,x))",
    "functions.lisp": "(defun one () 1)",
    "main.lisp": "(defun four () (twice (+ (one) (one))))",
  };
  const declaring = (...dependencies: string[]) => ({
    files: [
      { path: "/macros.lisp" },
      { path: "/functions.lisp", dependencies: [] },
      { path: "/main.lisp", dependencies },
    ],
  });

  test("must cover a macro", () => {
    const findings = check(texts, declaring("/functions.lisp"));
    expect(summary(findings)).toEqual(["warning undeclared-dependency main.lisp:1"]);
    expect(findings[0].message).toMatch(/TWICE from macros\.lisp/);
  });

  test("need not cover a function that is called only later", () => {
    expect(check(texts, declaring("/macros.lisp"))).toEqual([]);
  });

  test("must cover a function that is called while loading", () => {
    const findings = check({ ...texts, "main.lisp": "(defparameter *one* (one))" }, declaring("/macros.lisp"));
    expect(summary(findings)).toEqual(["warning undeclared-dependency main.lisp:1"]);
  });
});

test("a reference to a variable of a later file is only a risk", () => {
  const findings = check({ "a.lisp": "(defun f () *later*)", "b.lisp": "(defvar *later* 1)" });
  expect(summary(findings)).toEqual(["warning defined-too-late b.lisp:1"]);
});
