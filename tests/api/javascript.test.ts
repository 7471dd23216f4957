import { inspect } from "node:util";
import { check, createLisp, expand, explain, LispHandle } from "@situ-lisp/api";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { describe, expect, test } from "vitest";
import { javaScriptCases } from "../support/javascript-cases.ts";
import { thrownBy } from "../support/thrown.ts";

describe("the package JS", () => {
  const lisp = createLisp({ javascript: true });

  test.each(javaScriptCases)("%s", (text, expected) => expect(lisp.evaluate(text)).toEqual(expected));

  test("works on the application's own objects", () => {
    const order = { lines: [1], paid: false };
    lisp.evaluate('(defun pay (o) (js:call (js:get o "lines") "push" 2) (setf (js:get o "paid") js:true) o)');
    expect(lisp.call("pay", order)).toBe(order);
    expect(order).toEqual({ lines: [1, 2], paid: true });
  });

  test("can be used by a compiled file", () => {
    const text = `(require :js) (defun f (x) (js:do-iterable (c x js:false) (when (equal c "b") (return js:undefined))))`;
    const other = createLisp({ javascript: true });
    other.load(lisp.compile(text));
    expect([other.call("f", "a"), other.call("f", "ab")]).toEqual([false, undefined]);
  });

  test("says what only a worker or the command can do", () => {
    expect(() => lisp.evaluate('(js:await (js:call (js:get "Promise") "resolve"))')).toThrow(/createLispWorker/);
    expect(() => lisp.evaluate('(js:import "node:fs")')).toThrow(/Only the situ command/);
  });
});

describe("without the option", () => {
  test("an image reaches nothing of the host, even beside one that does", () => {
    createLisp({ javascript: true }).evaluate('(js:get "process")');
    const lisp = createLisp();
    expect(lisp.evaluate('(find-package "JS")')).toBe(null);
    expect(() => lisp.evaluate("(require :js)")).toThrow(/no module named JS/);
    expect(lisp.evaluate('(or (probe-file "/etc/passwd") (situ:environment-variable "PATH"))')).toBe(null);
    lisp.define("give", () => ({ secret: "hidden" }));
    expect(lisp.evaluate("(with-output-to-string (s) (describe (give) s) (print (give) s))")).not.toMatch(
      /hidden|secret/i,
    );
    expect(lisp.evaluate("(defpackage :js) (package-name :js)")).toBe("JS");
  });

  test("the tools run no JavaScript of the source's", () => {
    const text = '(eval-when (:compile-toplevel) (require :js)) (defmacro m () (setf (js:get "reached") t)) (m)';
    for (const tool of [explain, expand]) expect(thrownBy(() => tool(text)).name).toBe("CompileError");
    check(text);
    expect(globalThis).not.toHaveProperty("reached");
    for (const tool of [explain, expand, check]) expect(() => tool("1", { javascript: true })).toThrow(TypeError);
  });

  test.each([{ javascript: "false" }, { javascript: true, dialect: emacsLisp }])("%j is refused", (options) => {
    expect(() => createLisp(options)).toThrow(TypeError);
  });
});

test("a host function can take its arguments unconverted", () => {
  const lisp = createLisp();
  lisp.define("same", (...args) => (args.every((each) => each instanceof LispHandle) ? args : null), {
    convert: false,
  });
  expect(String(lisp.evaluate('(same 1/3 2.0 2d0 7 (expt 2 70) nil "a")'))).toBe(
    '(1/3 2.0 2.0d0 7 1180591620717411303424 NIL "a")',
  );
});

test.each([
  ["(list 1 :two)", "LispHandle (1 :TWO)"],
  ["(defstruct point x) (make-point :x 1)", "LispHandle #S(POINT :X 1)"],
  ["'#1=(1 . #1#)", `LispHandle (${"1 ".repeat(30)}...)`],
  [
    "(defclass c () ()) (defmethod print-object ((c c) s) (error 'error)) (list (make-instance 'c))",
    /^LispHandle \(#</,
  ],
])("console.log shows %s", (text, shown) => expect(inspect(createLisp().evaluate(text))).toMatch(shown));
