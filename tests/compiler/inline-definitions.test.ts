import { inlineDefinitions } from "@situ-lisp/compiler/internal";
import { globalVariables, inlineExpansions, inlineProclamations, nodesOf } from "@situ-lisp/expander/internal";
import { expect, test } from "vitest";
import { FakeWorld, read } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

function worldWith(functions: Record<string, string>) {
  const world = new FakeWorld();
  for (const [name, lambda] of Object.entries(functions)) {
    world.definitions.set(inlineExpansions, world.symbol(name), read(lambda, world.client).form);
    if (name !== "plain") world.definitions.set(inlineProclamations, world.symbol(name), "inline");
  }
  for (const [name, value] of Object.entries({ "+n+": "1", "+c+": "#\\a", "+s+": '"text"' }))
    world.definitions.set(globalVariables, world.symbol(name), { kind: "constant", value: read(value).form });
  world.definitions.set(globalVariables, world.symbol("*v*"), { kind: "special" });
  return world;
}

const world = worldWith({
  same: "(lambda (a) a)",
  plain: "(lambda () 1)",
  both: "(lambda (a b) (setq b a) b)",
  outer: "(lambda () (same +n+))",
  again: "(lambda () (again))",
  free: "(lambda () x)",
  broken: "(lambda () (if))",
  named: "g",
  keyed: "(lambda (&key a) a)",
});
const inlined = (text: string) => inlineDefinitions(world.passContext())(world.expand(text));

test.each([
  [
    "only constants without identity",
    "(list +n+ +c+ +s+ *v* u)",
    "(LIST '1 '#\\a (special +S+) (special *V*) (special U))",
  ],
  ["a function", "(same (g))", "(call (lambda (A) A) (G))"],
  ["a constant argument, into the body", "(same 1)", "(call (lambda (A) '1) '1)"],
  ["but not for a parameter that is assigned", "(both 1 2)", "(call (lambda (A B) (progn (setLexical B '1) B)) '1 '2)"],
  ["a call with too few arguments, which stays wrong", "(same)", "(call (lambda (A) A))"],
  ["what a definition uses in turn", "(outer)", "(call (lambda () (call (lambda (A) '1) '1)))"],
  ["a recursive function once", "(again)", "(call (lambda () (AGAIN)))"],
  ["without the variables around the call", "(let ((x 1)) (free))", "(let ((X '1)) (call (lambda () (special X))))"],
  [
    "what is declared inline only here",
    "(list (plain) (locally (declare (inline plain)) (plain)))",
    "(LIST (PLAIN) (call (lambda () '1)))",
  ],
  ["nothing that is declared notinline", "(locally (declare (notinline same)) (same 1))", "(SAME '1)"],
  ["nothing that has no definition", "(locally (declare (inline g)) (g))", "(G)"],
  ["nothing that no longer expands", "(broken)", "(BROKEN)"],
  ["nothing but a lambda", "(named)", "(NAMED)"],
  ["no mention of a function", "#'same", "(globalFunction SAME)"],
])("inlines %s", (_, text, shown) => expect(showTree(inlined(text))).toBe(shown));

test("inlined code is at the call, and tells which function it came from", () => {
  const { origin } = nodesOf(inlined(" (free)")).at(-1) ?? expect.fail();
  expect([origin.range?.start, origin.expansion?.macro.name, origin.expansion?.call.range?.start]).toEqual([
    1,
    "FREE",
    1,
  ]);
});

test("a keyword that the definition does not take is reported, if anyone listens", () => {
  world.diagnostics.length = 0;
  inlined("(list (keyed :a 1) (keyed :b 1))");
  expect(world.diagnostics.map(({ code }) => code)).toEqual(["unknown-keyword"]);
  expect(inlineDefinitions({ ...world.passContext(), report: undefined })(world.expand("(keyed :b 1)")).kind).toBe(
    "call",
  );
});

test("a call that a pass has made is judged in the global environment, unless it forbids inlining", () => {
  const call = { ...world.expand("(same 1)"), environment: undefined };
  const run = inlineDefinitions(world.passContext());
  expect([run(call as never).kind, run({ ...call, notinline: true } as never).kind]).toEqual(["call", "callGlobal"]);
});
