import { describe, expect, test } from "vitest";
import { always, check, mended, projectOf, summary } from "../support/checking.ts";

const lines = (...texts: string[]) => texts.join("\n");
const helperBug = lines("(defun helper () 1)", "(defmacro m () (helper))", "(print (m))");

describe("one run reports everything, and one cause once", () => {
  test("faults of several kinds, one hidden behind the other", () => {
    const text = lines(
      '(unless (find-package "P") (defpackage "P" (:use "CL")))',
      '(in-package "P")',
      "(defun helper () 1)",
      "(defmacro m () (helper))",
      "(defun early () (late (m)))",
      "(defmacro late (x) x)",
      "(eval-when (:compile-toplevel :execute) (defun only-early () 2))",
      "(defmacro closure () (let ((x 1)) (lambda () x)))",
      "(defparameter *f* (closure))",
      "(print (list (early) (only-early) (m) (m) (funcall *f*)))",
    );
    expect(summary(check(text))).toEqual([
      "error not-at-top-level main.lisp:1",
      "error needed-while-compiling main.lisp:3",
      "error defined-too-late main.lisp:6",
      "error missing-from-compiled-file main.lisp:7",
      "error unwritable-literal main.lisp:8",
    ]);
  });

  test("a macro that changes one table in several places", () => {
    const text = lines(
      always("(defvar *t* (list 0))\n(defun one () (push 1 *t*))\n(defun two () (push 2 *t*))"),
      "(defmacro m (n) (if (= n 1) (one) (two)) nil)",
      "(m 1) (defparameter *a* *t*) (m 2) (defparameter *b* *t*)",
    );
    expect(check(text).map(({ code }) => code)).toEqual(["expander-side-effect"]);
  });

  test("a macro that cannot expand is not blamed for the macros that it would define", () => {
    const text = lines(
      "(defun body () 1)",
      "(defmacro define (name) `(defmacro ,name () ,(body)))",
      "(define one)",
      "(print (one))",
    );
    expect(summary(check(text))).toEqual(["error needed-while-compiling main.lisp:1"]);
  });

  test.each([
    [
      "a first repair that was a wrong guess",
      "(eval-when (:compile-toplevel) (defvar *x* 1))\n(defvar *x* 2)\n(defmacro m () *x*)\n(print (m))",
      ["error missing-from-source main.lisp:1", true],
    ],
    [
      "what a repair needs in its turn",
      "(defun setup () (defvar *x* 1))\n(setup)\n(defun x () *x*)\n(print (let ((*x* 2)) (x)))",
      ["error not-at-top-level main.lisp:2", true],
    ],
    [
      "a literal that can neither be read nor written",
      "(defstruct point x)\n(print (point-x #S(point :x 1)))",
      ["error needed-while-compiling main.lisp:1", false],
    ],
    [
      "two risks of one constant",
      "(defconstant +names+ (list 1))\n(defmacro m () (length +names+))\n(print (m))",
      ["warning constant-not-eql main.lisp:1", true],
    ],
    [
      "a name from the gensym counter, and not one from another number",
      lines(
        '(defmacro a () `(defun ,(intern (format nil "A-~d" (incf *gensym-counter*))) ()))',
        '(defmacro b (n) `(defun ,(intern (format nil "B-~d" n)) ()))',
        "(a) (b 1) (b 2)",
      ),
      ["warning generated-name main.lisp:1", false],
    ],
  ])("%s", (_, text, expected) => {
    expect([...summary(check(text)), mended(text) !== undefined]).toEqual(expected);
  });

  test("a runaway hides nothing, is blamed once, and ends the check only if there are many", () => {
    const text = lines("(defun spin () (loop))", "(defvar *x* (spin))", "(print *x*)", "(spin)", helperBug);
    expect(summary(check(text, { timeLimit: 0.3 }))).toEqual([
      "error time-limit main.lisp:2",
      "error needed-while-compiling main.lisp:5",
    ]);
    expect(check("(loop)\n".repeat(100), { timeLimit: 0.05 })).toMatchObject([
      { code: "time-limit", range: { start: 0 }, message: expect.stringContaining("stopped early") },
    ]);
  });

  test("a form that misses two times", () => {
    const text = helperBug.replace("(defun helper () 1)", "(eval-when (:compile-toplevel) (defun helper () 1))");
    expect(summary(check(`${text}\n(print (helper))`))).toEqual(["error missing-from-source main.lisp:1"]);
  });
});

test.each([
  ["(progn (defun h () 1) (defmacro m () (h)) (print (m)))", "needed-while-compiling main.lisp:1"],
  ["(defun f () (load-time-value *later*))\n(defvar *later* 1)", "defined-too-late main.lisp:2"],
  [
    '(defmacro m () `\',(intern "X" (or (find-package :p) (make-package :p))))\n(print (m))',
    "expander-side-effect main.lisp:1",
  ],
  [
    lines(
      always("(defstruct a)"),
      '(defmethod print-object ((a a) s) (princ "a" s))',
      "(print #.(princ-to-string (make-a)))",
    ),
    "needed-while-compiling main.lisp:2",
  ],
])("the cause is found in %j", (text, expected) => {
  expect(summary(check(text))).toEqual([`error ${expected}`]);
});

test.each([
  [
    "(defmacro m () (setf (get :red 'rgb) 1) nil)\n(m)\n(print (get :red 'rgb))",
    "error expander-side-effect main.lisp:1",
    "RGB of :RED",
  ],
  [
    "(setf (get '+ 'code) 7)\n(defmacro m () (get '+ 'code))\n(print (m))",
    "error needed-while-compiling main.lisp:1",
    "CODE of +",
  ],
  [
    "(defvar *base* 1)\n(defconstant +top+ (1+ *base*))",
    "error needed-while-compiling main.lisp:1",
    "(DEFCONSTANT +TOP+",
  ],
  [
    "(let () (eval-when (:load-toplevel) (defun setup () 1)))\n(setup)",
    "error not-at-top-level main.lisp:1",
    "(DEFUN SETUP ...) never runs",
  ],
  [
    "(defun f ()\n(eval-when (:compile-toplevel) (print 1)))",
    "warning not-at-top-level main.lisp:2",
    "(PRINT 1) never runs",
  ],
  [
    `${always("(defun f ())")}\n(defvar *f* #.#'f)`,
    "error unwritable-literal main.lisp:2",
    "(DEFVAR *F* ...) holds the function object of F",
  ],
  [
    `${always("(defvar *none* (list 1))")}\n(defmacro m () \`',*none*)\n(print (eq (m) *none*))`,
    "error builds-differ main.lisp:3",
    "M takes the value of *NONE*",
  ],
  [
    "(defun f (l) (let ((all '(0))) (dolist (x l all) (nconc all x))))",
    "warning modified-literal main.lisp:1",
    "given to NCONC",
  ],
  [
    "(defclass c () ((s :initform '(0) :reader s)))\n(incf (car (s (make-instance 'c))))",
    "warning modified-literal main.lisp:1",
    "literal (0)",
  ],
  ["(defmacro key () `',(gentemp))\n(defun f () (list (key)))", "warning generated-name main.lisp:1", "GENTEMP"],
  ["(defun here () *load-truename*)", "warning depends-on-current-file main.lisp:1", "*LOAD-TRUENAME*"],
  [
    "(defconstant +n+ (+ 1 2))\n(deftype small () `(mod ,+n+))\n(defun f (x) (typep x 'small))",
    "warning constant-while-compiling main.lisp:1",
    "+N+",
  ],
  [
    lines(
      "(defpackage :geo (:use :cl)) (defun geo::area () 1)",
      "(export 'geo::area :geo)",
      "(defpackage :app (:use :cl :geo)) (in-package :app) (print (area))",
    ),
    "error needed-while-compiling main.lisp:2",
    "GEO:AREA",
  ],
  [
    lines(
      always("(defstruct p) (defmethod make-load-form ((p p) &optional e) e '(fresh))"),
      "(defvar *p* #.(make-p))",
      "(defun fresh () (make-p))",
    ),
    "error defined-too-late main.lisp:3",
    "FRESH",
  ],
  [
    lines(
      "(defmacro def (n) `(setf (get ',n 'size) 1))",
      "(def a)",
      "(def b)",
      "(defmacro size (n) (get n 'size))",
      "(print (size a))",
      "(print (size b))",
    ),
    "error needed-while-compiling main.lisp:2",
    "The same goes for the property SIZE of B.",
  ],
  [
    "(defmacro table () (make-hash-table))\n(defun f (h) (incf (gethash 1 h 0)))\n(f (table))",
    "warning modified-literal main.lisp:3",
    "the macro TABLE",
  ],
])("one finding says what is wrong in %j", (text, expected, words) => {
  const findings = check(text);
  expect(summary(findings)).toEqual([expected]);
  expect(findings[0].message).toContain(words);
});

test.each([
  ["(declaim (optimize speed (safety 0)))", "(defun f ())", ["warning leaked-setting a.lisp:1"]],
  ["(declaim (optimize (safety 0)))", "(declaim (optimize safety)) (defun f ())", []],
  ["(declaim (optimize (safety 0))) (declaim (optimize (safety 1)))", "(defun f ())", []],
  [
    "(eval-when (:compile-toplevel :execute) (setf *read-base* 16))",
    "(print 10)",
    ["error needs-earlier-compilation a.lisp:1"],
  ],
])("a setting %j before a file with %j", (first, second, expected) => {
  expect(summary(check({ "a.lisp": first, "b.lisp": second }))).toEqual(expected);
});

test.each([
  ["(defun f () (m))", always("(defun h () 1)"), "(defmacro m () (h))"],
  ["(defun f (g) (let ((*d* 1)) (funcall g)))", "(defun init () 0)", "(defvar *d* (init))"],
])("a late definition moves up with what it needs: %s", (user, needed, late) => {
  const text = lines(user, needed, late, "");
  expect(summary(check(text))).toEqual(["error defined-too-late main.lisp:3"]);
  expect(mended(text)).toBe(lines(needed, "", late, "", user, ""));
});

test("a late macro is reported though it moves with another", () => {
  expect(check(lines("(defun f () (list (b) (a)))", "(defmacro a () 1)", "(defmacro b () (a))"))).toHaveLength(2);
});

test("a package that is made by the form that names it", () => {
  expect(check("(progn (defpackage :geo) 'geo::area)").map(({ cure }) => cure)).toEqual([
    expect.stringContaining("earlier top-level form"),
  ]);
});

test("a comment before the value of a constant does not hinder its repair", () => {
  expect(mended('(defconstant +s+ ; Why.\n  "s")')).toContain("; Why.\n  (if (boundp '+s+)");
});

describe("correct programs get nothing", () => {
  test.each([
    ["a helper for this file's macros alone", helperBug.replace(/^.*/, "(eval-when (:compile-toplevel :execute) $&)")],
    [
      "a feature pushed after the last test of it",
      "#+elsewhere (print 1) (pushnew :here *features*) #+other (print 2)",
    ],
    [
      "a macro that reads a changed variable to no effect",
      lines(always("(defvar *n* 1)"), "(defmacro m () (plusp *n*))", "(setf *n* 2)", "(print (m))"),
    ],
    [
      "a macro with a cache",
      lines(
        always("(defvar *cache* (make-hash-table))"),
        "(defmacro square (n) (or (gethash n *cache*) (setf (gethash n *cache*) (* n n))))",
        "(print (list (square 2) (square 2)))",
      ),
    ],
    ["a macro that prints", '(defmacro m () (format t "expanding~%") 1) (print (m))'],
    [
      "output that is meant for one time",
      '(eval-when (:execute) (print "source")) (eval-when (:load-toplevel) (print 1))',
    ],
    [
      "gensyms and gentemps for variables",
      "(defmacro m () (let ((a (gensym)) (b (gentemp))) `(let ((,a 1) (,b 2)) (+ ,a ,b)))) (print (m))",
    ],
    ["the clock", "(print (get-internal-real-time))"],
    ["chance", "(print (random 1000000000 (make-random-state t)))"],
    ["a setting that is only bound", '(let ((*read-base* 16)) (setf *read-base* 8) (print (read-from-string "10")))'],
    ["a constant made of another", "(defconstant +a+ 1) (defconstant +b+ (1+ +a+)) (defun f () +b+)"],
    ["a constant in a macro's template", "(defconstant +a+ 1) (defmacro m () '+a+) (print (m))"],
    ["a local special declaration", "(defun f () (let ((*x* 1)) (declare (special *x*)) *x*)) (defvar *x* 2)"],
    ["a function that is defined if it is missing", "(unless (fboundp 'f) (defun f () 1)) (print (f))"],
    ["a handled error", "(print (ignore-errors (later))) (defun later () 1)"],
    ["data that EVAL is given", "(defvar *l* (list 1)) (eval `(setf (car ',*l*) 2))"],
    [
      "classes, conditions and structures",
      `(defclass b (a) ()) (defclass a () ((x :initform 1 :reader x)))
      (define-condition oops (error) ()) (defstruct s a) (defstruct (u (:include s)) b)
      (defmethod print-object ((a a) stream) (princ (x a) stream))
      (print (list (make-instance 'b) (make-u :a 1) (handler-case (error 'oops) (oops () 1))))`,
    ],
    [
      "a policy for the compiler alone",
      "(eval-when (:compile-toplevel) (declaim (optimize (safety 0)))) (defun f (x) (the fixnum x))",
    ],
    [
      "a file that finds itself either way",
      "(print (pathname-type (load-time-value (or #.*compile-file-truename* *load-truename*))))",
    ],
    [
      "a readtable that is put back",
      lines(
        always("(set-macro-character #\\! (lambda (s c) c (read s)))"),
        "(print !1)",
        always("(set-syntax-from-char #\\! #\\a)"),
      ),
    ],
    [
      "a literal that is replaced before the change",
      "(defun f (l) (let ((x '(0))) (when l (setf x l)) (when l (rplaca x 1))))",
    ],
    ["a literal at the end of a list", "(defun f (l) (nconc l '(0)))"],
    [
      "a function that asks for its file while that is loaded",
      "(defun here () *load-truename*) (defvar *here* (here))",
    ],
    [
      "an eval-when in a template",
      "(defmacro m () `(eval-when (:compile-toplevel) 1)) (progn (eval-when (:compile-toplevel) 1))",
    ],
    ["an empty file", ""],
  ])("%s", (_, text) => {
    expect(summary(check(text))).toEqual([]);
  });
});

describe("programs that are simply wrong", () => {
  test.each([
    ["(print 1)\n(defun f (\n", "syntax-error main.lisp:2"],
    ["(print 1)\n(print 2))\n(print 3)", "syntax-error main.lisp:2"],
    ["(print nowhere:x)", "syntax-error main.lisp:1"],
    ['(defun f () (error "No."))\n(f)', "always-fails main.lisp:2"],
    ['(defvar *x* (error "No."))\n(print *x*)', "always-fails main.lisp:1"],
    ['(in-package "NOWHERE")\n(print (f))', "always-fails main.lisp:1"],
    ["(defun f () (let))", "always-fails main.lisp:1"],
    ["(defun f () (1+ (f)))\n(f)", "always-fails main.lisp:2"],
    ["(defun f () *unknown*)", "compiler-warning main.lisp:1"],
    ['(eval-when (:compile-toplevel) (error "No."))', "builds-differ main.lisp:1"],
  ])("%j", (text, expected) => {
    expect(summary(check(text))).toEqual([`error ${expected}`]);
  });

  test("a failure does not hide a later phase bug", () => {
    expect(summary(check(`(error "No.")\n${helperBug}`))).toEqual([
      "error always-fails main.lisp:1",
      "error needed-while-compiling main.lisp:2",
    ]);
  });
});

describe("risks", () => {
  test.each([
    ["(proclaim '(optimize (safety 0)))\n(defun f (x) (declare (fixnum x)) x)", "needed-while-compiling main.lisp:1"],
    ["(defun f (size) size)\n(defvar size 1)", "defined-too-late main.lisp:2"],
    [`${always("(defvar *l* nil)")}\n${always("(push 1 *l*)")}\n(print *l*)`, "evaluated-twice main.lisp:2"],
    [
      lines(
        '(defpackage "P" (:use "CL") (:export "M")) (in-package "P")',
        "(eval-when (:compile-toplevel :execute) (defun h () 1))",
        "(defmacro m () (h))",
      ),
      "missing-from-compiled-file main.lisp:2",
    ],
  ])("%j", (text, expected) => {
    expect(summary(check(text))).toEqual([`warning ${expected}`]);
  });
});

test("keeping the loaded file's name is a risk where compiled files go elsewhere", () => {
  const text = "(defparameter *here* *load-pathname*)";
  expect(check(text)).toEqual([]);
  expect(summary(check(text, { outputDirectory: "/cache/" }))).toEqual(["warning depends-on-current-file main.lisp:1"]);
});

describe("a comment silences a finding", () => {
  test.each([
    ["above its form", `;; situ: ignore needed-while-compiling\n${helperBug}`],
    ["at the end of its form", helperBug.replace("1)", "1) ; situ: ignore")],
    ["anywhere, for the whole file", `${helperBug}\n;; situ: ignore-file leaked-setting, needed-while-compiling`],
  ])("%s", (_, text) => {
    expect(check(text)).toEqual([]);
  });

  test.each([
    ["with another code", `;; situ: ignore leaked-setting\n${helperBug}`],
    ["at another form", `${helperBug} ; situ: ignore`],
  ])("but not %s", (_, text) => {
    expect(check(text)).toHaveLength(1);
  });
});

describe("checked code is confined", () => {
  test("its writes go to memory, and no build sees those of another", () => {
    const text = `(defmacro m () (with-open-file (out "/made.txt" :direction :output :if-exists :error) (print 1 out)) 1)
                  (print (m))
                  (delete-file "/data.txt")`;
    const { fileSystem } = projectOf({ "main.lisp": text, "data.txt": "" });
    expect(summary(check(text, { fileSystem }))).toEqual([]);
    expect(fileSystem.list("/").sort()).toEqual(["data.txt", "main.lisp"]);
  });

  test("its exit ends only the form", () => {
    expect(summary(check(`${always("(situ:exit 3)")}\n${helperBug}`))).toEqual([
      "error needed-while-compiling main.lisp:2",
    ]);
  });

  test.each([
    ["a macro", "(defmacro m () (loop))\n(defun f ()\n(m))", 3],
    ["the reader", "1\n#.(loop)", 2],
    ["a form that only its compiled file runs", "1\n(eval-when (:load-toplevel) (loop))", 2],
    ["a sleep", "(sleep 100)", 1],
    ["a loop that handles every condition", "(loop (handler-case (loop (print 1)) (condition () nil)))", 1],
  ])("the time limit ends %s", (_, text, line) => {
    expect(summary(check(text, { timeLimit: 0.5 }))).toEqual([`error time-limit main.lisp:${line}`]);
  });

  test("time spent waiting for a processor does not count, and time asleep does", () => {
    const starved = { timeLimit: 0.01, surroundings: { processorTime: () => 0 } };
    const busy = "(loop with end = (+ (get-internal-real-time) 20000) until (> (get-internal-real-time) end))";
    expect(summary(check(`${busy}\n(sleep 100)`, starved))).toEqual(["error time-limit main.lisp:2"]);
  });

  test("circular data does not hang it", () => {
    expect(
      check("(defvar *ring* '#1=(1 2 . #1#)) (defmacro m () (second *features*) 1) (print (cadr *ring*))"),
    ).toEqual([]);
  });
});
