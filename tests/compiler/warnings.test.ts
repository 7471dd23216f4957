import {
  findMismatchedCalls,
  findReferences,
  findUnusedVariables,
  resolveReferences,
} from "@situ-lisp/compiler/internal";
import { globalVariables, nodesOf } from "@situ-lisp/expander/internal";
import type { Diagnostic } from "@situ-lisp/reader";
import { lambdaListPattern } from "@situ-lisp/reader/internal";
import { expect, test } from "vitest";
import { FakeWorld, treeOf } from "../support/forms.ts";

const shown = ({ severity, code, message, hint }: Diagnostic) =>
  [`${severity} ${code}: ${message}`, ...(hint ? [hint] : [])].join(" ");

test("a variable that is never used", () => {
  const text =
    "#'(lambda (a b c #:d list s &optional e) (declare (ignore b) (special s)) (block out (tagbody top (setq e c))))";
  expect(findUnusedVariables(nodesOf(treeOf(text))).map(shown)).toEqual([
    "style-warning unused-variable: The variable A is never used. Remove it, or add (declare (ignore a)).",
  ]);
});

function warningsOf(text: string) {
  const world = new FakeWorld();
  world.definitions.set(globalVariables, world.symbol("*known*"), { kind: "special" });
  const functions = {
    PAIR: lambdaListPattern("a b"),
    CAR: lambdaListPattern("list"),
    OPAQUE: "defined",
    M: "macro",
  } as const;
  return resolveReferences(findReferences(nodesOf(world.expand(text))), {
    function: ({ name }) => functions[name as keyof typeof functions],
    hasVariable: ({ name }) => name === "LATE",
  });
}

test.each([
  ["(progn (pair 1 2) #'pair (opaque 1) *known* (setq *known* 1))"],
  [
    "(progn (f) #'f f)",
    "style-warning undefined-function: The function F is undefined. Define it, or load the file that does before compiling this one.",
    "warning undefined-variable: The variable F is undefined. Bind it, or define it with DEFVAR before this use.",
  ],
  [
    "(setq late 1 late 2)",
    "warning undefined-variable: The variable LATE is undefined. Its DEFVAR comes too late; move that before this use.",
  ],
  [
    "#'m",
    "style-warning macro-used-as-function: M is used as a function here, but it is a macro. A macro must be defined before its first use.",
  ],
  [
    "(progn (pair 1) (pair 1 2 3) (car))",
    "style-warning wrong-argument-count: PAIR takes exactly 2 arguments, but is called with 1.",
    "style-warning wrong-argument-count: PAIR takes exactly 2 arguments, but is called with 3.",
    "warning wrong-argument-count: CAR takes exactly 1 argument, but is called with 0.",
  ],
])("the references of %s", (text, ...expected) => expect(warningsOf(text).map(shown)).toEqual(expected));

test("a warning has the place and the name", () => {
  expect(warningsOf(" (f)")).toMatchObject([{ origin: { range: { start: 1 } }, about: [{ name: "F" }] }]);
});

const wrongCount = (arity: string, count: number) =>
  `style-warning wrong-argument-count: This function takes ${arity}, but is called with ${count}.`;
const unknown = (key: string) => `style-warning unknown-keyword: This function has no keyword parameter ${key}.`;

test.each([
  ["((lambda (a &optional o &key b) a) 1 2 :b :d :c 2)", [unknown(":C")]],
  ["((lambda (&key b) b) 1 2)", [unknown("1")]],
  ["((lambda (a) a))", [wrongCount("exactly 1 argument", 0)]],
  ["((lambda (a &optional b) a) 1 2 3)", [wrongCount("1 to 2 arguments", 3)]],
  ["((lambda (a) a) 1)", []],
  ["((lambda (&rest r) r) :c 2)", []],
  ["((lambda (a &key b) a) :c :b :d)", []],
  ["((lambda (&key b) b) :c 2 :allow-other-keys t)", []],
  ["((lambda (&key b) b) :c 2 (key) t)", []],
  ["((lambda (&key b) b) :c 2 (the t :b) t)", []],
  ["((lambda (&key &allow-other-keys)) :c 2)", []],
  ["(flet ((f ())) (f 1) (multiple-value-call #'(lambda ()) 1))", []],
])("the call in %s", (text, expected) =>
  expect(findMismatchedCalls(nodesOf(treeOf(text))).map(shown)).toEqual(expected),
);
