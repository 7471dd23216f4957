import { checkedCommonLisp, checkedDialectOf, renderCoverage, runCheck } from "@situ-lisp/check/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { expect, test } from "vitest";
import { always, lineOf, projectOf, summary } from "../support/checking.ts";

const dialects = { lisp: checkedCommonLisp, el: checkedDialectOf(emacsLisp) };
const bug = ["(defun helper () 1)", "(defmacro m () (helper))", "(print (m))"];

function outcome(type: keyof typeof dialects, lines: string[]) {
  const { findings, coverage } = runCheck(dialects[type], projectOf({ [`a.${type}`]: lines.join("\n") }));
  return { findings: summary(findings), unchecked: coverage.gaps.flatMap(({ forms }) => forms.map(lineOf)).sort() };
}

test.each<[claim: string, type: keyof typeof dialects, lines: string[], unchecked: number[]]>([
  [
    "a value from another Lisp's package spreads",
    "lisp",
    ["(defvar *s* (sb-bsd-sockets:open-one))", "(print *s*)", "(defun f () *s*)"],
    [1, 2],
  ],
  ["so does a form that cannot be read", "lisp", ["(defun f () #.(ccl:word-size))", "(defun g () (f))", "(g)"], [1, 3]],
  ["the arguments of an unknown operator prove nothing", "lisp", ["(defun f () (ccl:with-it ((x 1)) x (gone)))"], []],
  ["what SBCL's branch would define", "lisp", ["#+sbcl (defstruct point x)", "(make-point)"], [1, 2]],
  [
    "a refusal of other Lisps",
    "lisp",
    ['#-sbcl (error "Not supported.")', '(defun f () #+sbcl 1 #-sbcl (error "No."))', "(f)"],
    [1, 3],
  ],
  [
    "a module that is not there, and its packages",
    "lisp",
    [always("(require :absent)"), "(absent:start)", "(defun f () (absent:stop))"],
    [1, 2],
  ],
  [
    "Quicklisp",
    "lisp",
    ["(ql:quickload :absent)", "(defpackage :app (:use :cl :absent))", "(defun app::f () (app::inherited))"],
    [1],
  ],
  [
    "a library that is not installed",
    "el",
    ["(require 'absent)", "(absent-define-thing (a b))", "(defun f () (absent-let ((x 1)) x))"],
    [1, 2],
  ],
  ["an optional library that is not there", "el", ["(require 'absent nil t)", "(absent-start)", "(print 1)"], [2]],
  [
    "a call that Situ's own version of a library's macro refuses",
    "el",
    ["(require 'cl-lib)", "(defun f () (cl-loop frob))"],
    [2],
  ],
  ["a function of the editor", "el", ["(defvar width (x-display-pixel-width))", "(print width)"], [1, 2]],
])("%s", (_, type, lines, unchecked) => {
  expect(outcome(type, lines)).toEqual({ findings: [], unchecked });
  // The build goes on, and a bug after the gap is still found.
  expect(outcome(type, [...lines, ...bug]).findings).toEqual([
    `error needed-while-compiling a.${type}:${lines.length + 1}`,
  ]);
});

test("a gap excuses no failure that has nothing to do with it", () => {
  expect(outcome("lisp", ["#+sbcl (defun fast ())", "(misspelt)"]).findings).toEqual(["error always-fails a.lisp:2"]);
});

test("a library that does not finish loading is not the project's fault", () => {
  const project = projectOf(
    { "a.el": "(require 'slow)\n(print 1)", "slow.el": "(while t)" },
    { loadPath: ["/"], timeLimit: 0.1 },
  );
  const { findings, coverage } = runCheck(dialects.el, { ...project, files: project.files.slice(0, 1) });
  expect([findings, coverage.gaps.map(({ reason }) => reason)]).toEqual([
    [],
    ["needs slow, which does not load on Situ"],
  ]);
});

test("the report says what was passed over, and --as sbcl reads it", () => {
  const text = "#+sbcl (defun f ())\n(defun g () #+sbcl 1)\n#+ccl (defun h ())";
  const report = (as?: "sbcl") => renderCoverage(runCheck(checkedCommonLisp, projectOf(text, { as })).coverage);
  expect(report()).toBe(
    "main.lisp:1:1: note: Not checked: 1 form and 1 part of a form. This one is or needs code for SBCL, which --as sbcl reads.\nChecked 1 of 2 forms in 1 file.\n",
  );
  expect(report("sbcl")).toBe("Checked 2 of 2 forms in 1 file.\n");
});
