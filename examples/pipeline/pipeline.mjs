// A file compiler made of the stages, which prints what each of them gives. Usage: node pipeline.mjs FILE
import { readFileSync } from "node:fs";
import { createImage } from "@situ-lisp/common-lisp";
import { contextOf, generateCode, runPasses, writeCompiledFile } from "@situ-lisp/compiler";
import { expand, printTree, processTopLevel } from "@situ-lisp/expander";
import { printForm, read, renderDiagnostic, Source } from "@situ-lisp/reader";
import { disassemble, execute, load } from "@situ-lisp/runtime";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";

const [file] = process.argv.slice(2);
const output = (text) => process.stdout.write(text);
const context = contextOf(createImage({ output }));

const show = (stage, text) => console.log(stage.padEnd(10) + text.trimEnd().replaceAll("\n", `\n${" ".repeat(10)}`));

/**
 * @template Output
 * @param {import("@situ-lisp/reader").StageResult<Output>} result
 */
function orExit(result) {
  if (E.isRight(result)) return result.right;
  process.stderr.write(result.left.map(renderDiagnostic).join(""));
  process.exit(1);
}

const compileStep = (step) =>
  pipe(
    expand(context)(step),
    E.tap((tree) => E.right(show("expand", printTree(tree, { width: 100 })))),
    E.flatMap(runPasses(context)),
    E.tap((tree) => E.right(show("passes", printTree(tree, { width: 100 })))),
    E.flatMap(generateCode(context)),
    E.tap((code) => E.right(show("code", disassemble(code)))),
  );

const codes = [];
for (const result of read(context)(new Source(file, readFileSync(file, "utf8")))) {
  const form = orExit(result);
  show("read", printForm(form.form, { width: 100 }));
  for (const step of processTopLevel(context)(form)) {
    const bound = step.environment.localBindings().map(({ kind, name }) => `, with the ${kind} ${printForm(name)}`);
    show("step", `${step.rule.kind} in the mode ${step.mode}${bound.join("")}`);
    if (step.evaluate) orExit(pipe(compileStep(step), E.flatMap(execute(context))));
    if (step.compile) codes.push(orExit(compileStep(step)));
  }
}

const bytes = orExit(writeCompiledFile(context)(codes));
show("load", "into a fresh image");
const loaded = load(createImage({ output }), bytes);
if (loaded.ok === false) orExit(E.left([loaded.diagnostic]));
