import { expect, test } from "vitest";
import { examples, runExample } from "../support/examples.ts";

test.each(examples)("$name", ({ code, args, status, output }) => {
  const run = runExample(code, args);
  expect(code).not.toContain("/internal");
  expect([run.stderr, run.status]).toEqual(["", status]);
  expect(run.stdout).toEqual(typeof output === "string" ? output : expect.stringMatching(output));
});
