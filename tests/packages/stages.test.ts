// The public stages, through the public entrances alone.
import { createLisp, explain } from "@situ-lisp/api";
import { createImage } from "@situ-lisp/common-lisp";
import {
  type CompilerContext,
  compileFile,
  contextOf,
  defineDialect,
  defineFunction,
  defineMacro,
  generateCode,
  imageOf,
  passes,
  runPasses,
  writeCompiledFile,
} from "@situ-lisp/compiler";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { expand, forEachNode, printTree, processTopLevel } from "@situ-lisp/expander";
import { type Cons, type Diagnostic, lisp, makeFloat, printForm, read, standardClient } from "@situ-lisp/reader";
import { execute, inspect, load } from "@situ-lisp/runtime";
import * as E from "fp-ts/lib/Either.js";
import { describe, expect, test } from "vitest";
import { codeOfStep, evaluate, outputOf, stepsOf, treeOfText } from "../support/stages.ts";

const messages = (result: E.Either<readonly Diagnostic[], unknown>) =>
  E.isLeft(result) ? result.left.map(({ message }) => message) : [];

describe("read", () => {
  const formsOf = (text: string, client = standardClient()) =>
    [...read({ client })(text)].map((result) =>
      E.isRight(result) ? printForm(result.right.form) : result.left[0].message,
    );

  test("stops at the first error", () =>
    expect(formsOf("a (b . 1) ) c")).toEqual(["a", "(b . 1)", "This ) closes nothing."]));

  test("asks its client", () => {
    const client = { ...standardClient({ features: ["here"], anyPackage: true }), evaluate: () => 7 };
    expect(formsOf("#+here a #-here b #+(or) no:such #.x other::name", client)).toEqual(["a", "7", "other::name"]);
  });

  test("keeps offsets into the caller's text", () => {
    const { form, origin, ranges } = outputOf([...read({ client: standardClient() })("\ufeff\r\n(a b)")][0]);
    expect([origin.range?.start, ranges.ofList(form as Cons)?.end, ranges.ofElement(form as Cons)?.start]).toEqual([
      3, 8, 4,
    ]);
  });

  test("is lazy, so a form can change the syntax of the next", () => {
    const text = "(set-macro-character #\\! (lambda (s c) c (list 'quote (read s t nil t)))) !x";
    expect(evaluate(contextOf(createImage()), text)).toBe("x");
  });

  test("with a changed client of an image reads the standard syntax", () => {
    const context = contextOf(createImage());
    expect(evaluate({ ...context, client: { ...context.client, hasFeature: () => true } }, "#+any #.(+ 1 2)")).toBe(
      "3",
    );
  });
});

describe("a stage that fails", () => {
  test("gives every error of a form, and reports its warnings", () => {
    const warnings: string[] = [];
    const context = { ...contextOf(createImage()), report: ({ message }: Diagnostic) => warnings.push(message) };
    evaluate(context, '(defmacro m () (warn "Careful.") (error "No."))');
    expect(messages(expand(context)({ form: lisp`(list (${context.environment.intern("M")}) (go t))` }))).toEqual([
      "The macro M signalled an error: No.",
      "There is no tag named T around this form.",
    ]);
    expect(warnings).toEqual(["Careful."]);
  });

  test.each([
    ["(defun)", /DEFUN takes/],
    ["(/ 1 0)", /DIVISION-BY-ZERO/],
    ["#.(loop)", /time limit/],
    ["(macrolet ((m () (loop))) (m))", /time limit/],
    ["(macrolet ((m () (situ:exit))) (list (m)))", /exited/],
  ])("%s leaves the image usable", (text, message) => {
    const context = contextOf(createImage({ milliseconds: 150 }));
    expect(evaluate(context, text)).toMatch(message);
    expect(evaluate(context, "(floor 7 2)")).toBe("3 1");
  });

  test("does not hide what a caller's pass throws", () => {
    const error = new Error("A mistake in the pass.");
    const run = () => (): never => {
      throw error;
    };
    const context: CompilerContext = { ...contextOf(createImage()), passes: [{ name: "wrong", optional: false, run }] };
    expect(() => compileFile(context)("(print 1)")).toThrow(error);
    expect(() => runPasses(context)(treeOfText(context, "(print 1)"))).toThrow(error);
  });
});

test("a step's environment tells what is bound around it", () => {
  const text = "(macrolet ((m (x) x)) (symbol-macrolet ((s 1) (u 2)) (symbol-macrolet ((s (m 3))) 0)))";
  const { environment } = [...stepsOf(contextOf(createImage()), text)].at(-1) ?? expect.fail();
  const shown = environment.localBindings().map((binding) => {
    const meaning =
      binding.kind === "symbol-macro" ? binding.expansion : binding.kind === "macro" && binding.definition;
    return `${printForm(binding.name)} at ${binding.origin.range?.start}: ${printForm(meaning || 0)}`;
  });
  expect(shown).toEqual(["s at 72: (m 3)", "u at 47: 2", "m at 12: (m (x) x)"]);
  expect([environment.isMacro(environment.intern("M")), environment.isMacro(environment.intern("S"))]).toEqual([
    true,
    false,
  ]);
});

test("expansion follows a copied symbol, and leaves the reader's ranges as they were", () => {
  const context = contextOf(createImage());
  const input = outputOf([...read(context)("(when one (dolist (x two) x))")][0]);
  const before = [...input.ranges.elements];
  const starts: unknown[] = [];
  const [step] = [...processTopLevel(context)(input)].slice(-1);
  forEachNode(
    outputOf(expand(context)(step)),
    (node) => node.kind === "special" && starts.push(node.origin.range?.start),
  );
  expect(starts).toEqual([6, 21]);
  expect([...input.ranges.elements]).toEqual(before);
});

test("expand leaves inline functions and transforms to the passes", () => {
  const context = contextOf(createImage());
  evaluate(context, "(declaim (inline f)) (defun f (x) (car x))");
  const tree = treeOfText(context, "(f (+ (a) (b) (c)))");
  expect(printTree(tree)).toBe("(f (+ (a) (b) (c)))");
  expect(printTree(outputOf(runPasses(context)(tree)))).toContain("(car x)");
  expect(outputOf(runPasses({ ...context, passes: [] })(tree))).toBe(tree);
});

test.each([
  [
    "common-lisp",
    () => createImage(),
    "(defmacro m (x) `(* ,x 2)) (defun f (x) (when x (m x))) (print (f (load-time-value 2)))",
  ],
  [
    "emacs-lisp",
    () => imageOf(emacsLisp),
    ";; -*- lexical-binding: t -*-\n(defmacro m (x) `(* ,x 2)) (defun f (x) (when x (m x))) (print (f (eval-when-compile 2)))",
  ],
])("in %s, the stages in a row make the bytes that compileFile makes", (_, image, text) => {
  const context = contextOf(image());
  const codes = [];
  for (const step of stepsOf(context, text)) {
    if (step.evaluate) outputOf(execute(context)(outputOf(codeOfStep(context, step))));
    if (!step.compile) continue;
    const tree = outputOf(expand(context)(step));
    if (tree.kind !== "constant") codes.push(outputOf(E.flatMap(runPasses(context)(tree), generateCode(context))));
  }
  const [own, whole] = [writeCompiledFile(context)(codes), compileFile(contextOf(image()))(text)].map(outputOf);
  expect(inspect(own)).toEqual(inspect(whole));
  expect(own).toEqual(whole);
});

test("a literal that a file cannot hold fails the writer", () => {
  const context = contextOf(createImage());
  const code = outputOf(generateCode(context)(treeOfText(context, "'#.#'car")));
  expect(messages(writeCompiledFile(context)([code]))).toEqual([expect.stringContaining("functions never can")]);
});

test("compileFile runs the caller's passes, and reports the warnings of the whole file", () => {
  const seen: string[] = [];
  const run = () => (tree: Parameters<typeof printTree>[0]) => {
    seen.push(printTree(tree));
    return tree;
  };
  const report = ({ code }: Diagnostic) => seen.push(code);
  const context = { ...contextOf(createImage()), report, passes: [{ name: "watch", optional: true, run }, ...passes] };
  expect(load(createImage(), outputOf(compileFile(context)("(when nil (missing))"))).ok).toBe(true);
  expect(seen).toEqual(["(if nil (missing) nil)", "undefined-function"]);
});

describe("definitions in TypeScript", () => {
  const definitions = [
    defineFunction("halve", "n &key rounded", (_, n, { rounded }) =>
      rounded ? [Number(n) >> 1, true] : makeFloat(Number(n) / 2),
    ),
    defineFunction("wrong", "", () => 0.5),
    defineFunction("refuse", "", () => expect.fail("Refused.")),
    defineFunction("twice", "function x", (caller, callee, x) => caller.call(callee, caller.call(callee, x))),
    defineMacro("either", "a &optional b", (_, a, b = 0) => lisp`(if ${a} ${a} ${b})`),
  ];
  const tiny = defineDialect({ name: "tiny", definitions });

  describe.each([
    ["Common Lisp", () => createImage({ definitions })],
    ["a dialect of their own", () => imageOf(tiny)],
  ])("in %s", (_, image) => {
    test.each([
      ["(halve 3)", /^1.5d0$/],
      ["(halve 3 :rounded t)", /^1 t$/],
      ["(twice #'(lambda (x) (list x)) (either nil))", /^\(\(0\)\)$/],
      ["(catch 'out (twice #'(lambda (x) (throw 'out x)) 1))", /^1$/],
      ["(macrolet ((m (x) (list 'either nil x))) (m 2))", /^2$/],
      ["(halve)", /HALVE takes at least 1 argument/],
      ["(either)", /EITHER takes 1 to 2 arguments/],
      ["(wrong)", /returned 0.5, which is no Lisp value/],
      ["(refuse)", /Refused\./],
      ["(missing)", /missing is undefined/i],
      ["(labels ((f () (list (f)))) (f))", /stack/i],
    ])("%s", (text, result) => expect(evaluate(contextOf(image()), text)).toMatch(result));
  });

  test("a dialect serves the embedding and the tools", () => {
    const embedded = createLisp({ dialect: tiny });
    embedded.load(embedded.compile("(setq answer (halve 84 :rounded t))"));
    expect(embedded.evaluate("(either nil answer)")).toBe(42);
    expect(() => embedded.evaluate("(when 1 2)")).toThrow("The function when is undefined.");
    expect(explain("(eval-when (:compile-toplevel) 1)", { dialect: tiny })).toMatchObject([
      { compile: "yes", loadSource: "no" },
    ]);
  });

  test("mistakes are refused at once", () => {
    expect(() => imageOf({ name: "tiny" } as never)).toThrow(/defineDialect/);
    expect(() => defineDialect({ name: "common-lisp", definitions })).toThrow(/name of its own/);
    expect(() => defineDialect({ name: "tiny" } as never)).toThrow(/must be an array/);
    const list = [defineFunction("list", "", () => 1)];
    expect(() => imageOf(defineDialect({ name: "tiny", definitions: list }))).toThrow(/belongs to the core/);
    expect(() => createImage({ definitions: list })).toThrow(/LIST/);
  });
});

test.each([
  ["(declaim (ftype (function (fixnum t) t) f)) (defun f (a b) (list a b)) (f 'x 1)", /X is not of type FIXNUM/],
  ["(declaim (ftype (function (fixnum) t) f)) (defun f (a b) (list a b)) (f 'x 1)", /^\(x 1\)$/],
  ["(declaim (ftype (function (* &optional fixnum) t) f)) (defun f (a &optional b) (list a b)) (f 1)", /^\(1 nil\)$/],
  ["(flet ((f (a) a)) (declare (ftype (function (fixnum) t) f)) (f 'x))", /X is not of type FIXNUM/],
])("an ftype declares the required parameters: %s", (text, result) => {
  expect(evaluate(contextOf(createImage()), text)).toMatch(result);
});

test("a lambda has the debug quality of its body", () => {
  const levels: number[] = [];
  const tree = treeOfText(
    contextOf(createImage()),
    "(lambda () (declare (optimize (debug 3))) (lambda () (lambda () (declare (optimize (debug 0))))))",
  );
  forEachNode(tree, (node) => node.kind === "lambda" && levels.push(node.debug));
  expect(levels).toEqual([3, 3, 0]);
});
