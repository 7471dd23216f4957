import { check, expand, explain } from "@situ-lisp/api";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { expect, test } from "vitest";
import { thrownBy } from "../support/thrown.ts";

test("explain gives each top-level form's times", () => {
  expect(explain("(eval-when (:compile-toplevel) (print 1))\n(print 2)")).toMatchObject([
    { line: 1, compile: "yes", loadCompiled: "no", loadSource: "no" },
    { line: 2, compile: "no", loadCompiled: "yes", loadSource: "yes" },
  ]);
});

test("expand sees the macros of the text, and of the files that it loads", () => {
  const files = { "twice.lisp": "(defmacro twice (x) `(* 2 ,x))" };
  const text = '(eval-when (:compile-toplevel) (load "twice"))\n(print (twice (twice 1)))';
  const [{ position, result, steps }] = expand(text, {
    files,
    name: "a.lisp",
    at: { line: 2, column: 9 },
    steps: true,
  });
  expect([position, result.toLowerCase()]).toEqual([{ file: "a.lisp", line: 2, column: 8 }, "(* 2 (* 2 1))"]);
  expect(steps.map((step) => step.position.column)).toEqual([8, 15]);
});

test.each([
  ["\n(print", "invalid-form"],
  ["\n(eval-when (:compile-toplevel) (error 'error))", "unhandled"],
  ["\n(eval-when (:compile-toplevel) (loop))", "time-limit"],
  ["\n(eval-when (:compile-toplevel) (expt 7 100000000))", "time-limit"],
])("what stops a tool is a CompileError: %j", (text, code) => {
  for (const tool of [explain, expand]) {
    const { name, problems } = thrownBy(() => tool(text, { limits: { milliseconds: 300 } }));
    expect({ name, problems }).toMatchObject({ name: "CompileError", problems: [{ code, position: { line: 2 } }] });
  }
});

test("check finds a phase bug in one text, and none once the texts are built in turn", () => {
  const [helper, user] = ["(defun helper (x) x)\n", "(defmacro m (x) (helper x))\n(print (m 1))\n"];
  const [finding, ...others] = check(helper + user);
  expect(others).toEqual([]);
  expect(finding).toMatchObject({ severity: "error", file: "input", cure: expect.stringContaining("eval-when") });
  expect(finding.fix.edits[0]).toMatchObject({ line: 1, column: 1 });
  expect(check({ "helper.lisp": helper, "user.lisp": user })).toEqual([]);
  expect(check("(print")).toMatchObject([{ severity: "error", line: 1 }]);
  expect(check("(eval-when (:compile-toplevel) (loop))", { limits: { milliseconds: 100 } })).toHaveLength(1);
});

test("check and expand take Emacs Lisp, and find what it requires among the files", () => {
  const options = { dialect: emacsLisp, files: { "one.el": "(defmacro one () 1) (provide 'one)" } };
  expect(expand("(require 'one) (list (one))", options)[1].result).toBe("(list 1)");
  expect(check("(require 'one) (list (one))", options)).toEqual([]);
  expect(check("(defun f () 1) (defmacro m () (f)) (m)", options)).toMatchObject([{ code: "needed-while-compiling" }]);
});

test.each([[42], [null], [["(print 1)"]], [new Map([["a.lisp", "("]])], [{ "a.lisp": 3 }]])(
  "%o does not pass for files",
  (files) => {
    expect(() => check(files)).toThrow(/The (files|contents) must be/);
    expect(() => explain("1", { files })).toThrow(/The (files|contents) must be/);
  },
);

test.each([explain, expand, check])("an option that a tool does not know is refused (%#)", (tool) => {
  expect(() => tool("1", { limit: { milliseconds: 1 } })).toThrow(/no option "limit"/);
});

test.each([explain, expand])("a macro that expands into itself is a compile error with a position (%#)", (tool) => {
  for (const use of ["(m)", "(defun f () (m))"]) {
    const { name, problems } = thrownBy(() => tool(`(defmacro m () '(progn (m))) ${use}`));
    expect([name, problems[0].position.line]).toEqual(["CompileError", 1]);
  }
});
