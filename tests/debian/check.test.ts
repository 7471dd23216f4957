// Debian's unmodified libraries get no error, and only these warnings. The packages are listed in packages.txt.
import { basename } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const undeclared = (...files: string[]) => files.map((file) => `undeclared-dependency ${file}.lisp`);

test.each([
  // The module alexandria-2 does not depend on alexandria-1, whose package it uses.
  ["alexandria", undeclared("package")],
  ["cl-ppcre", []],
  // Three macros name the functions of clauses with GENTEMP.
  ["iterate", Array(3).fill("generated-name iterate.lisp")],
  ["anaphora", []],
  ["babel", []],
  ["chipz", []],
  ["esrap", []],
  ["fiveam", []],
  ["flexi-streams", []],
  ["named-readtables", []],
  ["yason", []],
  // Its system declares no order at all.
  ["split-sequence", undeclared("vector", "list", "api", "documentation", "documentation")],
  // It guards these constants only on SBCL.
  ["cl-who", Array(2).fill("constant-not-eql specials.lisp")],
  // It installs #u in its caller's readtable.
  ["puri", ["leaked-setting src.lisp"]],
])("situ check --system %s", (system, expected) => {
  const { status, stdout } = scratch().situ("check", "--json", "--system", system);
  const findings: { code: string; file: string }[] = JSON.parse(stdout);
  expect(findings.map(({ code, file }) => `${code} ${basename(file)}`)).toEqual(expected);
  expect(status).toBe(0);
});
