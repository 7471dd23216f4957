// A linter that finds unused variables, also those that macros bind. It runs none of the code that it reads.
// Usage: node unused-variables.mjs FILE...
import { readFileSync } from "node:fs";
import { standardMacros } from "@situ-lisp/common-lisp";
import { analyse } from "@situ-lisp/expander";
import { renderDiagnostic, Source } from "@situ-lisp/reader";

// One host for all the files, so that each sees the packages and special variables of those before it.
const host = standardMacros();

for (const file of process.argv.slice(2)) {
  const { occurrences, diagnostics } = analyse(new Source(file, readFileSync(file, "utf8")), { host });
  const problems = diagnostics.filter(({ severity }) => severity === "error");
  for (const { name, range, kind, role, binding } of occurrences) {
    if (kind !== "lexical" || role !== "binding" || binding?.used || binding?.ignorable) continue;
    problems.push({ severity: "warning", code: "unused", message: `${name} is never used.`, origin: { range } });
  }
  for (const problem of problems) process.stdout.write(renderDiagnostic(problem));
  if (problems.length > 0) process.exitCode = 1;
}
