// Both tiers run the same bytecode, so only a comparison of passes can see a wrong one.
import { createImage } from "@situ-lisp/common-lisp";
import { contextOf, generateCode, macrosOf, passes, runPasses } from "@situ-lisp/compiler";
import { expand, expandMacros, printTree, processTopLevel } from "@situ-lisp/expander";
import { printForm, read, Source, standardClient } from "@situ-lisp/reader";
import { Cons, LispObject, LispSymbol } from "@situ-lisp/reader/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { prelude, program, settings } from "../support/programs.ts";
import { evaluate, outputOf, treeOfText } from "../support/stages.ts";

const context = contextOf(createImage());
evaluate(context, prelude);

function resultOf(text: string, chosen = passes) {
  const result = evaluate({ ...context, passes: chosen }, text);
  expect(result).toMatch(/^\(/);
  return result;
}

test("a program does the same with each optional pass left out, with that pass alone, and with none", () => {
  const optional = passes.filter((pass) => pass.optional);
  const choices = optional.flatMap((pass) => [
    passes.filter((each) => each !== pass),
    passes.filter((each) => each === pass || !each.optional),
  ]);
  const agrees = (text: string) => {
    const expected = resultOf(
      text,
      passes.filter((pass) => !pass.optional),
    );
    for (const chosen of [passes, ...choices])
      expect(resultOf(text, chosen), chosen.map(({ name }) => name).join()).toBe(expected);
  };
  fc.assert(fc.property(program, agrees), settings(100));
});

test("a printed expansion reads back, and behaves as the original", () => {
  const host = macrosOf(context.image);
  const agrees = (text: string) => {
    const tree = treeOfText(context, text);
    const printed = [
      expandMacros(text, { host }).expansions[0].result,
      printTree(tree, { width: 60 }),
      printTree(outputOf(runPasses(context)(tree))),
    ];
    const expected = resultOf(text);
    for (const each of printed) expect(resultOf(each), each).toBe(expected);
  };
  fc.assert(fc.property(program, agrees), settings(100));
});

/** Symbols and environments belong to the image, and a source indexes its lines when it is first asked. */
function freeze<Data>(data: Data): Data {
  const isShared = data instanceof LispSymbol || data instanceof LispObject || data instanceof Source;
  if (typeof data !== "object" || data === null || isShared || Object.isFrozen(data)) return data;
  if (data instanceof Map) data.set = data.delete = () => expect.fail("A stage has changed a map of its input.");
  Object.freeze(data);
  for (const part of Object.values(data)) freeze(part);
  return data;
}

test("deep-frozen input survives every stage and every pass", () => {
  const survives = (text: string) => {
    const form = freeze(outputOf([...read(context)(text)][0]));
    expect(form.form instanceof Cons && Object.isFrozen(form.form.cdr)).toBe(true);
    const [step] = [...processTopLevel(context)(form)].map(freeze);
    let tree = freeze(outputOf(expand(context)(step)));
    for (const pass of passes) tree = freeze(pass.run(context)(tree));
    expect(outputOf(generateCode(context)(tree))).toEqual(
      outputOf(generateCode(context)(outputOf(runPasses(context)(treeOfText(context, text))))),
    );
  };
  fc.assert(fc.property(program, survives), settings(60));
});

test("printForm writes any form so that it reads back", () => {
  const name = fc
    .string({ unit: fc.constantFrom(..."aA1+-./:|\\#@,'( é;eß"), maxLength: 3 })
    .map((text) => `|${text.replace(/[|\\]/g, "\\$&")}|`);
  const atom = fc.oneof(
    fc.tuple(fc.constantFrom("", ":", "#:", "other::"), name).map((parts) => parts.join("")),
    fc.constantFrom(
      "#1#",
      "#2#",
      "1/3",
      "-0.0",
      "1e20",
      "1.5d-9",
      "#c(1 2.0)",
      "#\\(",
      "#\\Space",
      "#\\a",
      '"a\\"\\\\"',
      "#*10",
      "1+",
      "()",
      "#0A1",
    ),
  );
  const { form } = fc.letrec<{ form: string }>((tie) => ({
    form: fc.oneof(
      { maxDepth: 3 },
      atom,
      fc
        .tuple(
          fc.constantFrom(
            "($ $)",
            "($ . $)",
            "#($ $)",
            "#2A(($) ($))",
            "'$",
            "#'$",
            "`($ ,$)",
            "`(,@$ . ,$)",
            "(situ:unquote $)",
          ),
          tie("form"),
          tie("form"),
        )
        .map(([template, ...parts]) => template.replaceAll("$", () => ` ${parts.pop()} `)),
    ),
  }));
  const reader = read({ client: standardClient({ anyPackage: true }) });
  const formOf = (text: string) => outputOf([...reader(text)][0]).form;
  const readsBack = (text: string, width: number) => {
    const original = formOf(`#1=(#2=#:shared ${text})`);
    const printed = printForm(original, { width });
    expect(formOf(printed), printed).toEqual(original);
    expect(printForm(formOf(printed), { width })).toBe(printed);
  };
  fc.assert(fc.property(form, fc.constantFrom(10, 1000), readsBack), settings(150));
});
