// The menu's puzzles and bugs. The first of each dialect is where it starts.
import type { DialectName, Program } from "./report.ts";

export interface Example extends Program {
  /** As the address has it. */
  readonly name: string;
  readonly title: string;
  readonly group: "Puzzles" | "Bugs";
}

function example(dialect: DialectName, group: Example["group"], name: string, title: string, text: string): Example {
  const cookie = dialect === "emacs-lisp" ? ";;; -*- lexical-binding: t -*-\n" : "";
  return { dialect, group, name, title, text: `${cookie}${text.trim()}\n` };
}

export const examples: readonly Example[] = [
  example(
    "common-lisp",
    "Bugs",
    "stale-value",
    "A macro sees an old value",
    `
;; The marks say when a form runs. Click one to see why.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (write-line "Setting up")
  (defvar *greeting* "Hello"))

;; The compiler translates this form without running it...
(setf *greeting* "Good morning")

;; ...but it runs this macro, which finds the old greeting.
(defmacro greet (name)
  (format nil "~A, ~A!" *greeting* name))

(write-line (greet "Ada"))`,
  ),
  example(
    "common-lisp",
    "Bugs",
    "helper",
    "A macro's helper is missing",
    `
;; This works in a REPL, where each definition takes effect at once.
;; The compiler only notes the name of a function, so the macro
;; has nothing to call.
(defun loud (text)
  (string-upcase text))

(defmacro shout (text)
  (loud text))

(write-line (shout "hello"))`,
  ),
  example(
    "common-lisp",
    "Bugs",
    "side-effect",
    "A macro's side effect is lost",
    `
;; The macro fills the list as it expands. That happens in the
;; compiler's image, and the compiled file knows nothing of it.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (defvar *commands* '()))

(defmacro define-command (name)
  (push name *commands*)
  \`(defun ,name () ',name))

(define-command north)
(define-command south)

(format t "Commands: ~A~%" *commands*)`,
  ),
  example(
    "common-lisp",
    "Bugs",
    "compile-only",
    "A function only the compiler has",
    `
;; Without :load-toplevel the function stays out of the compiled file.
;; The image that compiled it still has it, which hides the bug.
(eval-when (:compile-toplevel :execute)
  (defun square (x) (* x x)))

(defun area (side)
  (square side))

(format t "Area: ~A~%" (area 3))`,
  ),
  example(
    "common-lisp",
    "Bugs",
    "reader-macro",
    "A reader macro comes too late",
    `
;; The compiler reads the last form without having run the one before,
;; so there !ready is just a symbol.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (setf *readtable* (copy-readtable)))

(set-macro-character #\\!
  (lambda (stream character)
    (declare (ignore character))
    (list 'not (read stream t nil t))))

(format t "~A~%" '!ready)`,
  ),
  example(
    "common-lisp",
    "Bugs",
    "below-top-level",
    "A macro inside a let",
    `
;; The body of a let is not at top level, so the compiler does not
;; define the macro, and takes its use for a call to a function.
(let ((factor 2))
  (defmacro double (x)
    \`(* ,factor ,x)))

(format t "~A~%" (double 21))`,
  ),
  example(
    "common-lisp",
    "Puzzles",
    "situations",
    "One situation at a time",
    `
;; Each situation names one of the three times.
(eval-when (:compile-toplevel)
  (write-line "The compiler met me."))

(eval-when (:load-toplevel)
  (write-line "I came from the compiled file."))

(eval-when (:execute)
  (write-line "I came from the source."))

;; An ordinary form has the last two.
(write-line "I run whenever the file is loaded.")`,
  ),
  example(
    "common-lisp",
    "Puzzles",
    "nested",
    "eval-when inside eval-when",
    `
;; Twice :compile-toplevel, and it never runs. The outer form hands
;; its body to eval, where only :execute counts.
(eval-when (:compile-toplevel)
  (eval-when (:compile-toplevel)
    (write-line "never"))
  (eval-when (:execute)
    (write-line "while compiling, thanks to :execute")))

;; Where the compiler is already running what it meets,
;; :execute means "now" as well.
(eval-when (:compile-toplevel :load-toplevel)
  (eval-when (:load-toplevel :execute)
    (write-line "row 2"))
  (eval-when (:load-toplevel)
    (write-line "row 4"))
  (eval-when (:execute)
    (write-line "row 6")))`,
  ),
  example(
    "common-lisp",
    "Puzzles",
    "top-level",
    "What counts as top level?",
    `
;; progn, locally and macrolet keep their bodies at top level.
(progn
  (eval-when (:compile-toplevel)
    (write-line "inside progn")))

;; Nothing else does. Below top level only :execute counts.
(let ()
  (eval-when (:compile-toplevel :load-toplevel)
    (write-line "inside let: never"))
  (eval-when (:execute)
    (write-line "inside let: at either load")))`,
  ),
  example(
    "common-lisp",
    "Puzzles",
    "four-moments",
    "Read, expand, load, call",
    `
;; One function, and four moments at which parts of it run.
(defmacro expanded ()
  (write-line "2. expanded"))

(defun moments ()
  (list #.(write-line "1. read")
        (expanded)
        (load-time-value (write-line "3. loaded"))
        (write-line "4. called")))

(moments)
(moments)`,
  ),
  example(
    "emacs-lisp",
    "Puzzles",
    "emacs-times",
    "The compiler's three forms",
    `
;; Runs while compiling, or from the source; not from the compiled file.
(eval-when-compile
  (princ "eval-when-compile\\n"))

;; Runs at all three times.
(eval-and-compile
  (princ "eval-and-compile\\n"))

;; Common Lisp's form, with its older names.
(require 'cl-lib)
(cl-eval-when (load)
  (princ "only from the compiled file\\n"))

(princ "an ordinary form\\n")`,
  ),
  example(
    "emacs-lisp",
    "Puzzles",
    "emacs-constant",
    "A constant from the compiler",
    `
;; Inside a function, eval-when-compile leaves only its value behind.
;; The Bytecode tab shows 86400, and no multiplication.
(defun seconds-per-day ()
  (eval-when-compile (* 24 60 60)))

(princ (format "%d\\n" (seconds-per-day)))`,
  ),
  example(
    "emacs-lisp",
    "Bugs",
    "emacs-helper",
    "A macro's helper is missing",
    `
;; The compiler does not run a defun, so the macro has nothing to call.
(defun loud (text)
  (upcase text))

(defmacro shout (text)
  (loud text))

(princ (shout "hello\\n"))`,
  ),
  example(
    "emacs-lisp",
    "Bugs",
    "emacs-compile-only",
    "A function only the compiler has",
    `
;; eval-when-compile keeps the function out of the compiled file.
(eval-when-compile
  (defun square (x) (* x x)))

(defun area (side)
  (square side))

(princ (format "Area: %d\\n" (area 3)))`,
  ),
  example(
    "emacs-lisp",
    "Bugs",
    "emacs-late-macro",
    "A macro defined after its use",
    `
;; From the source, the macro is found when the function runs.
;; The compiler has by then made a call to a function of that name.
(defun answer ()
  (double 21))

(defmacro double (x)
  \`(* 2 ,x))

(princ (format "%d\\n" (answer)))`,
  ),
];
