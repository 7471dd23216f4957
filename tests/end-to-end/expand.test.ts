import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.ts";

/** Expands the macro call at the `^` of a text. */
function expandAtCaret(text: string, ...options: string[]) {
  const before = text.slice(0, text.indexOf("^")).split("\n");
  const { situ } = scratch({ "a.lisp": text.replace("^", "") });
  return situ("expand", "a.lisp", "--at", `${before.length}:${before[before.length - 1].length + 1}`, ...options);
}

const twice = "(defmacro twice (form) `(progn ,form ,form))\n";

describe("expand --at", () => {
  test.each([
    ["a file's macro, fully", `${twice}(defun f () ^(twice (twice 1)))`, "(progn (progn 1 1) (progn 1 1))"],
    ["the innermost call", `${twice}(defun f () (twice (twice (li^st 1))))`, "(progn (list 1) (list 1))"],
    ["a local macro", `${twice}(defun f () (macrolet ((twice (x) \`(* 2 ,x))) ^(twice 3)))`, "(* 2 3)"],
    ["under a local function", `${twice}(defmacro m () '(twice 1)) (flet ((twice (x) x)) ^(m))`, "(twice 1)"],
    ["a symbol macro", "(defun f (c) (symbol-macrolet ((x (car c))) (dolist (y x) (print (list y ^x)))))", "(car c)"],
    [
      "a hidden symbol macro",
      `${twice}(symbol-macrolet ((x 1)) ^(twice (let ((x x)) x)))`,
      "(progn (let ((x 1)) x) (let ((x 1)) x))",
    ],
    ["with &environment", "(defmacro m (f &environment e) `',(macroexpand f e)) (macrolet ((n () 7)) ^(m (n)))", "'7"],
    ["the definition in force then", "(defmacro m () 1) (defun f () ^(m)) (defmacro m () 2)", "1"],
    [
      "after earlier expansions",
      "(eval-when (:compile-toplevel) (defvar *n* 0)) (defmacro m () (incf *n*)) (defun f () (m) (m)) ^(m)",
      "3",
    ],
    [
      "in the current package",
      "(defpackage :p (:use :cl)) (defmacro m () '(f)) (in-package :p) ^(cl-user::m)",
      "(common-lisp-user::f)",
    ],
    ["in a local macro's own code", `${twice}(macrolet ((m () ^(twice 1))) (m))`, "(progn 1 1)"],
    ["in a discarded form", `${twice}(eval-when (:execute) ^(twice 1))`, "(progn 1 1)"],
    ["before a later error", `${twice}^(twice 1) (oops`, "(progn 1 1)"],
    ["an atom in a tagbody", "(defmacro a () 'x) (defmacro m () '(tagbody (a))) (let (x) ^(m))", "(tagbody (progn x))"],
    [
      "an assignment to a symbol macro",
      "(defmacro m () '(setq x 1 y 2)) (let (y z) (symbol-macrolet ((x z)) ^(m)))",
      "(progn (setq z 1) (setq y 2))",
    ],
    ["symbols of one name", '(defmacro m () `\'(,(make-symbol "G") ,(make-symbol "G"))) ^(m)', "'(#:g #:g2)"],
    ["a circular literal", "(defmacro m () ''#1=(a . #1#)) ^(m)", "'#1=(a . #1#)"],
  ])("%s", (_, text, expansion) => {
    const { status, stdout, stderr } = expandAtCaret(text);
    expect({ status, stdout: stdout.replace(/\s+/g, " "), stderr }).toEqual({
      status: 0,
      stdout: `${expansion} `,
      stderr: "",
    });
  });

  test("--step shows each call", () => {
    expect(expandAtCaret(`${twice}(defmacro m () '(list (twice 1)))\n^(m)`, "--step").stdout).toBe(
      [
        ";; Step 1: m, at a.lisp:3:1\n(m)\n;; expands into\n(list (twice 1))\n",
        ";; Step 2: twice, at a.lisp:3:1\n(twice 1)\n;; expands into\n(progn 1 1)\n",
        ";; Fully expanded\n(list (progn 1 1))\n",
      ].join("\n"),
    );
  });

  test("says when there is no macro call, or no position", () => {
    expect(expandAtCaret("(list ^1)")).toMatchObject({
      status: 1,
      stderr: "situ: error: there is no macro call at a.lisp:1:7\n",
    });
    expect(scratch().situ("expand", "a.lisp", "--at", "3").status).toBe(2);
  });
});

test("a whole file is expanded, and goes on after an error", () => {
  const { situ } = scratch({ "a.lisp": '(macrolet ((m () (error "no"))) (list (m) (when 1 2)))\n(unless 3 4)' });
  const { status, stdout, stderr } = situ("expand", "a.lisp");
  expect(status).toBe(1);
  expect(stdout).toMatch(/\(list \(m\) \(if 1 .*\n\n\(if 3 /s);
  expect(stderr).toMatch(/^a.lisp:1:39: error: The macro M signalled an error: no/);
});

test("the special forms of Emacs Lisp keep their shape", () => {
  const { situ } = scratch({
    "a.el":
      ";; -*- lexical-binding: t -*-\n(defmacro twice (x) (list 'progn x x))\n(defun f (y)\n  (twice (while y (cond (y (twice '(twice 1)))))))",
  });
  const loop = "(while y (cond (y (progn '(twice 1) '(twice 1)))))";
  expect(situ("expand", "a.el", "--at", "4:3").stdout.replace(/\s+/g, " ")).toBe(`(progn ${loop} ${loop}) `);
});

test("a macro that never stops expanding is reported", () => {
  const { status, stderr } = expandAtCaret("(defmacro m () '(list (m)))\n(list ^(m))", "--step");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^a.lisp:2:7: error: .*never stops expanding/)]);
});

describe.each(["expand", "explain", "disassemble"])("%s", (command) => {
  test("ends a runaway with the form's position", () => {
    const { situ } = scratch({ "a.lisp": "(defmacro m () (loop))\n(defun f ()\n  (m))" });
    const { status, stderr } = situ(command, "a.lisp", "--time-limit", "0.5");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^a.lisp:3:3: error: This form was still running/)]);
    expect(situ(command, "a.lisp", "--time-limit", "soon").status).toBe(2);
  });

  test("keeps what macros write from the disk and the report", () => {
    const text = '(defmacro m () (princ (* 111 111)) (with-open-file (s "out" :direction :output) (princ 1 s)) 1) (m)';
    const { situ, path } = scratch({ "a.lisp": text });
    const { status, stdout } = situ(command, "a.lisp");
    expect([status, stdout.includes("12321"), existsSync(path("out"))]).toEqual([0, false, false]);
  });
});

test.each([
  ["expand", "(+ 21 21)"],
  ["explain", "(twice 21)"],
  ["disassemble", "21"],
])("%s finds a required library through -L", (name, shown) => {
  const { situ } = scratch({
    "lib/doubling.el": "(defmacro twice (x) `(+ ,x ,x)) (provide 'doubling)",
    "main.el": "(require 'doubling) (twice 21)",
  });
  expect(situ(name, "-L", "lib", "main.el")).toEqual({ status: 0, stdout: expect.stringContaining(shown), stderr: "" });
});

test("disassemble lists a program after any stage, and a compiled file from its bytecode on", () => {
  const { situ } = scratch({ "a.lisp": "(when (f) (+ (g) 1 2))" });
  const { stdout } = situ("disassemble", "--after", "all", "a.lisp");
  expect(stdout).toMatch(/^;; after read\n\(when .*;; after expand\n\(if .*;; after inline-definitions: the same\n/s);
  expect(stdout).toMatch(
    /;; after transform-calls\n.*\(\+ \(\+ \(g\) 1\) 2\).*;; after generate-code\n.*;; after javascript\n/s,
  );
  situ("compile", "a.lisp");
  expect(situ("disassemble", "--after", "expand", "a.sfasl")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("only bytecode"),
  });
  expect(situ("disassemble", "--after", "nothing", "a.lisp")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("inline-calls"),
  });
});
