import { MemoryFileSystem } from "@situ-lisp/api/internal";
import { checkedCommonLisp, runFix } from "@situ-lisp/check/internal";
import { describe, expect, test } from "vitest";
import { check, mended } from "../support/checking.ts";

const open = "(eval-when (:compile-toplevel :load-toplevel :execute)";
const user = "(defmacro m () (outer))\n(print (m))\n";

test("neighbours share one eval-when, and keep their comments and strings", () => {
  const text = `;; Inner.
(defun inner ()
  "Two
lines, and a (."

  #\\" ; A quote.
  1) ; Done.

;; Outer.
(defun outer () (inner))
${user}`;
  expect(mended(text)).toBe(`;; Inner.
${open}
  (defun inner ()
    "Two
lines, and a (."

    #\\" ; A quote.
    1) ; Done.

  ;; Outer.
  (defun outer () (inner)))
${user}`);
});

test("a form that is not needed stays outside", () => {
  expect(mended(`(defun inner () 1)\n(print 2)\n(defun outer () (inner))\n${user}`)).toBe(
    `${open}\n  (defun inner () 1))\n(print 2)\n${open}\n  (defun outer () (inner)))\n${user}`,
  );
});

test("a form that changes how the next is read gets an eval-when of its own", () => {
  const text = `(pushnew :big *features*)\n(defun outer () #+big 100 #-big 1)\n${user}`;
  expect(mended(text)).toBe(
    `${open}\n  (pushnew :big *features*))\n${open}\n  (defun outer () #+big 100 #-big 1))\n${user}`,
  );
});

test("a reader conditional keeps to its own form", () => {
  expect(mended(`#+situ\n(defun inner () 1)\n(defun outer () (inner))\n${user}`)).toBe(
    `#+situ\n${open}\n  (defun inner () 1))\n${open}\n  (defun outer () (inner)))\n${user}`,
  );
});

test("an eval-when gets the missing situation, and no second one", () => {
  expect(mended(`(eval-when (load eval)\n  (defun outer () 1))\n${user}`)).toBe(
    `${open}\n  (defun outer () 1))\n${user}`,
  );
});

test("a definition moves up with its comment", () => {
  expect(mended(";; Uses.\n(defun f () (m))\n\n;; Defines.\n(defmacro m () 1) ; One.\n\n(print (f))\n")).toBe(
    ";; Defines.\n(defmacro m () 1) ; One.\n\n;; Uses.\n(defun f () (m))\n\n(print (f))\n",
  );
});

test("what a moved macro needs moves too, and is wrapped", () => {
  expect(mended("(defun f () (m))\n(defun helper () 1)\n(defmacro m () (helper))")).toBe(
    `${open}\n  (defun helper () 1))\n\n(defmacro m () (helper))\n\n(defun f () (m))\n`,
  );
});

test("a repair that a second check does not confirm is not made", () => {
  expect(mended('(make-package "P")\n(print \'p::x)')).toBeUndefined();
});

test("nor is one that only turns a failure into a silent difference", () => {
  expect(mended("(defvar *id* 0)\n(defmacro next () (incf *id*))\n(print (list (next) *id*))")).toBeUndefined();
});

test("of a progn, only the form that is needed is wrapped", () => {
  expect(mended(`(progn\n  (defun outer () 1)\n  (print 2))\n${user}`)).toBe(
    `(progn\n  ${open}\n    (defun outer () 1))\n  (print 2))\n${user}`,
  );
});

test("a silenced finding is not mended", () => {
  expect(mended(`(defun outer () 1) ; situ: ignore\n${user}`)).toBeUndefined();
});

test.each([`(defun outer ()\n  1)\n${user}`, "(defun f () (m))\n(defmacro m () 1)\n", '(defconstant +c+ "c")'])(
  "a finding's edits make the same text: %j",
  (text) => {
    const edits = check(text)[0].fix?.edits ?? [];
    const edited = edits.reduceRight(
      (rest, { range, text }) => rest.slice(0, range.start) + text + rest.slice(range.end),
      text,
    );
    expect(edited).toBe(mended(text));
  },
);

describe("a file keeps its bytes", () => {
  const before = `;; é\n(defun outer ()\n  "é")\n${user}`;
  const after = `;; é\n${open}\n  (defun outer ()\n    "é"))\n${user}`;
  test.each([
    ["UTF-8", (text: string) => Buffer.from(text.replaceAll("é", "é😀"))],
    ["a byte-order mark and CRLF", (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["Latin-1 and CR", (text: string) => Buffer.from(text.replaceAll("\n", "\r"), "latin1")],
    ["UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["a #! line", (text: string) => Buffer.from(`#!/usr/bin/env situ\n${text}`)],
  ])("%s", (_, encode) => {
    const fileSystem = new MemoryFileSystem();
    fileSystem.writeFile("/main.lisp", encode(before));
    const { changes } = runFix(checkedCommonLisp, { fileSystem, files: [{ path: "/main.lisp" }] });
    expect(changes.map((change) => Buffer.from(change.after))).toEqual([encode(after)]);
  });
});
