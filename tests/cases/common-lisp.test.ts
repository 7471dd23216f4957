import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildThreeWays, filesInFolder, report } from "../support/three-ways.ts";

describe.each([
  ["conforming", ".lisp"],
  ["bugs", ".fixed.lisp"],
])("%s", (group, ending) => {
  const folder = join(import.meta.dirname, "common-lisp", group);
  const files = filesInFolder(folder);
  const names = readdirSync(folder).filter((name) => name.endsWith(ending));

  describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
    test.each(names)("%s", (name) => {
      const expected = readFileSync(join(folder, name.replace(/lisp$/, "expected")), "utf8");
      expect(report(buildThreeWays(files, name, tier))).toBe(expected);
    });
  });
});
