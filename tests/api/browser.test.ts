import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../support/command.ts";

const { outputFiles, metafile } = buildSync({
  entryPoints: [join(root, "packages/api/src/index.ts")],
  bundle: true,
  platform: "browser",
  globalName: "situ",
  minify: true,
  write: false,
  metafile: true,
});

const program = `
  const lisp = situ.createLisp({ limits: { milliseconds: 2000 } });
  const failure = (text) => { try { lisp.evaluate(text); } catch (error) { return error; } };
  lisp.define("square", (x) => x * x);
  lisp.load(lisp.compile("(defun total (n) (loop for i to n sum (square i)))"));
  const { type, position } = failure("(total 'x)");
  JSON.stringify([lisp.call("total", 100), type, position.file, failure("(loop)").name]);`;

test.each([true, false])("runs with only the web's globals, where code from strings is allowed: %s", (strings) => {
  const context = createContext({ TextDecoder, TextEncoder, performance }, { codeGeneration: { strings } });
  runInContext(outputFiles[0].text, context);
  expect(JSON.parse(runInContext(program, context))).toEqual([338350, "TYPE-ERROR", "input", "TimeLimitError"]);
});

test("a user of Common Lisp gets no other dialect", () => {
  expect(Object.keys(metafile.inputs).filter((path) => path.includes("packages/emacs-lisp"))).toEqual([]);
});
