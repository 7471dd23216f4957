import { CompileError, createLisp, ExitError, LispError, LispHandle } from "@situ-lisp/api";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../support/thrown.ts";

describe.each(["javascript", "interpreter"] as const)("on the %s tier", (tier) => {
  test("evaluates, calls and defines", () => {
    const lisp = createLisp({ tier });
    lisp.define("rate", () => 0.25);
    lisp.evaluate("(defun tax (price) (* price (rate)))");
    expect(lisp.call("tax", 10)).toBe(2.5);
    expect(lisp.evaluate("1 (values 2 3)")).toBe(2);
    expect(lisp.evaluate("(values)")).toBe(null);
    expect(lisp.evaluate("")).toBe(null);
  });

  test("an error has its type, condition, position and backtrace", () => {
    const lisp = createLisp({ tier });
    lisp.evaluate("(defun share (a b)\n  (loop repeat 1 sum (/ a b)))\n(defun outer (b) (1+ (share 1 b)))", {
      name: "r.lisp",
    });
    const error = thrownBy(() => lisp.call("outer", 0));
    expect(error).toBeInstanceOf(LispError);
    expect(error).toMatchObject({ type: "DIVISION-BY-ZERO", position: { file: "r.lisp", line: 2, column: 22 } });
    expect(error.backtrace.map(({ name }) => name)).toEqual(["SHARE", "OUTER"]);
    expect(error.report).toContain("r.lisp:2:22: error: Division by zero");
    expect(lisp.call("arithmetic-error-operands", error.condition).copy()).toEqual([1, 0]);
    expect(lisp.call("outer", 1)).toBe(2);
  });

  test("calls nest in both directions", () => {
    const lisp = createLisp({ tier });
    lisp.define("odd", (n) => n > 0 && lisp.call("even", n - 1));
    lisp.evaluate("(defun even (n) (or (zerop n) (odd (1- n))))");
    expect([lisp.call("even", 100), lisp.call("even", 101)]).toEqual([true, null]);
    expect(thrownBy(() => lisp.call("even", 1e9))).toMatchObject({ type: "STORAGE-CONDITION" });
    expect(lisp.call("even", 2)).toBe(true);
  });

  test("an exit passes through a host function, and runs its finally", () => {
    const lisp = createLisp({ tier });
    const seen = [];
    lisp.define("each", (visit) => {
      try {
        for (const item of [1, 2, 3]) visit(item);
      } finally {
        seen.push("finally");
      }
    });
    expect(lisp.evaluate("(block found (each (lambda (x) (when (= x 2) (return-from found (* x 10))))))")).toBe(20);
    expect(seen).toEqual(["finally"]);
  });
});

describe("conversion", () => {
  const lisp = createLisp();

  test.each([
    [2, "2"],
    [-0, "0"],
    [2.5, "2.5d0"],
    [2 ** 53, "9.007199254740992d15"],
    [5n, "5"],
    [2n ** 64n, "18446744073709551616"],
    ['a"😀', '"a\\"😀"'],
    [true, "T"],
    [false, "NIL"],
    [null, "NIL"],
    [undefined, "NIL"],
    [[], "NIL"],
    [[1, ["a", [2.5]]], '(1 ("a" (2.5d0)))'],
  ])("%s is %s in Lisp", (value, printed) => expect(lisp.call("prin1-to-string", value)).toBe(printed));

  test.each([
    ["2", 2],
    ["2.0", 2],
    ["0.1", 0.1],
    ["0.1d0", 0.1],
    ["-0.0", -0],
    ["1/4", 0.25],
    ["(expt 2 53)", 2n ** 53n],
    ["t", true],
    ["'()", null],
    ["(make-array 3 :element-type 'character :initial-element #\\a :fill-pointer 2)", "aa"],
  ])("%s comes out as %s", (text, value) => expect(lisp.evaluate(text)).toBe(value));

  test("Lisp has no infinity or NaN", () => {
    expect(() => lisp.call("identity", Number.NaN)).toThrow(RangeError);
    expect(
      lisp.call(
        "funcall",
        lisp.evaluate("(lambda (f) (typep (nth-value 1 (ignore-errors (funcall f))) 'error))"),
        () => Infinity,
      ),
    ).toBe(true);
  });

  test("handles, functions and objects keep their identity", () => {
    const list = lisp.evaluate("(defparameter *list* (list 1 2)) *list*");
    expect(list).toBeInstanceOf(LispHandle);
    expect(lisp.evaluate("*list*")).toBe(list);
    lisp.call("rplaca", list, "one");
    expect(String(list)).toBe('("one" 2)');
    for (const value of [{}, new Date(), () => 1, Symbol("s"), lisp.evaluate("#'car"), lisp.evaluate("#\\a")]) {
      expect(lisp.call("identity", value)).toBe(value);
      expect(lisp.call("eq", value, value)).toBe(true);
    }
    expect(lisp.call("princ-to-string", lisp.call("type-of", {}))).toBe("HOST-OBJECT");
    expect(lisp.evaluate("(lambda (a &optional (b 2)) (* a b))")(21)).toBe(42);
    expect(() => createLisp().call("car", list)).toThrow("another image");
  });

  test("a handle is copied into plain data", () => {
    expect(lisp.evaluate(`'(1 #(a :b #\\c) ("k" . 2.5) t nil)`).copy()).toEqual([
      1,
      ["A", "B", "c"],
      ["k", 2.5],
      true,
      null,
    ]);
    const cycle = lisp.evaluate("'#1=(1 #1#)").copy();
    expect(cycle[1]).toBe(cycle);
    expect(lisp.evaluate("'#1=(1 . #1#)").copy()).toBeInstanceOf(LispHandle);
    expect(lisp.evaluate("(let (x) (dotimes (i 100000 x) (setf x (list x))))").copy()).toHaveLength(1);
  });

  test("plain data is copied into Lisp, and back", () => {
    const data = JSON.parse('{ "total": 2.5, "items": [{ "name": "tea" }], "__proto__": { "admin": true } }');
    data.bytes = Uint8Array.of(1, 2);
    data.byNumber = new Map([[1, "one"]]);
    data.self = data;
    const table = lisp.copy(data);
    expect(lisp.call("gethash", "total", table)).toBe(2.5);
    expect(table.copy()).toEqual(data);
    expect(table.copy().admin).toBeUndefined();
  });
});

describe("a host's exception", () => {
  const failure = new TypeError("no ~A such customer");
  const failing = () => {
    const lisp = createLisp();
    lisp.define("fail", () => {
      throw failure;
    });
    return lisp;
  };

  test("is a condition in Lisp", () => {
    expect(failing().evaluate("(handler-case (fail) (situ:host-error (c) (princ-to-string c)))")).toBe(failure.message);
  });

  test("is the cause of the error if Lisp does not handle it", () => {
    const error = thrownBy(() => failing().evaluate("\n(fail)"));
    expect(error).toMatchObject({ type: "HOST-ERROR", message: failure.message, position: { line: 2 } });
    expect(error.cause).toBe(failure);
  });

  test("may be any value, and come from a stream", () => {
    const lisp = createLisp({
      output() {
        throw "full";
      },
    });
    expect(thrownBy(() => lisp.evaluate("(print 1)"))).toMatchObject({ type: "HOST-ERROR", cause: "full" });
  });

  test("that is a Lisp error is its own condition again", () => {
    const lisp = createLisp();
    lisp.define("through", (body) => body());
    lisp.define("guarded", (body) => thrownBy(body).type);
    const handled = (name) =>
      lisp.evaluate(
        `(handler-case (${name} (lambda () (car (read-from-string "5")))) (type-error (c) (type-error-datum c)))`,
      );
    expect([handled("through"), handled("guarded")]).toEqual([5, "TYPE-ERROR"]);
  });
});

test("a name is read as a symbol, and as nothing else", () => {
  const lisp = createLisp();
  lisp.evaluate("(defpackage :shop (:use :cl) (:export :price))");
  lisp.define("shop:price", () => 3);
  lisp.define("|mixed Case|", () => 4);
  expect(lisp.evaluate("(+ (shop:price) (|mixed Case|))")).toBe(7);
  for (const name of ["#.(error 1)", "a b", "", "12", "(car)"])
    expect(thrownBy(() => lisp.call(name)).message).toContain("is not the name of a symbol");
  expect(thrownBy(() => lisp.call("nothing")).type).toBe("UNDEFINED-FUNCTION");
  expect(() => lisp.define("car", () => 1)).toThrow(LispError);
});

test("compiles to bytes that another image loads", () => {
  const compiler = createLisp();
  const bytes = compiler.compile('(defmacro twice (x) `(* 2 ,x))\n(defun f (x)\n  (twice x))\n(defun name () "é")', {
    name: "lib/f.lisp",
  });
  expect(compiler.evaluate("(fboundp 'f)")).toBe(null);
  expect(compiler.readFile("lib/f.lisp")).toBeUndefined();
  const lisp = createLisp();
  lisp.load(bytes);
  expect([lisp.call("f", 21), lisp.call("name")]).toEqual([42, "é"]);
  expect(thrownBy(() => lisp.call("f", "x")).position).toMatchObject({ file: "f.lisp", line: 3 });
  expect(thrownBy(() => lisp.load(bytes.subarray(0, 40))).message).toContain("is truncated");
  const error = thrownBy(() => compiler.compile("(defun g ()\n  (let 1))"));
  expect(error).toBeInstanceOf(CompileError);
  expect(error.problems).toMatchObject([{ severity: "error", position: { line: 2 } }]);
});

test("load keeps the current package, and evaluate may change it", () => {
  const lisp = createLisp();
  lisp.load("(defpackage :a (:use :cl)) (in-package :a)");
  expect(lisp.evaluate("(package-name *package*)")).toBe("COMMON-LISP-USER");
  lisp.evaluate("(in-package :a)");
  expect(lisp.evaluate("(package-name *package*)")).toBe("A");
});

test("an image has only the files, streams and environment that it is given", () => {
  const written = { output: "", errorOutput: "" };
  const lisp = createLisp({
    files: { "lib/a.lisp": "(defun a () 1)" },
    input: "first\n",
    environment: { NAME: "x" },
    output(text) {
      written.output += text;
    },
    errorOutput(text) {
      written.errorOutput += text;
    },
  });
  lisp.evaluate(`(load "lib/a") (princ (read-line)) (warn "careful")
    (with-open-file (s "out.txt" :direction :output) (princ (situ:environment-variable "NAME") s))`);
  expect(written).toEqual({ output: "first", errorOutput: expect.stringContaining("careful") });
  expect(lisp.readFile("out.txt")).toEqual(Uint8Array.of(120));
  const bare = createLisp();
  expect(
    bare.evaluate(`(or (fboundp 'a) (probe-file "out.txt") (probe-file "${import.meta.filename}")
    (situ:environment-variable "PATH") (situ:environment-variable "constructor") (read-line nil nil))`),
  ).toBe(null);
  expect(thrownBy(() => bare.evaluate("(situ:exit 3)"))).toEqual(new ExitError(3));
});

test("wrong options are refused", () => {
  for (const options of [
    { limits: { ms: 5 } },
    { limits: 5 },
    { limits: { milliseconds: "5" } },
    { tier: "fast" },
    { dialect: "scheme" },
  ])
    expect(() => createLisp(options)).toThrow("must be");
});

test("another dialect is passed as an object", () => {
  const lisp = createLisp({ dialect: emacsLisp, limits: { milliseconds: 2000 } });
  lisp.define("host-rate", () => 0.25);
  lisp.define("host-fail", () => JSON.parse("{"));
  lisp.load(lisp.compile(";; -*- lexical-binding: t -*-\n(defun tax (price) (* price (host-rate)))"));
  expect(lisp.call("tax", 10)).toBe(2.5);
  expect(lisp.evaluate('(list (concat "a" "b") (condition-case nil (host-fail) (error t)))').copy()).toEqual([
    "ab",
    true,
  ]);
  expect(thrownBy(() => lisp.call("car", 1)).type).toBe("wrong-type-argument");
  expect(thrownBy(() => lisp.evaluate("(while t)")).name).toBe("TimeLimitError");
});

test.each([
  [{ limit: { milliseconds: 1 } }, 'There is no option "limit"'],
  [null, "The options must be an object."],
  [{ limits: null }, "The limits must be an object"],
  [{ input: 5 }, "The input must be a string."],
  [{ output: process.stdout }, "The option output must be a function."],
  [{ environment: { PORT: 80 } }, "The environment variable PORT must be a string."],
])("malformed options are refused at once (%#)", (options, message) => {
  expect(() => createLisp(options)).toThrow(message);
});

test("a source's name is an option, and input is text", () => {
  expect(() => createLisp().evaluate("1", "rules.lisp")).toThrow("The options must be an object.");
  expect(() => createLisp({ input: () => 5 }).evaluate("(read)")).toThrow("The input must be a string.");
});

test("a host's error that speaks of a call stack is no overflow", () => {
  const lisp = createLisp();
  lisp.define("fail", () => {
    throw new Error("No call stack was recorded.");
  });
  expect(thrownBy(() => lisp.evaluate("(fail)")).type).toBe("HOST-ERROR");
});

test("an error of Emacs Lisp keeps its position through a host function", () => {
  const lisp = createLisp({ dialect: emacsLisp });
  lisp.define("relay", (body) => body());
  const error = thrownBy(() => lisp.evaluate('(relay\n (lambda ()\n  (error "x")))'));
  expect([error.position.line, error.cause]).toEqual([3, undefined]);
});

test("a constant list is each image's own", () => {
  createLisp().evaluate("(nreverse lambda-list-keywords)");
  expect(createLisp().evaluate("(length lambda-list-keywords)")).toBe(8);
});
