// What an editor needs of `analyse`: snapshots, every symbol and definition, and the forms after a syntax error.
import { macrosOfProject } from "@situ-lisp/check";
import { createImage, standardMacros } from "@situ-lisp/common-lisp";
import { macrosOf } from "@situ-lisp/compiler";
import { analyse, expandMacros } from "@situ-lisp/expander";
import { sourceOfBytes } from "@situ-lisp/reader";
import { MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { describe, expect, test } from "vitest";

const withImage = () => macrosOf(createImage());
const look = (text, host = withImage()) => analyse(text, { host });
const textOf = ({ source, start, end }) => source.text.slice(start, end);
const early = (code) => `(eval-when (:compile-toplevel) ${code})`;

describe.each([withImage, standardMacros])("a snapshot of %o", (makeHost) => {
  test("forgets macros, variables, packages and where they were defined, each time", () => {
    const host = makeHost();
    look("(defvar *old*)", host);
    const restore = host.snapshot();
    for (const value of [1, 2]) {
      expect(
        look(`(defconstant +c+ ${value}) (defmacro m ()) (defvar *v*) (defpackage :p (:use))`, host).diagnostics,
      ).toEqual([]);
      restore();
      const { occurrences } = look("(m *v* *old*)", host);
      expect(occurrences.map(({ kind, binding }) => [kind, binding && textOf(binding.range)])).toEqual([
        ["function", undefined],
        ["undeclared", undefined],
        ["special", "*old*"],
      ]);
    }
  });

  test("is void once an earlier one has been restored", () => {
    const host = makeHost();
    const [first, second] = [host.snapshot(), host.snapshot()];
    first();
    expect(second).toThrow(/earlier snapshot/);
  });
});

test.each([
  ["(defvar *x* (list 1 2))", "(setf (second *x*) 3) (push 0 *x*)", "*x*", "(1 2)"],
  [
    "(defvar *x* (make-hash-table)) (setf (gethash 1 *x*) 2)",
    "(clrhash *x*) (setf (gethash 3 *x*) 4)",
    "(list (gethash 1 *x*) (gethash 3 *x*))",
    "(2 nil)",
  ],
  [
    "(defvar *x* (make-array 1 :adjustable t :fill-pointer 0))",
    "(dotimes (i 9) (vector-push-extend i *x*))",
    "(length *x*)",
    "0",
  ],
  ["(defstruct s a) (defvar *x* (make-s :a 1))", "(setf (s-a *x*) 2)", "(s-a *x*)", "1"],
  ["(defun f () 1)", "(defun f () 2) (setf (get 'f :p) 3)", "(list (f) (get 'f :p))", "(1 nil)"],
  [
    "",
    "(set-macro-character #\\! #'list) (push :new *features*)",
    "(list (get-macro-character #\\!) (find :new *features*))",
    "(nil nil)",
  ],
  ["(defpackage :p (:use))", '(export (intern "A" :p) :p)', '(find-symbol "A" :p)', "nil"],
])("after %s, a snapshot takes back %s", (before, change, question, answer) => {
  const host = withImage();
  look(early(before), host);
  const restore = host.snapshot();
  expect(look(early(change), host).diagnostics).toEqual([]);
  restore();
  expect(expandMacros(`#.(write-to-string ${question} :case :downcase)`, { host }).expansions[0].result).toBe(
    `"${answer}"`,
  );
});

test("every symbol is an occurrence or a mention, with its package", () => {
  const { occurrences, mentions } = look(`(defpackage :p (:use :cl) (:export #:f)) (in-package :p)
    (declaim (inline f)) (defclass c () (s)) (defmacro m () \`(f))`);
  expect(occurrences.find(({ name }) => name === "F")).toMatchObject({ package: "P", role: "declaration", sure: true });
  const own = mentions.filter((each) => each.package === "P").map(({ role, range }) => `${role} ${textOf(range)}`);
  expect(own).toEqual(["export #:f", "type c", "slot s", "data f"]);
});

test("accessors, a structure's functions and methods are definitions", () => {
  const { definitions } =
    look(`(defclass c () ((s :reader r))) (defstruct (p (:copier nil) (:conc-name q-) (:constructor new (x))) x)
    (defmethod g :before ((x c) &key y) "Text." y)`);
  expect(definitions.map(({ kind, name, madeUp }) => `${kind} ${name}${madeUp ? "*" : ""}`).join()).toBe(
    "class C,accessor R,structure P,function NEW,function P-P*,accessor Q-X*,method G",
  );
  expect(definitions.at(-1)).toMatchObject({ lambdaList: "((x c) &key y)", documentation: "Text." });
});

test("a setf function that a macro defines has its written name", () => {
  const { definitions } = look("(macrolet ((def (name) `(defun ,name (new) new))) (def (setf place)))");
  expect(definitions.map(({ name, madeUp, range }) => [name, madeUp, textOf(range)])).toEqual([
    ["(SETF PLACE)", false, "place"],
  ]);
});

test("occurrences that a program's macro may have swapped are not sure", () => {
  const { occurrences } = look(
    "(defmacro m (value name body) `(let ((,name ,value)) ,body)) (lambda (x) (m x x (list x)))",
  );
  expect(occurrences.filter(({ name }) => name === "X").map(({ sure }) => sure)).toEqual([true, false, false, true]);
});

test.each([
  ["(defun a (x)\n  (let ((y 1)\n    y))", "((y 1)", "list"],
  ["(defun a (x)\n  (list #\\) x)", "(defun a", "list"],
  ['(defun a (x)\n  (list "one) (list "two"))', '"one', "string"],
  ['(defun a (x)\n  (list "one))', '"one', "string"],
])("%j is reported where it most likely is, and the next forms count", (broken, place, what) => {
  const text = `(list 1)\n${broken}\n\n(defmacro b () "Text." 1)\n(defun c () (b))`;
  const { diagnostics, definitions, occurrences } = look(text);
  expect(diagnostics).toMatchObject([
    { message: `This ${what} is never closed.`, origin: { range: { start: text.indexOf(place) } } },
  ]);
  expect(definitions.map(({ name }) => name)).toEqual(["A", "B", "C"]);
  expect(occurrences.at(-1)).toMatchObject({ kind: "macro", sure: true });
});

test.each(["(list no-such:a)", ")", "no-such:a", "#<", "(a . b c)", "#+nil (a) (,b)"])(
  "the forms after %s count",
  (broken) => {
    const { diagnostics, definitions } = look(`${broken}\n(defun c ())`);
    expect([diagnostics.length, definitions.length]).toEqual([1, 1]);
  },
);

test("a project's host has the earlier files loaded, as they were last analysed", () => {
  const files = new MemoryFileSystem();
  files.writeFile(
    "/a.lisp",
    Uint8Array.from(";; coding: latin-1\r\n(defun helper () :\xe9)", (each) => each.charCodeAt(0)),
  );
  expect(sourceOfBytes("a", files.readFile("/a.lisp")).text).toBe(";; coding: latin-1\n(defun helper () :é)");
  const project = macrosOfProject({ files }, { files: ["/a.lisp"] }).right;
  const expansion = () =>
    expandMacros("(defmacro m () (helper)) (m)", { host: project.hostFor("/b.lisp") }).expansions[1].result;
  expect(expansion()).toBe(":é");
  expect(look("(defun helper (&optional idle) 2)", project.hostFor("/a.lisp")).diagnostics).toMatchObject([
    { code: "unused-variable" },
  ]);
  expect(expansion()).toBe("2");
  expect(project.packages().find(({ name }) => name === "COMMON-LISP").exported).toContainEqual(
    expect.objectContaining({ name: "WHEN", kind: "macro" }),
  );
});
