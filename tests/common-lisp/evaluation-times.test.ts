// What the published accounts of evaluation times say: CLtL2 5.3.3, the chapter on special operators in Practical
// Common Lisp, and the common advice on the helper functions of macros. `(say x)` prints a line.
import { describe, expect, test } from "vitest";
import { buildThreeWays, filesOf } from "../support/three-ways.ts";

const ALL = "(:compile-toplevel :load-toplevel :execute)";
const prelude = `(eval-when ${ALL} (defun say (x) (format t "~&> ~(~A~)~%" x) x))\n`;
/** Prints at each time whether a function exists, and if so what it returns. */
const probe = (name: string) => `(eval-when ${ALL} (say (if (fboundp '${name}) (funcall '${name}) :absent)))`;

/** The lines of each way, joined by spaces: compiling, loading the compiled file, loading the source. */
type Row = [claim: string, program: string, compile: string, compiled: string | undefined, source: string];

const rows: Row[] = [
  ["the body is an implicit progn", "(say (let () (eval-when (:execute) (say 1) 2)))", "", "1 2", "1 2"],
  ["compile: the compiler evaluates the body", "(eval-when (compile) (say 1))", "1", "", ""],
  ["load: the body runs when the compiled file loads", "(eval-when (load) (say 1))", "", "1", ""],
  ["eval: the body runs from source", "(eval-when (eval) (say 1))", "", "", "1"],
  [
    "the keywords mean the same",
    "(eval-when (:compile-toplevel) (say 1)) (eval-when (:load-toplevel) (say 2)) (eval-when (:execute) (say 3))",
    "1",
    "2",
    "3",
  ],
  ["a file starts in not-compile-time mode", "(say 1)", "", "1", "1"],
  ["load with compile enters compile-time-too mode", "(eval-when (compile load) (say 1))", "1", "1", ""],
  [
    "load with eval stays in compile-time-too mode",
    "(eval-when (compile load) (eval-when (load eval) (say 1)))",
    "1",
    "1",
    "",
  ],
  ["load alone leaves compile-time-too mode", "(eval-when (compile load) (eval-when (load) (say 1)))", "", "1", ""],
  [
    "eval alone is evaluated in compile-time-too mode",
    "(eval-when (compile load) (eval-when (eval) (say 1)))",
    "1",
    "",
    "",
  ],
  ["with no situation that applies the form is ignored", "(eval-when () (say 1))", "", "", ""],
  [
    "compile-time-too mode evaluates first and compiles second",
    `(eval-when (compile load) (let () (say :evaluated) (macrolet ((m () (say :expanded) nil)) (m))))`,
    "expanded evaluated expanded",
    "evaluated",
    "",
  ],
  [
    "a reader macro must be installed at compile time",
    `(eval-when (compile load eval) (set-macro-character #\\$ (lambda (stream char) (declare (ignore char)) (list 'price (read stream))))) (say '$5)`,
    "",
    "(price 5)",
    "(price 5)",
  ],
  [
    "a macro's expansion is at top level, in the same mode",
    "(defmacro m () '(eval-when (:execute) (say 1))) (m) (eval-when (compile load) (m))",
    "1",
    "",
    "1",
  ],
  [
    "progn keeps top level and the mode",
    "(eval-when (compile load) (progn (eval-when (:execute) (say 1)) (say 2)))",
    "1 2",
    "2",
    "",
  ],
  [
    "locally keeps top level and the mode",
    "(eval-when (compile load) (locally (declare (optimize speed)) (eval-when (:execute) (say 1))))",
    "1",
    "",
    "",
  ],
  [
    "macrolet keeps top level, with its bindings",
    "(macrolet ((m () 7)) (eval-when (:compile-toplevel) (say (m))))",
    "7",
    "",
    "",
  ],
  [
    "symbol-macrolet keeps top level, with its bindings",
    "(symbol-macrolet ((s 7)) (eval-when (:compile-toplevel) (say s)))",
    "7",
    "",
    "",
  ],
  [
    "compiler-let keeps top level, and binds while its body is processed",
    `(eval-when ${ALL} (defvar *v* :outer)) (defmacro m () *v*) (situ:compiler-let ((*v* :inner)) (eval-when (:compile-toplevel) (say *v*)) (say (m))) (say (m))`,
    "inner",
    "inner outer",
    "inner outer",
  ],
  [
    "evaluating a body happens in the compiler's dynamic context",
    "(eval-when (:compile-toplevel) (say (pathname-name *compile-file-pathname*)))",
    "program",
    "",
    "",
  ],
  [
    "the subforms of any other form are not at top level",
    "(list (eval-when (:compile-toplevel :load-toplevel) (say 1)))",
    "",
    "",
    "",
  ],
  [
    "each form is processed before the next is read",
    "(eval-when (:compile-toplevel :execute) (say 1)) #.(progn (say 2) nil) (eval-when (:compile-toplevel :execute) (say 3))",
    "1 2 3",
    "",
    "1 2 3",
  ],
  [
    "below top level a body without :execute gives NIL",
    "(say (eval-when (:compile-toplevel :load-toplevel) 1))",
    "",
    "nil",
    "nil",
  ],
  [
    "under eval only :execute counts",
    "(eval '(eval-when (:compile-toplevel :load-toplevel) (say 1))) (eval '(eval-when (:execute) (say 2)))",
    "",
    "2",
    "2",
  ],
  [
    "under compile only :execute counts",
    "(funcall (compile nil '(lambda () (eval-when (:compile-toplevel) (say 1)) (eval-when (:execute) (say 2)))))",
    "",
    "2",
    "2",
  ],
  [
    "one execution never runs a body twice",
    `(eval-when ${ALL} (eval-when ${ALL} (eval-when ${ALL} (say 1))))`,
    "1",
    "1",
    "1",
  ],
  [
    ":execute in a function is compiled, not evaluated",
    "(defun f () (eval-when (:execute) (say 1))) (say 0) (f)",
    "",
    "0 1",
    "0 1",
  ],
  [
    "an expander's own side effect happens where it is expanded",
    "(defmacro m () (say :expander) '(say :expansion)) (defun f () (m))",
    "expander",
    "",
    "expander",
  ],
  [
    "an effect in the expansion follows the form's position",
    `(defmacro m () '(eval-when ${ALL} (say 1))) (m) (defun never-called () (m))`,
    "1",
    "1",
    "1",
  ],
  ["a binding around an eval-when is captured", `(let ((n 3)) (eval-when ${ALL} (say n)))`, "", "3", "3"],
  [
    "a defun in a function closes over its variables, and is not noted",
    `(defun outer (n) (defun inner () (+ n 3))) ${probe("inner")} (outer 1) ${probe("inner")}`,
    "absent absent",
    "absent 4",
    "absent 4",
  ],
  [
    "a defun written out as two eval-whens",
    `(progn (eval-when (:compile-toplevel) (say :noted)) (eval-when (:load-toplevel :execute) (setf (symbol-function 'f) (lambda () (eval-when (:compile-toplevel) (say :inner)) (eval-when (:load-toplevel :execute) 5))))) ${probe("f")}`,
    "noted absent",
    "5",
    "5",
  ],
  [
    "a definition under a let waits for load time",
    `(let ((n 1)) (eval-when ${ALL} (setf (symbol-function 'f) (lambda () n)))) ${probe("f")}`,
    "absent",
    "1",
    "1",
  ],
  [
    "an eval-when around that let defines at both times",
    `(eval-when ${ALL} (let ((n 2)) (eval-when ${ALL} (setf (symbol-function 'f) (lambda () n))))) ${probe("f")}`,
    "2",
    "2",
    "2",
  ],
  [
    "a definition directly in an eval-when is made at both times",
    `(eval-when ${ALL} (setf (symbol-function 'f) (lambda () 3))) ${probe("f")}`,
    "3",
    "3",
    "3",
  ],
  [
    ":compile-toplevel inside :compile-toplevel never runs",
    "(eval-when (:compile-toplevel) (eval-when (:compile-toplevel) (say 4)))",
    "",
    "",
    "",
  ],
  [
    ":execute inside :compile-toplevel runs while compiling",
    "(eval-when (:compile-toplevel) (eval-when (:execute) (say 5)))",
    "5",
    "",
    "",
  ],
  [
    "... but not below top level",
    "(let () (eval-when (:compile-toplevel) (eval-when (:execute) (say 5))))",
    "",
    "",
    "",
  ],
  [
    ":compile-toplevel inside :load-toplevel runs while compiling",
    "(eval-when (:execute :load-toplevel) (eval-when (:compile-toplevel) (say 6)))",
    "6",
    "",
    "",
  ],
  [
    "... and that not below top level either",
    "(let () (eval-when (:execute :load-toplevel) (eval-when (:compile-toplevel) (say 6))))",
    "",
    "",
    "",
  ],
  ["a compiled defun cannot be called while compiling", `(defun f () 1) ${probe("f")}`, "absent", "1", "1"],
  [
    "a macro serves the rest of its file, and is there after loading",
    "(defmacro m () 1) (defun f () (m)) (say (f)) (say (eval '(m)))",
    "",
    "1 1",
    "1 1",
  ],
  [
    "a macro cannot call a helper that its file merely defines",
    "(defun helper (x) x) (defmacro m (x) (helper x)) (defun f () (m 1)) (say (f))",
    "failed",
    undefined,
    "1",
  ],
  [
    "an eval-when around the helper cures that",
    `(eval-when ${ALL} (defun helper (x) x)) (defmacro m (x) (helper x)) (defun f () (m 1)) (say (f))`,
    "",
    "1",
    "1",
  ],
  [
    "so does loading the helper from another file first",
    `(eval-when ${ALL} (load (compile-file "helper.lisp"))) (defmacro m (x) (helper x)) (say (m 1))`,
    "",
    "1",
    "1",
  ],
  [
    "a helper for the compiler alone is gone after loading",
    `(eval-when (:compile-toplevel) (defun helper () 1)) ${probe("helper")}`,
    "1",
    "absent",
    "absent",
  ],
  [
    "in-package acts at all three times",
    `(defpackage :p (:use :cl)) (in-package :p) (eval-when ${ALL} (cl-user::say (package-name *package*)))`,
    "p",
    "p",
    "p",
  ],
  [
    "so does setting *package* in an eval-when",
    `(eval-when ${ALL} (setf *package* (find-package :keyword))) (cl:eval-when ${ALL} (cl-user::say (cl:package-name cl:*package*)))`,
    "keyword",
    "keyword",
    "keyword",
  ],
  [
    "a definition can save information for a later macro",
    `(defmacro define-size (name size) \`(eval-when ${ALL} (setf (get ',name 'size) ,size))) (defmacro size-of (name) (get name 'size)) (define-size word 4) (say (size-of word))`,
    "",
    "4",
    "4",
  ],
  [
    "locally and the do not change a result",
    "(say (locally (declare (optimize (safety 0))) (the fixnum (+ 1 2))))",
    "",
    "3",
    "3",
  ],
  [
    "load-time-value runs once, when the file is loaded",
    "(defun f () (load-time-value (say :made))) (say :called) (f) (f)",
    "",
    "made called",
    "made called",
  ],
  [
    "it stands in for a variable set at load time",
    "(defvar *made* (list 1)) (defun old () *made*) (defun new () (load-time-value (list 1))) (say (list (eq (old) (old)) (eq (new) (new))))",
    "",
    "(t t)",
    "(t t)",
  ],
  [
    "under compile it runs as the code is compiled",
    "(let ((f (compile nil '(lambda () (load-time-value (say :made)))))) (say :compiled) (funcall f))",
    "",
    "made compiled",
    "made compiled",
  ],
  [
    "eval compiles, so there it runs once for each call to eval",
    "(dotimes (i 2) (eval '(dotimes (j 3) (load-time-value (say :made)))))",
    "",
    "made made",
    "made made",
  ],
  [
    "the compiler knows a condition type with its parents",
    `(define-condition base (error) ()) (define-condition sub (base warning) ())
     (eval-when ${ALL} (say (list (subtypep 'sub 'error) (multiple-value-list (subtypep 'base 'sub)) (typep 1 'sub))))`,
    "(t (nil t) nil)",
    "(t (nil t) nil)",
    "(t (nil t) nil)",
  ],
  [
    "progv binds variables that are chosen at run time",
    `(let ((name (intern "V"))) (progv (list name) '(5) (say (symbol-value name))) (say (boundp name)))`,
    "",
    "5 nil",
    "5 nil",
  ],
];

describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
  test.each(rows)("%s", (_, program, compile, compiled, source) => {
    const files = filesOf({ "program.lisp": prelude + program, "helper.lisp": "(defun helper (x) x)" });
    const ways = buildThreeWays(files, "program.lisp", tier);
    const [...seen] = [ways.compile, ways.compiled, ways.source].map(
      (way) => way && [...way.lines, ...(way.failed ? ["failed"] : [])].join(" "),
    );
    expect(seen).toEqual([compile, compiled, source]);
  });
});
