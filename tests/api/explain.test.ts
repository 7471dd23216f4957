import type { ExplainedForm } from "@situ-lisp/api";
import { explainFile, renderExplanation } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildThreeWays, filesOf } from "../support/three-ways.ts";

const nameFor = (language: Language) => (language === emacsLisp ? "a.el" : "a.lisp");
const flatten = (forms: readonly ExplainedForm[]): ExplainedForm[] =>
  forms.flatMap((form) => [form, ...flatten(form.subforms)]);

function explained(text: string, language: Language = commonLisp, timeLimit?: number) {
  const name = nameFor(language);
  return explainFile(language, filesOf({ [name]: text }), `/${name}`, false, { timeLimit }).result;
}

/** Each row as its form, and then whether it runs when compiling, loading the compiled file and loading the source. */
const rows = (...args: Parameters<typeof explained>) =>
  flatten(explained(...args)).map(
    ({ form, compile, loadCompiled, loadSource }) => `${form}: ${compile} ${loadCompiled} ${loadSource}`,
  );

test("a form is shown as it was written", () => {
  const forms = [
    "(print #\\A)",
    "(print '|a B|)",
    '(print (list #\\" "Hi" ()))',
    "(print #*101)",
    '(print #p"/x")',
    "(PRINT #x1F)",
  ];
  expect(explained(forms.join("\n")).map(({ form }) => form)).toEqual(forms);
  expect(explained("(list 1\n      2) (list 1 ; one\n 2)").map(({ form }) => form)).toEqual([
    "(list 1 2)",
    "(list 1 ; one ...",
  ]);
});

test("a form that a macro made is printed so that it means the same", () => {
  expect(rows("(defmacro m () '(list #\\A '|a B| #*10 \"Hi\")) (m)").at(-1)).toBe(
    '(list #\\A \'|a B| #*10 "Hi"): no yes yes',
  );
});

test("each time reads the file for itself", () => {
  expect(
    rows("(eval-when (:compile-toplevel) (push :early *features*)) #+early (list 1) #-early (list 2)").slice(2),
  ).toEqual(["(list 1): no yes no", "(list 2): no no yes"]);
});

test("each time expands macros for itself", () => {
  const text = "(defmacro early (x) `(eval-when (:compile-toplevel) ,x)) (eval-when (:execute) (early (list 1)))";
  expect(rows(text).slice(2)).toEqual([
    "(early (list 1)): no no no",
    "(eval-when (:compile-toplevel) (list 1)): no no no",
    "(list 1): no no no",
  ]);
  expect(rows("(defmacro m () (if *compile-file-pathname* '(list 1) '(list 2))) (m)").slice(1)).toEqual([
    "(m): no yes yes",
    "(list 1): no yes no",
    "(list 2): no no yes",
  ]);
});

test("a definition that the compiler skips is still one row", () => {
  expect(rows("(eval-when (:execute) (defun f ()))").slice(1)).toEqual(["(defun f ()): no no yes"]);
});

test("the argument of what is a macro call at only one time may run at another", () => {
  const text = "(eval-when (:compile-toplevel) (defmacro m (x) `(progn ,x (list 2)))) (m (list 1))";
  expect(rows(text).slice(-2)).toEqual(["(list 1): no yes unknown", "(list 2): no yes no"]);
  expect(explained(text)[1]).toMatchObject({
    rule: expect.stringContaining("from source it is no macro call"),
    stops: { loadSource: "The function M is undefined." },
  });
});

test("a macro that fails only while compiling is not malformed, and the forms after it are listed", () => {
  const text = "(defun build (x) x) (defmacro m (x) (build x)) (m (list 1)) (list 2) (defun)";
  expect(
    explained(text)
      .map(({ rule }) => rule)
      .slice(2),
  ).toEqual(["its macro fails while compiling", "compiled", "malformed"]);
  expect(rows(text).slice(2, 5)).toEqual([
    "(m (list 1)): no no yes",
    "(list 1): no no yes",
    "(list 2): no unknown yes",
  ]);
});

test.each([
  ["an error", '(eval-when (:compile-toplevel) (error "No."))', "No."],
  ["a form that cannot be read", "(eval-when (:execute) (make-package :late)) 'late::x", "It cannot be read."],
])("compiling is followed past %s, but not trusted", (_, first, reason) => {
  const text = `${first} (eval-when (:compile-toplevel :execute) (list 1))`;
  expect(rows(text).at(-1)).toBe("(list 1): unknown no yes");
  expect(explained(text).at(-2)?.stops).toEqual({ compile: reason });
});

test("a form that no time can read has a row", () => {
  expect(
    explained("(list 1) ; one\n(no:such 2)\n(list 3) (list").map(({ form, rule, stops }) => [
      form,
      rule,
      stops?.compile,
    ]),
  ).toEqual([
    ["(list 1)", "compiled", undefined],
    ["(no:such 2)", "it cannot be read", "It cannot be read."],
    ["(list 3)", "compiled", undefined],
    ["(list", "it cannot be read", undefined],
  ]);
});

test("a load that stops leaves the later forms in doubt", () => {
  const text = "(eval-when (:compile-toplevel :execute) (defun f ())) (list 1) (f) (list 2)";
  expect(rows(text).slice(2)).toEqual(["(list 1): no yes yes", "(f): no yes yes", "(list 2): no unknown yes"]);
  expect(renderExplanation(explained(text))).toContain(
    "Loading the compiled file stopped at line 1: The function F is undefined.",
  );
  expect(explained(text)[2].stops).toEqual({ loadCompiled: "The function F is undefined." });
});

test("a program that never ends is cut short", () => {
  expect(rows("(loop) (list 1)", commonLisp, 0.5)).toEqual(["(loop): no yes yes", "(list 1): no unknown unknown"]);
});

test("a part that runs early is told of", () => {
  expect(explained("(defun f ()\n  #.(+ 1 2))")).toMatchObject([
    { compile: "partly", rule: expect.stringContaining("the part at 2:3 runs when it is read") },
  ]);
  expect(rows("(eval-when () #.(list 'list)) #+#.(cl:list :or) 1")).toEqual([
    "(eval-when () #.(list 'list)): partly no partly",
    "#.(list 'list): partly no partly",
    "#.(cl:list :or): yes no yes",
  ]);
  expect(explained("(defvar v (eval-when-compile 1))", emacsLisp)).toMatchObject([
    { compile: "partly", rule: expect.stringContaining("the part at 1:11 runs when it is compiled") },
  ]);
});

test("a note is known by what it is, and not by its name", () => {
  expect(
    rows("(defun f ()) (eval-when (:compile-toplevel) (defun situ-system::%note-mine ()) (situ-system::%note-mine))"),
  ).toEqual(expect.arrayContaining(["(defun f ()): notes yes yes", "(situ-system::%note-mine): yes no no"]));
});

describe.each([
  {
    language: commonLisp as Language,
    when: (situations: string) => `eval-when (${situations})`,
    wrappers: ["progn", "locally", "macrolet ((unused () 1))", "symbol-macrolet ((unused 1))"],
    prefixes: ["#+flag ", "#-flag "],
    setFlag: "(push :flag *features*)",
    isFlagSet: "(member :flag *features*)",
  },
  {
    language: emacsLisp as Language,
    when: (situations: string) => `cl-eval-when (${situations})`,
    wrappers: ["progn", "eval-when-compile", "eval-and-compile", "with-no-warnings", "cl-macrolet ((unused () 1))"],
    prefixes: [""],
    setFlag: "(provide 'flag)",
    isFlagSet: "(featurep 'flag)",
  },
])("over generated nests in $language.name", ({ language, when, wrappers, prefixes, setFlag, isFlagSet }) => {
  const evalWhen = fc.subarray(["compile", "load", "eval"]).map((situations) => when(situations.join(" ")));
  const head = fc.oneof(evalWhen, evalWhen, fc.constantFrom(...wrappers), fc.constantFrom("wrap", "if-flag"));
  const { form } = fc.letrec<{ form: string }>((tie) => ({
    form: fc
      .tuple(
        fc.constantFrom("", "", "", ...prefixes),
        fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom("(MARK)", "(MARK)", "(MARK)", setFlag),
          fc
            .tuple(head, fc.array(tie("form"), { minLength: 1, maxLength: 3 }))
            .map(([start, body]) => `(${start} ${body.join(" ")})`),
        ),
      )
      .map((parts) => parts.join("")),
  }));
  const definer = fc.oneof({ weight: 4, arbitrary: fc.constant("progn") }, { weight: 1, arbitrary: evalWhen });
  const program = fc
    .tuple(definer, evalWhen, evalWhen, fc.array(form, { minLength: 2, maxLength: 4 }))
    .map(([define, wrap, flag, forms]) => {
      const text = `(${define} (defmacro wrap (&rest body) \`(${wrap} ,@body)))
      (defmacro if-flag (first &rest others) (if ${isFlagSet} first \`(progn ,@others)))
      (${flag} ${setFlag})\n${forms.join("\n")}`;
      let count = 0;
      return text.replaceAll("(MARK)", () => `(princ "\n> ${++count}\n")`);
    });

  test("each column agrees with what really runs", () => {
    const agrees = (text: string) => {
      const name = nameFor(language);
      const ways = buildThreeWays(filesOf({ [name]: text }), name, "interpreter", language);
      const marks = flatten(explained(text, language)).filter((row) => row.form.startsWith("(princ"));
      const real = { compile: ways.compile, loadCompiled: ways.compiled, loadSource: ways.source };
      // Where `wrap` is missing at some time, its arguments run, or the time stops.
      const isSound = text.startsWith("(progn");
      for (const [time, way] of Object.entries(real)) {
        const listed = (runs: string) =>
          marks.filter((row) => row[time as keyof typeof real] === runs).map((row) => /\d+/.exec(row.form)?.[0]);
        const ran = way?.lines ?? [];
        expect(ran, time).toEqual(expect.arrayContaining(listed("yes")));
        expect(
          listed("no").filter(
            (mark) => ran.includes(mark ?? "") && !listed("yes").includes(mark) && !listed("unknown").includes(mark),
          ),
          time,
        ).toEqual([]);
        if (isSound && way?.failed === false)
          expect([listed("unknown"), listed("yes").sort()], time).toEqual([[], ran.toSorted()]);
      }
    };
    fc.assert(fc.property(program, agrees), {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 50),
    });
  });
});

test.each(["(defvar *v*)", "(defclass c () ())", "(defstruct s)", "(define-condition c (error) ())"])(
  "the compiler only notes %s",
  (form) => expect(rows(form)).toEqual([`${form}: notes yes yes`]),
);
