import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { describe, expect, test } from "vitest";
import { buildThreeWays, filesInFolder, report } from "../support/three-ways.ts";

// The programs with bugs are built too, since Situ must fail where Emacs does.
describe.each(["conforming", "bugs"])("%s", (group) => {
  const folder = join(import.meta.dirname, "emacs-lisp", group);
  const files = filesInFolder(folder);
  const names = readdirSync(folder).filter((name) => name.endsWith(".el") && !name.startsWith("lib-"));

  describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
    test.each(names)("%s", (name) => {
      const expected = readFileSync(join(folder, name.replace(/el$/, "expected")), "utf8");
      expect(report(buildThreeWays(files, name, tier, emacsLisp))).toBe(expected);
    });
  });
});
