// Needs Debian's cl-alexandria and cl-rt.

import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "../support/command.ts";
import { runExample } from "../support/examples.ts";

const debianSources = "/usr/share/common-lisp/source";
const files = readFileSync(join(import.meta.dirname, "alexandria-tests.txt"), "utf8")
  .trim()
  .split("\n");

test("alexandria passes its tests from compiled files alone", () => {
  const { situ, path } = scratch();
  for (const file of files) cpSync(join(debianSources, file), path(file), { dereference: true });
  expect(situ("compile", ...files).status).toBe(0);
  for (const file of files) rmSync(path(file));
  const { stdout } = situ(
    "run",
    ...files.map((file) => file.replace(/lisp$/, "sfasl")),
    "-e",
    "(alexandria-tests::run-tests)",
  );
  expect(stdout).toContain("Doing 248 pending tests of 248 tests total.");
  expect(stdout).toContain("No tests failed.");
});

test("the coverage example runs alexandria's tests through its pass, and lists what they miss", () => {
  const code = readFileSync(join(root, "examples", "coverage", "coverage.mjs"), "utf8");
  const { stdout } = runExample(code, [
    "(alexandria-tests::run-tests)",
    ...files.map((file) => join(debianSources, file)),
  ]);
  expect(stdout).toContain("Doing 248 pending tests of 248 tests total.");
  expect(stdout).toContain("No tests failed.");
  expect(stdout).toMatch(/alexandria-1\/definitions.lisp:\d+: never ran: \(restart-case/);
  expect(stdout).not.toMatch(/: never ran: \(traverse \(car subtree\)\)/);
});
