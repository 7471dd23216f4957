// Needs Debian's cl-alexandria and cl-rt.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const debianSources = "/usr/share/common-lisp/source";

test("alexandria passes its tests from compiled files alone", () => {
  const { situ, path } = scratch();
  const files = readFileSync(join(import.meta.dirname, "alexandria-tests.txt"), "utf8")
    .trim()
    .split("\n");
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
