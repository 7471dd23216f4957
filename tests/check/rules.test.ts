// Each rule alone, as a function of the graph: a program that it must find, and a near one that it must let be.
import { checkedCommonLisp, checkedDialectOf } from "@situ-lisp/check/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { describe, expect, test } from "vitest";
import {
  breaksInClient,
  propertyTooLateForClient,
  worksOnlyAcrossFiles,
} from "../../packages/check/src/dialects/common-lisp/clients.ts";
import { constantsNotEql } from "../../packages/check/src/dialects/common-lisp/constants.ts";
import { inlinedWhileCompiling } from "../../packages/check/src/dialects/common-lisp/inlining.ts";
import { lateParents, lateStructures } from "../../packages/check/src/dialects/common-lisp/late-types.ts";
import { missingInPackages, undefinedFunctions } from "../../packages/check/src/dialects/common-lisp/missing-names.ts";
import { dependsOnSettings } from "../../packages/check/src/dialects/common-lisp/settings.ts";
import { requiredOnlyForCompiler } from "../../packages/check/src/dialects/emacs-lisp/libraries.ts";
import type { Rule } from "../../packages/check/src/findings/problem.ts";
import {
  compilingDiffers,
  expandingDiffers,
  incrementalBuildDiffers,
  loadingDiffers,
} from "../../packages/check/src/findings/rules/differences.ts";
import { latentLacks } from "../../packages/check/src/findings/rules/latent.ts";
import { definedTwice, wrongArgumentCounts } from "../../packages/check/src/findings/rules/long-lived-image.ts";
import { lateForCompiler, lateForEvaluation } from "../../packages/check/src/findings/rules/too-late.ts";
import { always, graphOf, summary, type Texts } from "../support/checking.ts";

const inApp = "(defpackage :app (:use :cl) (:export #:def #:use)) (in-package :app)\n";
const registry = `${inApp}(defvar *t* (make-hash-table))\n(defmacro use (n) (or (gethash n *t*) (error "No.")))\n`;
const counter = (use: string) => ({
  "a.lisp": `${always("(defvar *n* 0)")}\n(defmacro m () ${use})\n(defun a () (m))`,
  "b.lisp": "(defun b () (m))",
});
const properties = (expansion: string) => ({
  "a.lisp": `${inApp}(defmacro def (n) \`${expansion})\n(defmacro use (n) (get n 'p))\n(def a)`,
  "b.lisp": "(app:use app::a)",
});
const lookedUp = (expansion: string) =>
  `${inApp}(defmacro def (n) \`${expansion})\n(defun find-it (n) (get n 'p))\n(defmacro use (n) (find-it n))\n(def a)`;
const table = `${always("(defvar *t* (make-hash-table))")}\n`;

const rows: [rule: Record<string, Rule>, found: string, faulty: Texts, sound: Texts][] = [
  [
    { compilingDiffers },
    "error needed-while-compiling main.lisp:1",
    "(defun h () 1)\n(defmacro m () (h))\n(m)",
    "(defun h () 1)\n(defmacro m () '(h))\n(m)",
  ],
  [
    { expandingDiffers },
    "error needed-while-compiling main.lisp:1",
    "(defun h () 1)\n(defmacro m () (if (fboundp 'h) 1 2))\n(print (m))",
    "(defun h () 1)\n(defmacro m () (if (fboundp 'h) '(h) '(funcall 'h)))\n(print (m))",
  ],
  [
    { expandingDiffers },
    "warning needed-while-compiling main.lisp:2",
    `${table}(setf (gethash 1 *t*) 2)\n(defmacro m () (gethash 1 *t*))\n(defun f () (m))`,
    "(defclass c () ())\n(defmacro m () (if (find-class 'c nil) '(find-class 'c) '(find-class 'c t)))\n(defun f () (m))",
  ],
  [
    { loadingDiffers },
    "error missing-from-compiled-file main.lisp:1",
    "(eval-when (:compile-toplevel :execute) (defun h ()))\n(h)",
    `${always("(defun h ())")}\n(h)`,
  ],
  [
    { incrementalBuildDiffers },
    "error needs-earlier-compilation a.lisp:2",
    counter("(incf *n*)"),
    counter('(let ((v (intern (format nil "V~d" (incf *n*))))) `(let ((,v 1)) ,v))'),
  ],
  [
    { lateForCompiler },
    "error defined-too-late main.lisp:2",
    "(defun f () (m))\n(defmacro m ())",
    "(defun f () (g))\n(defun g ())",
  ],
  [
    { lateForEvaluation },
    "error defined-too-late main.lisp:2",
    "(defstruct (b (:include a)))\n(defstruct a)",
    "(defclass b (a) ())\n(defclass a () ())",
  ],
  [
    { latentLacks },
    "warning expander-side-effect main.lisp:2",
    `${table}(defmacro def (n) (setf (gethash n *t*) t) nil)\n(def a)\n(defun known (n) (gethash n *t*))`,
    `${table}${always("(defun size (n) (or (gethash n *t*) (setf (gethash n *t*) 1)))")}\n(defmacro def (n) (size n))\n(def a)\n(defun f (n) (size n))`,
  ],
  [
    { latentLacks },
    "warning expander-side-effect main.lisp:1",
    "(defmacro def (n) (proclaim `(inline ,n)) `(defun ,n ()))\n(def a)",
    "(defmacro def (n) `(progn (declaim (inline ,n)) (defun ,n ())))\n(def a)",
  ],
  [
    { latentLacks },
    "warning expander-side-effect main.lisp:2",
    `${always("(let (all) (defun add (x) (push x all)) (defun all () all))")}\n(defmacro def (n) (add n) nil)\n(def a)\n(defun f () (all))`,
    `${always("(let (all) (defun add (x) (push x all)) (defun all () all))")}\n(defmacro def (n) \`(add ',n))\n(def a)\n(defun f () (all))`,
  ],
  [
    { definedTwice },
    "warning defined-twice main.lisp:2",
    "(defun f () 1)\n(defun f () 2)",
    "(defun f () 1)\n(defvar *first* (f))\n(defun f () 2)",
  ],
  [
    { wrongArgumentCounts },
    "warning wrong-argument-count main.lisp:2",
    "(defun f (a) a)\n(defun g () (f))",
    "(defun f (a) a)\n(defun g () (sb-sys:unheard-of (f)))",
  ],
  [
    { undefinedFunctions },
    "warning undefined-function main.lisp:1",
    "(defun f () (old))",
    "(defun f () (when (fboundp 'old) (old)))",
  ],
  [
    { undefinedFunctions },
    "warning undefined-function main.lisp:2",
    "#+(or) (defun old ())\n(defun f () (old))",
    "#+sbcl (defun old ())\n(defun f () (old))",
  ],
  [
    { missingInPackages },
    "error missing-in-package b.lisp:1",
    { "a.lisp": `${inApp}(defun f ())`, "b.lisp": "(f)" },
    { "a.lisp": `${inApp}(defun f ())`, "b.lisp": "(defun g () (app::f))" },
  ],
  [
    { lateParents },
    "warning defined-too-late main.lisp:2",
    "(define-condition b (a) ())\n(define-condition a () ())",
    "(define-condition a () ())\n(define-condition b (a) ())",
  ],
  [
    { lateStructures },
    "warning defined-too-late main.lisp:2",
    "(defun f (s) (setf (s-a s) 1))\n(defstruct s a)",
    "(defun f (s) (s-a s))\n(defstruct s a)",
  ],
  [{ constantsNotEql }, "warning constant-not-eql main.lisp:1", '(defconstant +c+ "c")', "(defconstant +c+ 1)"],
  [
    { inlinedWhileCompiling },
    "warning needed-while-compiling main.lisp:1",
    "(declaim (inline h)) (defun h () 1)\n(defmacro m () (h))\n(m)",
    "(declaim (inline h)) (defun h () 1)\n(defmacro m () '(h))\n(m)",
  ],
  [
    { breaksInClient },
    "warning breaks-in-client main.lisp:5",
    `${registry}(defun add (n) (setf (gethash n *t*) t))\n(defmacro def (n) \`(add ',n))`,
    `${registry}(defun add (n) (setf (gethash n *t*) t))\n(defmacro def (n) \`${always("(add ',n)")})`,
  ],
  [
    { worksOnlyAcrossFiles },
    "warning breaks-in-client a.lisp:2",
    properties("(setf (get ',n 'p) 1)"),
    properties(always("(setf (get ',n 'p) 1)")),
  ],
  [
    { propertyTooLateForClient },
    "warning breaks-in-client main.lisp:2",
    lookedUp("(setf (get ',n 'p) 1)"),
    lookedUp(always("(setf (get ',n 'p) 1)")),
  ],
  [
    { dependsOnSettings },
    "warning depends-on-settings main.lisp:1",
    "(assert (typep 1.5 'single-float))",
    "(assert (typep 1.5f0 'single-float)) (print 1.5)",
  ],
  [
    { dependsOnSettings },
    "warning depends-on-settings main.lisp:1",
    '(defmacro def (n) `(defun ,(intern (format nil "GET-~a" n)) ()))\n(def a)',
    '(defmacro def (n) `(defun ,n () ,(format nil "Gets ~a." n) 1))\n(def a)',
  ],
];

describe.each(rows.map(([named, ...rest]) => [...Object.entries(named)[0], ...rest] as const))(
  "%s",
  (_, rule, found, faulty, sound) => {
    test(found, () => expect([...new Set(summary(rule(graphOf(faulty))))]).toEqual([found]));
    test("lets its twin be", () => expect(summary(rule(graphOf(sound)))).toEqual([]));
  },
);

test.each<[string, Rule, string]>([
  ["a constant that is not eql", constantsNotEql, '(defconstant +c+ "c")'],
  ["a function that one file defines twice", definedTwice, "(defun f () 1) (defun f () 2)"],
  ["a wrong call of an earlier function", wrongArgumentCounts, "(defun f (a) a) (defun g () (f))"],
  ["a late parent", lateParents, "(define-condition b (a) ()) (define-condition a () ())"],
])("as SBCL, %s is an error", (_, rule, text) => {
  expect(rule(graphOf(text, checkedCommonLisp, { as: "sbcl" }))).toMatchObject([{ severity: "error" }]);
});

test("requiredOnlyForCompiler lets a part count on its main file", () => {
  const clock = "(defun seconds () 1)\n(provide 'clock)";
  const hour = "(eval-when-compile (require 'clock))\n(defun hour () (seconds))\n(provide 'hour)";
  const found = (texts: Texts) => summary(requiredOnlyForCompiler(graphOf(texts, checkedDialectOf(emacsLisp))));
  expect(found({ "clock.el": clock, "hour.el": hour })).toEqual(["warning compile-only-require hour.el:1"]);
  expect(found({ "clock.el": clock, "hour.el": hour, "main.el": "(require 'clock) (require 'hour)" })).toEqual([]);
});
