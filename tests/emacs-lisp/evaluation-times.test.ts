// What the Emacs Lisp manual (Evaluation During Compilation) and the CL manual (Time of Evaluation) say.
// `(say x)` prints a line.
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { describe, expect, test } from "vitest";
import { buildThreeWays, filesOf } from "../support/three-ways.ts";

const cookie = ";;; -*- lexical-binding: t -*-\n";
const prelude = `${cookie}(require 'cl-lib) (eval-and-compile (defun say (x) (princ (format "> %s\\n" x)) x))\n`;
const libraries = {
  "broken.el": `(provide 'broken) (error "Broken")`,
  "functions.el": `${cookie}(princ "> loaded\\n") (defun triple (n) (* 3 n)) (provide 'functions) (princ "> end\\n")`,
  "macros.el": `${cookie}(defmacro twice (x) (list '* 2 x)) (defsubst half (n) (/ (twice n) 4)) (provide 'macros)`,
};
/** Prints at each time whether a name has a definition. */
const probe = (name: string) => `(eval-and-compile (say (fboundp '${name})))`;

const combinations = ["compile", "load", "compile load", "eval", "eval compile", "eval load", "eval compile load"];
const seven = combinations.map((names, index) => `(cl-eval-when (${names}) (setq foo${index + 1} 'bar))`).join("\n");
const whichAreSet = '(dotimes (n 7) (when (boundp (intern (format "foo%d" (1+ n)))) (say (1+ n))))';
const sevenValues = `(list ${combinations.map((names, index) => `(cl-eval-when (${names}) ${index + 1})`).join(" ")})`;
const onlyEval = "(nil nil nil 4 5 6 7)";

/** The lines of each way, joined by spaces: compiling, loading the compiled file, loading the source. */
type Row = [claim: string, program: string, compile: string, compiled: string, source: string];

const rows: Row[] = [
  ["compiling does not run a top-level setq", "(setq foo t) (eval-and-compile (say (boundp 'foo)))", "nil", "t", "t"],
  [
    "a defmacro serves the rest of the file",
    "(defmacro m () (say 'expanded) 1) (say (m))",
    "expanded",
    "1",
    "expanded 1",
  ],
  [
    "the situations have ANSI names too",
    "(cl-eval-when (:compile-toplevel) (say 1)) (cl-eval-when (:load-toplevel) (say 2)) (cl-eval-when (:execute) (say 3))",
    "1",
    "2",
    "3",
  ],
  ["the body of a top-level progn is at top level", "(progn (progn (cl-eval-when (compile) (say 1))))", "1", "", ""],
  [
    "the seven combinations set their variables",
    `${seven} (eval-and-compile ${whichAreSet})`,
    "1 3 5 7",
    "2 3 6 7",
    "4 5 6 7",
  ],
  [
    "in a defun the first three are nil and the others setq",
    `(defun f () ${seven}) (f) (eval-and-compile ${whichAreSet})`,
    "",
    "4 5 6 7",
    "4 5 6 7",
  ],
  ["below top level only eval counts", `(say ${sevenValues})`, "", onlyEval, onlyEval],
  ["under eval only eval counts", `(say (eval '${sevenValues} t))`, "", onlyEval, onlyEval],
  [
    "under byte-compile only eval counts",
    `(say (funcall (byte-compile '(lambda () ${sevenValues}))))`,
    "",
    onlyEval,
    onlyEval,
  ],
  [
    "nested forms follow Common Lisp's table",
    "(cl-eval-when (compile load) (cl-eval-when (eval) (say 1)) (cl-eval-when (load) (say 2)) (cl-eval-when (load eval) (say 3)))",
    "1 3",
    "2 3",
    "",
  ],
  [
    "load with eval is progn, at top level and below",
    "(cl-eval-when (load eval) (defmacro m () 1) (say (m))) (say (cl-eval-when (load eval) 1 2))",
    "",
    "1 2",
    "1 2",
  ],
  [
    "require is evaluated at all three times",
    `(require 'functions) ${probe("triple")}`,
    "loaded end t",
    "loaded end t",
    "loaded end t",
  ],
  ["defmacro only partly is", `(defmacro m () 1) ${probe("m")}`, "nil", "t", "t"],
  [
    "eval-and-compile is cl-eval-when for all three",
    "(eval-and-compile (say 1) (cl-eval-when (eval) (say 2)))",
    "1 2",
    "1",
    "1 2",
  ],
  [
    "eval-and-compile runs when its function is compiled and when it is run",
    "(defun f () (eval-and-compile (say 1))) (f) (f)",
    "1",
    "1 1",
    "1 1",
  ],
  [
    "eval-when-compile at top level is compile and eval",
    "(eval-when-compile (say 1)) (cl-eval-when (compile eval) (say 2))",
    "1 2",
    "",
    "1 2",
  ],
  [
    "elsewhere it is a quoted constant, unless interpreted",
    "(defun f () (eval-when-compile (say 1) (list 'car 2))) (say (f)) (say (eq (f) (f)))",
    "1",
    "(car 2) t",
    "1 (car 2) 1 1 nil",
  ],
  [
    "it can compute a regexp",
    `(defvar r (eval-when-compile (say 1) (regexp-opt '("aaa" "aba" "abb")))) (say (string-match r "xabb"))`,
    "1",
    "1",
    "1 1",
  ],
  [
    "it can load a library for its macros alone",
    "(eval-when-compile (require 'macros)) (say (twice 2)) (say (featurep 'macros))",
    "",
    "4 nil",
    "4 t",
  ],
  [
    "or for its defsubsts",
    "(eval-when-compile (require 'macros)) (say (half 4)) (say (fboundp 'half))",
    "",
    "2 nil",
    "2 t",
  ],
  [
    "it can define a macro and a defsubst for one file",
    `(eval-when-compile (defmacro m () 1) (defsubst s (x) (+ x (m)))) (say (s (m))) ${probe("s")}`,
    "t",
    "2 nil",
    "2 t",
  ],
  [
    "it can supply a macro that is missing",
    "(eval-when-compile (unless (fboundp 'new-thing) (defmacro new-thing () 1))) (say (new-thing))",
    "",
    "1",
    "1",
  ],
  [
    "but the macro's name must not be quoted",
    "(say (condition-case nil (eval '(defmacro 'new-thing () 1)) (error 'refused)))",
    "",
    "refused",
    "refused",
  ],
  [
    "there is no #. and no #,",
    `(dolist (text '("#.1" "#,1")) (say (ignore-error invalid-read-syntax (read text))))`,
    "",
    "nil nil",
    "nil nil",
  ],
  [
    "cl-load-time-value runs once as the compiled file loads, and uncompiled is progn",
    "(defun f () (cl-load-time-value (list (say 1)))) (say 2) (say (eq (f) (f)))",
    "",
    "1 2 t",
    "2 1 1 nil",
  ],
  [
    "under byte-compile it is eval-when-compile",
    "(let ((f (byte-compile '(lambda () (cl-load-time-value (say 1)) (eval-when-compile (say 2)))))) (say 3) (funcall f))",
    "",
    "1 2 3",
    "1 2 3",
  ],
  [
    "byte-compile makes constants in a function that was interpreted",
    "(eval '(defun f () (eval-when-compile (say 1))) t) (f) (byte-compile 'f) (say 2) (f)",
    "",
    "1 1 2",
    "1 1 2",
  ],
  [
    "uncompiled, both see the variables around them",
    "(say (eval '(let ((x 1)) (+ (eval-when-compile x) (cl-load-time-value x))) t))",
    "",
    "2",
    "2",
  ],
  [
    "one function tells when it was run, compiled and loaded",
    `(eval-and-compile (defvar now "compiled") (defun clock () now))
     (setq now "loaded")
     (defun report () (with-temp-buffer (insert (clock) "," (eval-when-compile (clock)) "," (cl-load-time-value (clock))) (buffer-string)))
     (setq now "run") (say (report)) (say (length (eval-when-compile (current-time-string))))`,
    "",
    "run,compiled,loaded 24",
    "run,run,run 24",
  ],
  [
    "a macro's helper serves this file and its users",
    "(eval-and-compile (defun helper (x) (1+ x))) (defmacro m (x) (helper x)) (say (m 1)) (say (eval '(m 2)))",
    "",
    "2 3",
    "2 3",
  ],
  [
    "an autoloaded function is loaded at its first call",
    `(autoload 'triple "functions") (say 1) (say (triple 2))`,
    "",
    "1 loaded end 6",
    "1 loaded end 6",
  ],
  [
    "eval-after-load waits for the end of the file",
    `(with-eval-after-load 'functions (say 1)) (eval-after-load "functions" '(say 2)) (load "functions")`,
    "",
    "loaded end 1 2",
    "loaded end 1 2",
  ],
  [
    "records and tables are literals",
    "(say (list #s(a [1]) (gethash [1] #s(hash-table test equal data ([1] 2)))))",
    "",
    "(#s(a [1]) 2)",
    "(#s(a [1]) 2)",
  ],
  [
    "byte-compile-file writes a file to load",
    `(say (byte-compile-file "macros.el")) (load "macros.sfasl") (say (half 4))`,
    "",
    "t 2",
    "t 2",
  ],
  [
    "a macro can call a defsubst of its file, or make one of its structures",
    "(defsubst s (x) (1+ x)) (cl-defstruct p a) (defmacro m () (s (p-a (make-p :a 1)))) (say (m))",
    "",
    "2",
    "2",
  ],
  [
    "a function can be a constant, with the variables that it closes over",
    "(say (funcall (eval-when-compile (let ((n 2)) (lambda (x) (+ n x)))) 1)) (say (funcall (eval-when-compile (byte-compile '(lambda () 4)))))",
    "",
    "3 4",
    "3 4",
  ],
  [
    "a compiler macro runs when a call is expanded",
    "(defun f (x) x) (cl-define-compiler-macro f (x) (say 'expanded) (1+ x)) (say (f 1))",
    "expanded",
    "2",
    "expanded 2",
  ],
  [
    "a macro can tell whether it is expanded for the compiler, and for which file",
    "(defmacro m () (list 'quote (list (macroexp-compiling-p) (file-name-base (macroexp-file-name))))) (say (m))",
    "",
    "(t main)",
    "(nil main)",
  ],
  [
    "a macro can tell the compiler's output file",
    "(defmacro m () (stringp byte-compile-dest-file)) (say (m))",
    "",
    "t",
    "nil",
  ],
  [
    "a library that fails has provided nothing",
    "(say (ignore-errors (require 'broken))) (say (featurep 'broken))",
    "",
    "nil nil",
    "nil nil",
  ],
];

const build = (program: string, tier: "interpreter" | "eager" = "interpreter") =>
  buildThreeWays(filesOf({ ...libraries, "main.el": prelude + program }), "main.el", tier, emacsLisp);

describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
  test.each(rows)("%s", (_, program, compile, compiled, source) => {
    const ways = build(program, tier);
    expect(Object.values(ways).flatMap((way) => (way.failed ? way.errorOutput : []))).toEqual([]);
    expect([ways.compile, ways.compiled, ways.source].map((way) => way?.lines.join(" "))).toEqual([
      compile,
      compiled,
      source,
    ]);
  });
});

/** The message of the only diagnostic, or none. */
const warnings: [claim: string, program: string, message: string | undefined][] = [
  ["an unknown function is warned of", "(defun f () (g))", "The function g is not known to be defined."],
  ["so is its name", "(defun f () #'g)", "The function g is not known to be defined."],
  ["a later defun makes it known", "(defun f () (g)) (defun g ())", undefined],
  ["so does defalias", "(defalias 'g #'car) (defun f () (g 1))", undefined],
  ["so does autoload", `(autoload 'g "nowhere") (defun f () (g))`, undefined],
  ["so does require", "(require 'macros) (defun f () (mapcar #'half nil))", undefined],
  ["so does declare-function", `(declare-function g "nowhere") (defun f () (g 1 2))`, undefined],
  [
    "whose lambda list is checked",
    `(declare-function g "nowhere" (a)) (defun f () (g))`,
    "g takes exactly 1 argument, but is called with 0.",
  ],
  ["fset alone does not", "(fset 'g #'car) (defun f () (g 1))", "The function g is not known to be defined."],
  ["fset inside eval-and-compile does", "(eval-and-compile (fset 'g (lambda (a) a))) (defun f () (g 1))", undefined],
  [
    "and then calls are checked",
    "(eval-and-compile (fset 'g (lambda (a) a))) (defun f () (g))",
    "g takes exactly 1 argument, but is called with 0.",
  ],
  ["with-no-warnings silences", "(defun f () (with-no-warnings (when free (g))))", undefined],
  ["so does a test with fboundp or boundp", "(defun f () (and (fboundp 'g) (boundp 'v) (g v)))", undefined],
  [
    "but not where the test has failed",
    "(defun f () (unless (fboundp 'g) (g)))",
    "The function g is not known to be defined.",
  ],
  ["code that is never reached gets none", "(defun f () (if nil (g)))", undefined],
  ["funcall of a quoted name is a call", "(defun f () (funcall 'g))", "The function g is not known to be defined."],
  [
    "the file's own byte-compile-warnings chooses the kinds",
    "(defun f () (g v))\n;; Local Variables:\n;; byte-compile-warnings: (not unresolved)\n;; End:",
    "The variable v is free here.",
  ],
  ["a free variable", "(defun f () v)", "The variable v is free here."],
  [
    "a macro defined too late",
    "(defun f () (m)) (defmacro m ())",
    "The macro m is defined too late, so this is compiled as a function call.",
  ],
  [
    "a variable declared too late",
    "(defun f () (let ((v 1)) v)) (defvar v 2)",
    "v is bound lexically here, since it is declared special only later.",
  ],
  [
    "an obsolete function",
    `(defun g () (declare (obsolete f "2.0")) 1) (defun f () (g))`,
    "The function g is obsolete (as of 2.0).",
  ],
  [
    "an editor function",
    "(defun f () (switch-to-buffer major-mode))",
    "Situ lacks the Emacs function switch-to-buffer.",
  ],
  [
    "an editor macro, whose arguments are no forms",
    "(defun f () (define-derived-mode a (1) b))",
    "Situ lacks the Emacs function define-derived-mode.",
  ],
];

test.each(warnings)("warnings: %s", (_, program, message) => {
  const { failed, errorOutput } = build(program).compile;
  expect([...errorOutput.matchAll(/^main\.el:\d+:\d+: [\w-]+: (.*)/gm)].map((match) => match[1])).toEqual(
    message ? [message] : [],
  );
  expect(failed).toBe(false);
});

test("a macro's missing helper gets a hint", () => {
  const { failed, errorOutput } = build("(defun helper ()) (defmacro m () (helper)) (m)").compile;
  expect(failed).toBe(true);
  expect(errorOutput).toContain("helper is defined only when this file is loaded");
});

test("a call to an editor function says what Situ lacks", () => {
  const { source, compiled } = build("(switch-to-buffer nil)");
  for (const way of [source, compiled])
    expect(way?.errorOutput).toBe("Situ lacks this function of Emacs: switch-to-buffer");
});
