import {
  type CompilerMode,
  evalWhenTable,
  findEvalWhenRow,
  type Mode,
  topLevelSteps,
} from "@situ-lisp/expander/internal";
import { showForm } from "@situ-lisp/reader/internal";
import { describe, expect, test } from "vitest";
import { FakeWorld, read } from "../support/forms.ts";

function stepsOf(text: string, mode: Mode, world = new FakeWorld()) {
  const syntax = read(text, world.client);
  return topLevelSteps(syntax, world.environment, mode, world.context(syntax.ranges));
}

/** What is done with each form that has no subforms at top level. */
function actions(text: string, mode: Mode = "not-compile-time", world?: FakeWorld) {
  return [...stepsOf(text, mode, world)]
    .filter(({ rule }) => rule.kind === "ordinary")
    .map(({ form, evaluate, compile }) =>
      [showForm(form), ...(evaluate ? ["evaluate"] : []), ...(compile ? ["compile"] : [])].join(" "),
    );
}

describe("the 16 combinations", () => {
  // c, l and e are the situations. Then what happens in not-compile-time mode, and in compile-time-too mode.
  const combinations = [
    ["", "", ""],
    ["e", "", " evaluate"],
    ["l", " compile", " compile"],
    ["le", " compile", " evaluate compile"],
    ["c", " evaluate", " evaluate"],
    ["ce", " evaluate", " evaluate"],
    ["cl", " evaluate compile", " evaluate compile"],
    ["cle", " evaluate compile", " evaluate compile"],
  ].flatMap(([letters, normal, too]): [string, CompilerMode, string][] => [
    [letters, "not-compile-time", normal],
    [letters, "compile-time-too", too],
  ]);
  const spellings: Record<string, string>[] = [
    { c: ":compile-toplevel", l: ":load-toplevel", e: ":execute" },
    { c: "compile", l: "load", e: "eval" },
  ];

  test.each(combinations)("(%s) in %s mode", (letters, mode, expected) => {
    for (const names of spellings) {
      expect(actions(`(eval-when (${[...letters].map((letter) => names[letter]).join(" ")}) 1)`, mode)).toEqual([
        `1${expected}`,
      ]);
    }
  });

  test("use every row of the table", () => {
    const rows = combinations.map(([letters, mode]) =>
      findEvalWhenRow(
        { compile: letters.includes("c"), load: letters.includes("l"), execute: letters.includes("e") },
        mode,
      ),
    );
    expect([...new Set(rows)].sort()).toEqual([...evalWhenTable.keys()]);
  });
});

test("when evaluating, only :execute counts", () => {
  expect(actions("(progn (eval-when (compile load) 1) (eval-when (eval) 2))", "evaluate")).toEqual(["1", "2 evaluate"]);
});

test("five operators and macro calls keep top level, and nothing else does", () => {
  const text =
    "(progn (locally (macrolet ((m () (eval-when (compile) 1))) (symbol-macrolet ((s (m))) (situ:compiler-let () s (let () s))))))";
  expect(actions(text)).toEqual(["1 evaluate", "(LET NIL S) compile"]);
});

test("a form is not expanded until the step before it has been taken", () => {
  const world = new FakeWorld();
  const seen: string[] = [];
  for (const { form, compile } of stepsOf("(progn 1 (m))", "not-compile-time", world)) {
    if (compile) seen.push(showForm(form));
    if (form === 1) world.defineMacro("m", "2");
  }
  expect(seen).toEqual(["1", "2"]);
});

test("a discarded body is listed but never expanded", () => {
  const world = new FakeWorld();
  world.defineMacro("m", "1");
  expect(actions("(eval-when (eval) (m))", "not-compile-time", world)).toEqual(["(M)"]);
  expect(world.events).toEqual([]);
});

test("compiler-let is undone when the steps are abandoned", () => {
  const world = new FakeWorld();
  for (const { compile } of stepsOf("(situ:compiler-let ((v 1)) 1 2)", "not-compile-time", world)) if (compile) break;
  expect(world.events).toEqual(["bind V", "unbind"]);
});

test("a macro that never stops expanding is an error", () => {
  const world = new FakeWorld();
  world.defineMacro("m", "(m)");
  expect([...stepsOf("(m)", "not-compile-time", world)].at(-1)?.rule.kind).toBe("invalid");
  expect(world.diagnostics[0].message).toContain("never stops expanding");
});
