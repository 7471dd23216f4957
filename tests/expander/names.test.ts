import { createImage, standardMacros } from "@situ-lisp/common-lisp";
import { macrosOf } from "@situ-lisp/compiler";
import { analyse, expandMacros, type MacroHost } from "@situ-lisp/expander";
import { describe, expect, test } from "vitest";

/**
 * In a text, `x{lexical binding 1}` says what that occurrence is. The number tells bindings apart, in the order of
 * their first occurrences. Every occurrence of a name that is marked somewhere must be marked.
 */
function check(marked: string, host: MacroHost) {
  const text = marked.replace(/\{.*?\}/g, "");
  const names = new Set(marked.match(/[^\s()']+(?=\{)/g));
  const { occurrences, diagnostics } = analyse(text, { host });
  const listed = occurrences.filter(({ range }) => names.has(text.slice(range.start, range.end)));
  const bindings = [...new Set(listed.flatMap(({ binding }) => binding ?? []))];
  let result = text;
  for (const { range, kind, role, binding } of listed.toReversed()) {
    const parts = [
      kind === "lexical" ? [] : kind,
      role === "reference" ? [] : role,
      binding ? bindings.indexOf(binding) + 1 : [],
    ];
    result = `${result.slice(0, range.end)}{${parts.flat().join(" ")}}${result.slice(range.end)}`;
  }
  expect(result).toBe(marked);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
}

describe.each([
  ["with no image", () => standardMacros()],
  ["with an image", () => macrosOf(createImage())],
])("names %s", (_, makeHost) => {
  test.each([
    "(let ((x{binding 1} 1)) (let ((x{binding 2} x{1})) (declare (fixnum x{declaration 2})) (setq x{assignment 2} 'x)))",
    "(defvar *v*{special binding 1}) (let ((*v*{special binding 1} u{undeclared})) (list *v*{special 1} pi{constant}))",
    "(defun g () (f{function 1})) (defun f{function binding 1} () (flet ((f{function binding 2} () #'f{function 1})) (f{function 2})))",
    "(when{macro} 1 (if{special-operator} (car{function} 1) 2))",
    "(defun f (x{binding 1}) (dolist (x{binding 2} x{1} x{2}) (print x{2})))",
    "(defun f (list{binding 1}) (dolist (list{binding 2} list{1}) (list{function} list{2})))",
    "(defun f (x{binding 1}) (dotimes (x{binding 2} x{1} x{2})))",
    "(defun f (x{binding 1}) (do ((x{binding 2} x{1} x{2}) (y x{1} x{2})) (x{2} x{2})))",
    "(defun f (x{binding 1}) (loop for x{binding 2} in x{1} when x{2} collect x{2} finally (return x{2})))",
    "(defun f (count{binding 1}) (loop for (a{binding 2} . b{binding 3}) in count{1} count a{2} into n{binding 4} sum b{3} into n{assignment 4}))",
    "(defun f (x{binding 1} y{binding 2}) (setf x{assignment 1} x{1} (aref y{2} x{1}) y{2} (values x{assignment 1} y{assignment 2}) x{1}))",
    "(defun f (x{binding 1}) (push x{1} x{assignment 1}) (incf x{assignment 1} x{1}) (rotatef (car x{1}) (cdr x{1})))",
    "(defun f (x{binding 1}) (destructuring-bind (x{binding 2} (y{binding 3}) &key (z{binding 4} x{2})) x{1} (list x{2} y{3} z{4})))",
    "(defmacro m (x{binding 1} . y{binding 2}) (destructuring-bind (x{binding 3} . y{binding 4}) y{2} (list x{3} y{4})))",
    "(defmethod m ((x{binding 1} x) (list{binding 2} list) &optional (y x{1})) (declare (ignorable list{declaration 2})) x{1})",
    "(defmacro m (x{binding 1} &body y{binding 2}) `(x ,x{1} ,@y{2}))",
    "(defun f (x{binding 1}) (multiple-value-bind (x{binding 2}) x{1} (handler-case x{2} (error (x{binding 3}) x{3}))))",
    "(defun f (x{binding 1}) (with-slots (x{symbol-macro binding 2}) x{1} (setf x{symbol-macro assignment 2} x{symbol-macro 2})))",
    "(symbol-macrolet ((s{symbol-macro binding 1} (car u{undeclared}))) (setq s{symbol-macro assignment 1} s{symbol-macro 1}))",
    "(macrolet ((m{macro binding 1} (x{binding 2}) x{2})) (m{macro 1} 1))",
    "(defun f (x{binding 1}) (cond (x{1}) (x{1} x{1})) (case x{1} (x x{1})) (and x{1}) (or x{1} x{1}) #-situ x #+situ x{1})",
    "(defun f (o) (setf (part{function} o) 1))",
    "\ufeff(let ((x{binding 1} 1))\r\n x{1})",
    "(defpackage :p (:use :cl) (:shadow #:when)) (in-package :p) (when{function} (cl:when{macro} 1))",
  ])("%s", (marked) => check(marked, makeHost()));

  test("a binding knows whether it is used", () => {
    const text =
      "(defun f (a b c d) (declare (ignore b)) (setq c 1) (dotimes (e d) (let ((g 1)) (macrolet ((m () 'g)) (m)))))";
    const bound = analyse(text, { host: makeHost() }).occurrences.filter(
      ({ kind, role }) => kind === "lexical" && role === "binding",
    );
    expect(
      bound.filter(({ binding }) => !binding?.used).map(({ name, binding }) => [name, binding?.ignorable]),
    ).toEqual([
      ["A", false],
      ["B", true],
      ["C", false],
    ]);
  });

  test("a host remembers the texts before", () => {
    const host = makeHost();
    analyse("(defvar *v*)", { host });
    check("*v*{special 1}", host);
  });

  test("one step at an offset", () => {
    const text = "(defun f (c) (symbol-macrolet ((x (car c))) (unless x 1)))";
    const [{ steps, result, range }] = expandMacros(text, { host: makeHost(), at: text.indexOf("unless") }).expansions;
    expect(text.slice(range.start, range.end)).toBe("(unless x 1)");
    expect(steps.map(({ macro }) => macro)).toEqual(["unless", "x"]);
    expect([steps[0].expansion, result]).toEqual([
      expect.stringMatching(/^\(if x /),
      expect.stringMatching(/^\(if \(car c\) /),
    ]);
  });
});

describe("a text's own macros", () => {
  const own = "(defmacro m{macro binding 1} (v f) `(let ((,v 1)) ,f)) (defun f (x{binding 2}) ";

  test("are run in an image", () => check(`${own}(m{macro 1} x{binding 3} x{3}))`, macrosOf(createImage())));

  test("are not run without one", () => {
    check(`${own}(m{macro 1} x{mention 2} x{mention 2}))`, standardMacros());
    const { expansions, diagnostics } = expandMacros("(macrolet ((m () (launch))) (when #.(launch) (m)))", {
      host: standardMacros(),
    });
    expect(expansions[0].result).toMatch(/\(if "#.\(launch\)" .*\(m\)/s);
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual(
      Array(2).fill("style-warning not-run"),
    );
  });

  test("are stopped at the image's time limit", () => {
    const host = macrosOf(createImage({ milliseconds: 200 }));
    expect(analyse("(defmacro m () (loop)) (m)", { host }).diagnostics).toMatchObject([
      { code: "time-limit", origin: { range: { start: 23 } } },
    ]);
  });
});

describe("with no image", () => {
  test("a form that is still being written is analysed", () => {
    const { occurrences, diagnostics } = analyse("(defun f (x) (no:such (list x\n(defun g (y) y)", {
      host: standardMacros(),
    });
    expect(occurrences.filter(({ kind }) => kind === "lexical").map(({ name }) => name)).toEqual(["X", "X", "Y", "Y"]);
    expect(new Set(diagnostics.map(({ code }) => code))).toEqual(new Set(["unclosed"]));
  });

  test("a #. after a dot or in a declaration is left out", () => {
    const text = "(defpackage :p (:export a . #.more)) (defun f () (declare #.settings) 1)";
    expect(analyse(text, { host: standardMacros() }).diagnostics.map(({ code }) => code)).toEqual([
      "not-run",
      "not-run",
    ]);
  });

  test("labels that make a form circular or huge are not followed", () => {
    const labels = Array.from({ length: 60 }, (_, index) => `#${index + 1}=(#${index}# #${index}#)`).join(" ");
    for (const text of ["#1=(progn . #1#)", `\`(#0=a ${labels})`])
      expect(
        analyse(text, { host: standardMacros() })
          .diagnostics.map(({ message }) => message)
          .join(),
      ).toContain("not followed");
  });

  const doubling = Array.from({ length: 40 }, (_, index) => `(s${index} (+ s${index + 1} s${index + 1}))`).join("");

  test.each([
    ["deep nesting", "(f ".repeat(100_000)],
    ["a symbol macro that is its own expansion", "(symbol-macrolet ((x (f x))) (list x))"],
    ["symbol macros that double", `(list (symbol-macrolet (${doubling}) s0))`],
  ])("%s is refused", (_, text) => {
    for (const tool of [analyse, expandMacros])
      expect(
        tool(text, { host: standardMacros() })
          .diagnostics.map(({ message }) => message)
          .join(),
      ).toMatch(/deep|more than/);
  });

  test("and no dialect, the special operators are known", () => {
    expect(expandMacros("(symbol-macrolet ((x 1)) (f x))").expansions[0].result).toBe(
      "(SYMBOL-MACROLET ((X 1)) (F 1))",
    );
  });
});
