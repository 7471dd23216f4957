// Steps through the macro call at a position. The file's own macros run, in an image that can reach nothing.
// Usage: node macro-stepper.mjs FILE LINE COLUMN
import { readFileSync } from "node:fs";
import { createImage } from "@situ-lisp/common-lisp";
import { macrosOf } from "@situ-lisp/compiler";
import { expandMacros } from "@situ-lisp/expander";
import { renderDiagnostic, Source } from "@situ-lisp/reader";

const [file, line, column] = process.argv.slice(2);
const source = new Source(file, readFileSync(file, "utf8"));
const at = source.offsetAt({ line: Number(line), column: Number(column) });
const host = macrosOf(createImage({ milliseconds: 10_000 }));
const { expansions, diagnostics } = expandMacros(source, { host, at });

for (const diagnostic of diagnostics) process.stderr.write(renderDiagnostic(diagnostic));
for (const { steps, result } of expansions) {
  for (const [index, { call, expansion }] of steps.entries())
    console.log(`${index + 1}. ${call}\n=> ${expansion}`.replace(/\n(?!=>)/g, "\n   "));
  console.log(`\n${result}`);
}
if (expansions.length === 0) {
  console.error("No macro call is there.");
  process.exitCode = 1;
}
