import { type CompilerMode, evalWhenTable, findEvalWhenRow, type Mode } from "@situ-lisp/expander";
import { compilerNotes, expandStep, failedStep, isNote, macros, topLevelSteps } from "@situ-lisp/expander/internal";
import { symbol } from "@situ-lisp/reader";
import { programError, showForm } from "@situ-lisp/reader/internal";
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

test.each(["eval", ""])("a body that (%s) discards is listed but never expanded", (situations) => {
  const world = new FakeWorld();
  world.defineMacro("m", "1");
  expect(actions(`(eval-when (${situations}) (m))`, "not-compile-time", world)).toEqual(["(M)"]);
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

test("nesting is counted, and a runaway ends the forms around it too", () => {
  const nested = (depth: number) => `${"(progn ".repeat(depth)}(f)${")".repeat(depth)}`;
  expect([...stepsOf(nested(1000), "evaluate")].at(-1)).toMatchObject({ depth: 1000, rule: { kind: "ordinary" } });
  const world = new FakeWorld();
  expect(actions(`(progn (progn ${nested(999)}) 1)`, "evaluate", world)).toEqual([]);
  expect(world.diagnostics).toMatchObject([{ message: expect.stringContaining("nest more than 1000 deep") }]);
});

test("each step tells its rule, and one with subforms is not carried out", () => {
  const steps = [...stepsOf("(macrolet ((m () 1)) (eval-when (load) (m)))", "compile-time-too")];
  expect(
    steps.map(({ rule, mode, depth, evaluate, compile }) => ({ ...rule, mode, depth, acts: evaluate || compile })),
  ).toMatchObject([
    { kind: "body", operator: { name: "MACROLET" }, mode: "compile-time-too", depth: 0, acts: false },
    {
      kind: "eval-when",
      situations: { compile: false, load: true, execute: false },
      row: 3,
      next: "not-compile-time",
      acts: false,
    },
    { kind: "macro", name: { name: "M" }, mode: "not-compile-time", depth: 2, acts: false },
    { kind: "ordinary", depth: 3, acts: true },
  ]);
});

test.each([
  ["evaluate", "eval", "evaluate"],
  ["evaluate", "compile load", "discard"],
  ["discard", "compile load eval", "discard"],
] as const)("in the mode %s the table has no say on (%s)", (mode, situations, next) => {
  expect([...stepsOf(`(eval-when (${situations}))`, mode)][0].rule).toMatchObject({ row: undefined, next });
});

test("a form is reached from source if every eval-when around it has :execute", () => {
  const steps = [
    ...stepsOf("(eval-when (load eval) 1 (eval-when (load) (eval-when (load eval) 2)))", "not-compile-time"),
  ];
  expect(steps.filter(({ compile }) => compile).map(({ reachedFromSource }) => reachedFromSource)).toEqual([
    true,
    false,
  ]);
});

test("an operator's name alone is a variable, and a local macro hides the operator", () => {
  expect(
    actions("(progn progn eval-when (macrolet ((eval-when () 1) (locally () 2)) (eval-when ()) (locally)))"),
  ).toEqual(["PROGN compile", "EVAL-WHEN compile", "1 compile", "2 compile"]);
});

test("a discarded body binds nothing and reports nothing, but its bodies are listed", () => {
  const world = new FakeWorld();
  expect(actions("(progn (situ:compiler-let (v) 1) (eval-when) (locally 2))", "discard", world)).toEqual([
    "(COMPILER-LET (V) 1)",
    "(EVAL-WHEN)",
    "2",
  ]);
  expect([world.events, world.diagnostics]).toEqual([[], []]);
});

describe("a malformed form", () => {
  test.each([
    ["not-compile-time", false, true],
    ["compile-time-too", false, true],
    ["evaluate", true, false],
  ] as const)("in the mode %s is one step that signals, and the next form goes on", (mode, evaluate, compile) => {
    const world = new FakeWorld();
    const [, invalid, next, ...others] = stepsOf("(progn (eval-when (:never) 0) 1)", mode, world);
    const message = ":NEVER is not a situation; use :COMPILE-TOPLEVEL, :LOAD-TOPLEVEL or :EXECUTE.";
    expect(invalid).toMatchObject({ evaluate, compile, rule: { kind: "invalid", isSignalled: false } });
    expect([invalid, next].map((step) => expandStep(step, step.environment, world.context(undefined)))).toMatchObject([
      { kind: "invalid", message },
      { kind: "constant", value: 1 },
    ]);
    expect([world.diagnostics, others]).toMatchObject([[{ code: "invalid-form", message }], []]);
  });

  test("needs its situations", () => {
    const world = new FakeWorld();
    actions("(eval-when)", "evaluate", world);
    expect(world.diagnostics[0].message).toContain("EVAL-WHEN takes at least 1 argument");
  });

  test("is told from a macro that signals, and from a mistake in the host", () => {
    const stepsWhenThrowing = (thrown: unknown) => {
      const world = new FakeWorld();
      const expand = () => {
        throw thrown;
      };
      world.definitions.set(macros, world.symbol("m"), { expand });
      return [...stepsOf("(m)", "evaluate", world)];
    };
    expect(stepsWhenThrowing(Object.assign(programError`No.`, { cause: 1 }))).toMatchObject([
      { rule: { isSignalled: true } },
    ]);
    expect(() => stepsWhenThrowing(new Error("A mistake."))).toThrow("A mistake.");
  });

  test("can be made for a form that was cut short", () => {
    const syntax = read("(m)");
    const diagnostic = { severity: "error", code: "exit", message: "Gone.", origin: syntax.origin } as const;
    expect(failedStep(syntax, new FakeWorld().environment, "evaluate", diagnostic)).toMatchObject({
      depth: 0,
      evaluate: true,
      rule: { kind: "invalid", diagnostic },
    });
  });
});

test("a note is the call of a function that the library lists as one", () => {
  const world = new FakeWorld();
  world.definitions.set(compilerNotes, symbol("list"), true);
  const [, ...steps] = stepsOf("(progn (list) (cons) list 1 (#:f) ((lambda ())))", "evaluate", world);
  expect(steps.map(isNote)).toEqual([true, false, false, false, false, false]);
});
