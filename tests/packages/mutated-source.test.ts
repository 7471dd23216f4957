import { readFileSync } from "node:fs";
import { createImage, standardMacros } from "@situ-lisp/common-lisp";
import { compile, macrosOf } from "@situ-lisp/compiler";
import { analyse, expandMacros } from "@situ-lisp/expander";
import { type Diagnostic, renderDiagnostic } from "@situ-lisp/reader";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mutationsOf } from "../support/mutations.ts";

const sample = readFileSync(new URL("sample.lisp", import.meta.url), "utf8");
const image = () => createImage({ milliseconds: 5000 });
const scale = Number(process.env.SITU_MUTATIONS ?? 1);

test.each<[string, number, (text: string) => { diagnostics: readonly Diagnostic[] }]>([
  ["analyse with no image", 60, (text) => analyse(text, { host: standardMacros() })],
  ["analyse with an image", 25, (text) => analyse(text, { host: macrosOf(image()) })],
  ["expandMacros", 20, (text) => expandMacros(text, { host: standardMacros() })],
  ["compile", 60, (text) => compile(image(), text)],
])("%s gives a result or diagnostics for mutated source", { timeout: 60_000 * scale }, (_, runs, tool) => {
  expect(tool(sample).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  fc.assert(
    fc.property(mutationsOf(sample), (text) => {
      const shown = tool(text).diagnostics.map(renderDiagnostic).join("");
      expect(shown).not.toMatch(/Internal error|time limit/);
    }),
    { seed: 3, numRuns: runs * scale },
  );
});
