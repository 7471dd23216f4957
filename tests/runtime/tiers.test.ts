import { type LispFunction, symbol } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import { instructionSet } from "@situ-lisp/runtime";
import {
  captureBacktrace,
  execute,
  link,
  makeClosure,
  makeFunction,
  opcodes,
  showTranslation,
} from "@situ-lisp/runtime/internal";
import { describe, expect, test, vi } from "vitest";
import { bareImage, codeOf } from "../support/bare-runtime.ts";

test("opcodes are numbered in order, and there are at most 64", () => {
  expect(opcodes.map((name) => instructionSet[name].code)).toEqual([...opcodes.keys()]);
  expect(opcodes.length).toBeLessThanOrEqual(64);
});

const counting = "(let ((n 0)) (tagbody a (if (< (setq n (+ n 1)) 5000) (go a))) n)";

describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
  const run = (text: string) => {
    const image = bareImage(tier);
    return image
      .valuesOf(execute(image, codeOf(text)))
      .map((value) => showForm(value))
      .join(", ");
  };

  test.each([
    [counting, "5000"],
    ["(let ((tag 'a)) (catch 'a (list (unwind-protect (throw tag (values 1 2)) (list 3)))))", "1, 2"],
    ["(let ((x 1.5d0) (tag 'a)) (catch 'a (setq x 2.5d0) (throw tag 0)) x)", "2.5d0"],
    ["(let ((x 1)) (list x (setq x 2) x))", "(1 2 2)"],
    ["(let ((x 1)) (setq x (unwind-protect 2 (setq y x))) (list x y))", "(2 1)"],
    ["(block b (unwind-protect (return-from b (values 1 2)) (values 3 4 5)))", "1, 2"],
    ["(block b (unwind-protect (return-from b 1) (return-from b (values))))", ""],
    ["(catch 'a (list (catch 'b (unwind-protect (throw 'a (values 1 2)) (list 3)))))", "1, 2"],
    ["(let ((s 1)) (declare (special s)) (catch 'a (let ((s 2)) (declare (special s)) (throw 'a 0))) s)", "1"],
    [
      "(progv '(s) '(1) (multiple-value-call #'list (values s 2) (values) (multiple-value-prog1 (values 3 4) 5)))",
      "(1 2 3 4)",
    ],
    ["(let ((n 0) f) (tagbody (setq f #'(lambda () (go a))) a (if (< (setq n (+ n 1)) 3) (funcall f))) n)", "3"],
    ["(let ((n 0)) (tagbody (go b) a (setq n (+ n 10)) b (if (< (setq n (+ n 1)) 20) (go a))) n)", "23"],
    [
      "(let (f) (setq f #'(lambda (a &optional (b a) &rest r &key (k b p)) (list a b r k p))) (list (funcall f 1) (funcall f 1 2 :k 3 :k 4)))",
      "((1 1 NIL 1 NIL) (1 2 (:K 3 :K 4) 3 T))",
    ],
    ["(labels ((f (n) (if (< n 100000) (f (+ n 1)) n))) (f 0))", "100000"],
    ["(let ((x 1.5d0)) (if (< 0 1) (setq x 'a)) (catch 'a (setq x 2.5d0) (throw 'a 0)) x)", "2.5d0"],
  ])("%s", (text, values) => expect(run(text)).toBe(values));

  test.each([
    ["(f)", "UNDEFINED-FUNCTION F"],
    ["v", "UNBOUND-VARIABLE V"],
    ["(throw 'a 1)", "no catch for the tag A"],
    ["((lambda (a) a))", "takes exactly 1 argument, but was given 0"],
    ["((lambda (&key a) a) :b 1)", "does not take the keyword :B"],
    ["(funcall (block b #'(lambda () (return-from b))))", "already been left"],
    ["(the fixnum 'a)", "A is not of type FIXNUM"],
  ])("%s signals an error", (text, message) => expect(() => run(text)).toThrow(message));

  test("a backtrace has names and lines", () => {
    const image = bareImage(tier);
    let frames: string[] = [];
    const probe = () => {
      frames = captureBacktrace(image).map(({ name, position }) => `${name && showForm(name)} ${position?.line}`);
      return 0;
    };
    image.setFunction(symbol("%probe"), makeFunction(image, 0, "", probe));
    execute(image, codeOf("(flet ((inner ()\n (situ-system::%probe)))\n #'inner\n (list (inner)))"));
    expect(frames).toEqual(["(FLET INNER) 2", "undefined 4"]);
  });
});

test("a hot function keeps its identity, and calls by name go to its translation", () => {
  const image = bareImage("javascript");
  const name = symbol("%hot");
  const original = execute(image, codeOf("#'(situ:named-lambda situ-system::%hot () 1)")) as LispFunction;
  image.setFunction(name, original);
  for (let call = 0; call < 1000; call++) expect(image.call(name)).toBe(1);
  expect(image.cell(name).function).toBe(original);
  expect(image.cell(name).entry).not.toBe(original);
});

describe("a loop that grows hot while it is interpreted", () => {
  const loop = (body: string) => `(tagbody a ${body} (if (< (setq n (+ n 1)) 5000) (go a)))`;

  test.each([
    ["falls out", `(let ((n 0) (x 0.5d0)) ${loop("(setq x 1.5d0)")} (list n x))`, "(5000 1.5d0)"],
    [
      "leaves a block",
      `(let ((n 0)) (list (block b ${loop("(if (< 3000 n) (return-from b 'out))")}) n))`,
      "(OUT 3001)",
    ],
    [
      "returns values through a binding",
      `(let ((n 0) (s 1)) (declare (special s)) (block b ${loop("(if (< 3000 n) (return-from b (values n s)))")}))`,
      "3001, 1",
    ],
    [
      "repeats an outer loop",
      `(let ((n 0) (m 0)) (tagbody o (setq n 0) ${loop("(if (< 3000 n) (if (< (setq m (+ m 1)) 3) (go o)))")}) (list n m))`,
      "(5000 2001)",
    ],
    ["makes closures", `(let ((n 0) f) ${loop("(let ((k n)) (setq f #'(lambda () k)))")} (funcall f))`, "4999"],
  ])("%s", (_, text, values) => {
    const image = bareImage("javascript");
    const linked = link(image, codeOf(text));
    expect(
      image
        .valuesOf(makeClosure(linked)())
        .map((value) => showForm(value))
        .join(", "),
    ).toBe(values);
    expect([linked.factory, linked.loops !== undefined]).toEqual([undefined, true]);
  });
});

test("the interpreter takes over where new Function is forbidden", () => {
  const image = bareImage("javascript");
  const code = codeOf(counting);
  vi.stubGlobal(
    "Function",
    class {
      constructor() {
        throw new EvalError("forbidden");
      }
    },
  );
  try {
    expect([execute(image, code), image.tier]).toEqual([5000, "interpreter"]);
  } finally {
    vi.unstubAllGlobals();
  }
});

test("generated JavaScript holds no text of the program", () => {
  const shown = showTranslation(link(bareImage(), codeOf('(|evil\n*/`| "evil" |evil|)')));
  expect(
    shown
      .split("\n")
      .filter((line) => !line.startsWith("//"))
      .join("\n"),
  ).not.toContain("evil");
});

test("images share no values", () => {
  const [first, second] = [bareImage(), bareImage()];
  first.setValue(symbol("*print-base*"), 2);
  expect(second.cell(symbol("*print-base*")).value).toBeUndefined();
});
