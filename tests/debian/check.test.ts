// Debian's unmodified libraries get no error, and only these warnings. The packages are listed in packages.txt.
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "../support/command.ts";

const undeclared = (...files: string[]) => files.map((file) => `undeclared-dependency ${file}.lisp`);

test.each([
  // The module alexandria-2 does not depend on alexandria-1, whose package it uses.
  ["alexandria", undeclared("package")],
  ["cl-ppcre", []],
  // Three macros name the functions of clauses with GENTEMP.
  ["iterate", Array(3).fill("generated-name iterate.lisp")],
  ["anaphora", []],
  ["babel", []],
  // A structure's slots have a type of types-and-tables.lisp, on which its file does not depend.
  ["chipz", undeclared("dstate")],
  ["esrap", []],
  ["fiveam", []],
  ["flexi-streams", []],
  ["named-readtables", []],
  ["yason", []],
  // Its system declares no order at all.
  ["split-sequence", undeclared("vector", "list", "api", "documentation", "documentation")],
  // Its branch for SBCL guards its constants.
  ["cl-who", []],
  // It installs #u in its caller's readtable.
  ["puri", ["leaked-setting src.lisp"]],
])("situ check --system %s", (system, expected) => {
  const { status, stdout } = scratch().situ("check", "--json", "--system", system);
  const findings: { code: string; file: string }[] = JSON.parse(stdout);
  expect(findings.map(({ code, file }) => `${code} ${basename(file)}`)).toEqual(expected);
  expect(status).toBe(0);
});

// These need the libraries of an installed Emacs.
const latent = join(root, "tests", "cases", "emacs-lisp", "latent");

test.each([
  ["let-of-bundled-library-variable", "let-of-undeclared-variable"],
  ["map-never-required", "library-not-required"],
  ["map-required-only-for-compiler", "compile-only-require"],
])("%s", (name, code) => {
  const { situ } = scratch();
  const codesOf = (file: string) =>
    JSON.parse(situ("check", "--json", join(latent, file)).stdout).map((each) => each.code);
  expect([codesOf(`${name}.el`), codesOf(`${name}.fixed.el`)]).toEqual([[code], []]);
});

test("a macro and a place of a library that the compiler never loads", () => {
  const { situ } = scratch({
    "a.el": "(defun f (x) (require 'ert-x) (ert-with-test-buffer () x))\n(defun g (m) (setf (dom-attr m 'a) 2))",
  });
  expect(JSON.parse(situ("check", "--json", "a.el").stdout)).toMatchObject([
    { code: "macro-library-not-loaded", line: 1 },
    { code: "macro-library-not-loaded", line: 2 },
  ]);
});

test("what a library of Emacs does with its own data, and loads by itself, is no finding", () => {
  const { situ } = scratch({
    "a.el":
      "(defadvice kill-new (around a-quiet) ad-do-it)\n(ad-disable-advice 'kill-new 'around 'a-quiet)\n(defun f () (ad-deactivate-regexp \"a-\"))",
  });
  expect(JSON.parse(situ("check", "--json", "a.el").stdout)).toEqual([]);
});

// Nothing here is started or connected: they are only compiled and loaded.
test.each(["hunchentoot", "sqlite"])("%s gets no finding, and nine tenths of it are checked", (system) => {
  const { status, stdout, stderr } = scratch().situ("check", "--json", "--time-limit", "60", "--system", system);
  const [, checked, forms] = /Checked (\d+) of (\d+) forms/.exec(stderr) ?? [];
  expect([status, JSON.parse(stdout)]).toEqual([0, []]);
  expect(Number(checked) / Number(forms)).toBeGreaterThan(0.9);
});
