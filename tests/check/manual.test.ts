// The examples of docs/check.md give what it says.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { renderFinding } from "@situ-lisp/check/internal";
import { expect, test } from "vitest";
import { codes } from "../../packages/check/src/findings/codes.ts";
import { check } from "../support/checking.ts";
import { root } from "../support/command.ts";

const manual = readFileSync(join(root, "docs", "check.md"), "utf8");
const sections = [
  ...manual.matchAll(/^### `(.+)`$(?:(?!^###)[\s\S])*?```lisp\n([\s\S]*?)```\n\n(Cure: [\s\S]*?)\n\n/gm),
];

test.each(sections.map(([, code, example, cure]) => [code, example, cure]))("%s", (code, example, cure) => {
  const files = [...example.matchAll(/^;;; (.+)\n((?:(?!;;;).*\n)*)/gm)].map(([, name, text]) => [name, text]);
  const undeclared = { files: files.map(([name]) => ({ path: `/${name}`, dependencies: [] })) };
  const options = code === "undeclared-dependency" ? undeclared : code === "time-limit" ? { timeLimit: 0.5 } : {};
  const findings = check(files.length === 0 ? example : Object.fromEntries(files), options);
  expect(findings.map((finding) => [finding.code, finding.fix !== undefined])).toEqual([[code, /\bfixed/i.test(cure)]]);
});

test("every code has a section", () => {
  // Emacs Lisp's own codes are on its own page.
  const pages = manual + readFileSync(join(root, "docs", "emacs-lisp.md"), "utf8");
  expect(Object.keys(codes).filter((code) => !pages.includes(`\`${code}\``))).toEqual([]);
});

test("the first example shows real output", () => {
  const [, example, output] = /```lisp\n([\s\S]*?)```[\s\S]*?```text\n([\s\S]*?)```/.exec(manual) ?? [];
  expect(
    `${check({ "getters.lisp": example }).map(renderFinding).join("\n")}\n1 error.\nChecked 3 of 3 forms in 1 file.\n`,
  ).toBe(output);
});
