import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runLispTests } from "../support/lisp-tests.ts";

const files = readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".lisp"),
);

describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
  test.each(files)("%s", (name) => {
    const { count, failures } = runLispTests(name, readFileSync(join(import.meta.dirname, name), "utf8"), tier);
    expect(failures).toEqual([]);
    expect(count).toBeGreaterThan(0);
  });
});
