import { createLisp, TimeLimitError } from "@situ-lisp/api";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../support/thrown.ts";

const limits = { milliseconds: 20 };
const ring = "'#1=((1 . 2) (3 . 4) . #1#)";
const otherRing = "'#2=((1 . 2) (3 . 4) . #2#)";
const doubled = (maker: string) => `(let ((x 'real)) (dotimes (i 80 x) (setf x (${maker} x x))))`;

/** The limit also holds for a call that must succeed, and the machine may be busy. */
function eventually(action: () => unknown) {
  for (let tries = 0; tries < 200; tries++) {
    try {
      return action();
    } catch (thrown) {
      if (!(thrown instanceof TimeLimitError)) throw thrown;
    }
  }
  return action();
}

describe.each(["javascript", "interpreter"] as const)("on the %s tier, the time limit stops", (tier) => {
  test.each([
    ["a loop", "(loop)"],
    ["calls", "(labels ((f (n) (when (plusp n) (f (1- n)) (f (1- n))))) (f 100))"],
    ["a macro", "(macrolet ((m () (loop))) (lambda () (m)))"],
    ["the reader", "#.(loop)"],
    ["a handler", "(handler-bind ((error (lambda (c) c (loop)))) (error 'error))"],
    ["a report", "(define-condition c (error) () (:report (lambda (c s) c s (loop)))) (error 'c)"],
    ["code that handles everything", "(loop (handler-case (loop) (t () nil)))"],
    ["a cleanup that never ends", "(unwind-protect (loop) (loop))"],
    ["a cleanup that starts again", "(prog () again (unwind-protect (loop) (go again)))"],
    ["a cleanup that returns", "(block nil (unwind-protect (loop) (return 1)))"],
    ["cleanups that branch", "(labels ((f (n) (unwind-protect (if (> n 50) (loop) (f (1+ n))) (f (1+ n))))) (f 0))"],
  ])("%s", (_, text) => {
    const lisp = createLisp({ limits, tier });
    expect(() => lisp.evaluate(text)).toThrow(TimeLimitError);
    expect(eventually(() => lisp.evaluate("(+ 1 2)"))).toBe(3);
  });
});

test.each([
  ...["copy-list", "copy-tree", "print", "pprint"].map((name) => `(${name} ${ring})`),
  ...["member", "assoc", "rassoc", "find", "position", "count", "tailp", "adjoin"].map((name) => `(${name} 0 ${ring})`),
  ...["equal", "equalp", "tree-equal", "append", "nconc", "revappend"].map((name) => `(${name} ${ring} ${otherRing})`),
  `(loop repeat 1 do (member 0 ${ring}))`,
  `(loop repeat 1 do (assoc 0 ${ring}))`,
  `(getf ${ring} 0)`,
  `(nth 1000000000000000 ${ring})`,
  `(mapc 'identity ${ring})`,
  `(map nil 'cons ${ring} ${otherRing})`,
  `(nsubst 1 0 ${ring})`,
  `(format (make-broadcast-stream) "~{~*~}" ${ring})`,
  `(format nil "~{~0*~}" '(1))`,
  `(format nil "~60000000A" 1)`,
  `(equal ${doubled("cons")} ${doubled("cons")})`,
  `(equalp ${doubled("vector")} ${doubled("vector")})`,
  `(print ${doubled("vector")})`,
  `(eval ${doubled("list 'if t")})`,
  `(subtypep ${doubled("list 'or")} nil)`,
  "(expt 7 100000000)",
  "(expt 2/3 100000000)",
  "(ash 1 100000000)",
  "(let ((x 3)) (dotimes (i 28) (setf x (* x x))))",
  "(parse-integer (make-string 1000000 :initial-element #\\7))",
  "(make-list 200000000)",
  "(sleep 1000)",
  '(string-trim (replace (make-string 300000) "a" :start1 299999) (make-string 300000 :initial-element #\\a))',
  `(pathname-match-p "/${"a/".repeat(40)}" "/${"**/a/".repeat(15)}b/")`,
  "(sort (make-array 5000000 :initial-element 1) '<)",
  '(search (replace (make-string 500000) "x" :start1 499999) (make-string 1000000))',
  "(remove-duplicates (let ((i 0)) (map-into (make-array 200000) (lambda () (incf i)))) :test '=)",
])("the time limit stops %s", (text) => {
  expect(() => createLisp({ limits }).evaluate(text)).toThrow(TimeLimitError);
});

const longText = "(make-string 100000 ?a)";

test.each([
  `(prin1-to-string ${doubled("list")})`,
  `(string-search (concat ${longText} "b") (concat ${longText} ${longText}))`,
  "(string-distance (make-string 30000 ?a) (make-string 30000 ?b))",
  ...["cl-union", "cl-set-difference", "seq-difference"].map(
    (name) => `(${name} (make-list 30000 1) (make-list 30000 2))`,
  ),
  `(cl-search (concat (make-string 20000 ?a) "b") (make-string 40000 ?a))`,
  '(search-forward "" nil t 100000000000)',
  `(setplist 'a ${ring}) (get 'a 'b)`,
  `(setplist 'a ${ring}) (put 'a 'b 1)`,
  `(match-data nil ${ring})`,
  `(require 'seq) (seq-take ${ring} 1000000000000)`,
  `(require 'cl-lib) (cl-pairlis ${ring} ${otherRing})`,
  ...["cl-equalp", "cl-tree-equal"].map((name) => `(require 'cl-lib) (${name} ${ring} ${otherRing})`),
  "(string-to-number (make-string 300000 ?9))",
  "(make-vector 60000000 0)",
  `(seq-intersection ${longText} (make-string 100000 ?b))`,
  `(string-match-p "a*\\\\(a*\\\\)\\\\1b" ${longText})`,
])("the time limit stops Emacs Lisp's %s", (text) => {
  expect(() => createLisp({ limits, dialect: emacsLisp }).evaluate(text)).toThrow(TimeLimitError);
});

test.each([
  ["`#1=(a . #1#)", /List contains a loop/],
  ...[
    '(string-pad "a" 1000000000)',
    '(format "%.1000000000f" 1.0)',
    "(make-list 100000000 1)",
    `(string-join (make-list 5000 "") ${longText})`,
  ].map((text) => [text, /at most 67108864 elements/]),
])("Emacs Lisp refuses %s with no time limit", (text, message) => {
  expect(() => createLisp({ dialect: emacsLisp }).evaluate(text)).toThrow(message);
});

test.each([undefined, emacsLisp])("the time limit stops cleanups that keep the stack full (%#)", (dialect) => {
  const lisp = createLisp({ limits: { milliseconds: 100 }, dialect });
  expect(() => lisp.evaluate("(defun f () (unwind-protect (f) (f))) (f)")).toThrow(TimeLimitError);
});

test("a long run of combining marks is normalised as the engine would", () => {
  const text = `a${"\u0301\u0316\u0344\u093e\u0334".repeat(50)}`;
  const lisp = createLisp({ dialect: emacsLisp });
  for (const form of ["NFC", "NFKD"])
    expect(lisp.call(`ucs-normalize-${form}-string`, text)).toBe(text.normalize(form));
});

test("a wildcard takes no more than quadratic time", () => {
  expect(createLisp().evaluate(`(pathname-match-p "${"a".repeat(200)}" "${"*a".repeat(30)}*b")`)).toBe(null);
});

test("the limit holds for input that never ends, for compiling, and for functions and handles", () => {
  const lisp = createLisp({ limits, input: () => " " });
  expect(() => lisp.evaluate("(read)")).toThrow(TimeLimitError);
  expect(() => lisp.compile("(eval-when (:compile-toplevel) (loop))")).toThrow(TimeLimitError);
  expect(eventually(() => lisp.evaluate("(lambda () (loop))"))).toThrow(TimeLimitError);
  expect(() => String(eventually(() => lisp.evaluate(ring)))).toThrow(TimeLimitError);
});

test("a host function can neither catch the limit for Lisp nor renew it", () => {
  const lisp = createLisp({ limits });
  eventually(() => lisp.define("shield", (body) => thrownBy(body).name));
  expect(() => lisp.evaluate("(loop (ignore-errors (shield (lambda () (loop)))))")).toThrow(TimeLimitError);
  expect(() => lisp.evaluate("(shield (lambda () (loop)))")).toThrow(TimeLimitError);
});

test("an image without a limit is not stopped by that of its caller", () => {
  const [outer, inner] = [createLisp({ limits: { milliseconds: 1000 } }), createLisp()];
  const results = [];
  eventually(() =>
    outer.define("other", () => results.push(inner.evaluate("(sleep 1.1) (length (make-list 100000))"))),
  );
  expect(() => outer.evaluate("(other) (loop)")).toThrow(TimeLimitError);
  expect(results).toEqual([100000]);
});

test("bindings are undone and short cleanups run", () => {
  const lisp = createLisp({ limits: { milliseconds: 300 } });
  eventually(() => lisp.evaluate("(defvar *x* 1) (defvar *cleaned* nil)"));
  expect(() => lisp.evaluate("(let ((*x* 2)) (unwind-protect (loop) (setf *cleaned* t)))")).toThrow(TimeLimitError);
  expect(eventually(() => lisp.evaluate("(list *x* *cleaned*)")).copy()).toEqual([1, true]);
});
