import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const bug = '(defun helper () 1)\n(defmacro m () (print "expanding") (helper))\n(print (m))\n';

test("findings go to standard error, and nothing is written or printed besides", () => {
  const { situ, folder } = scratch({ "bug.lisp": `${bug}(open "made.txt" :direction :output)\n` });
  const { status, stdout, stderr } = situ("check", "bug.lisp");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(
    /^bug\.lisp:1:1: error: The function HELPER .*\[needed-while-compiling\]\n +1 \| \(defun helper/,
  );
  expect(stderr).toMatch(
    /bug\.lisp:2:36: note: HELPER is used here\.[\s\S]*cure: Wrap[\s\S]*1 error\.\nChecked 4 of 4 forms in 1 file\.\n$/,
  );
  expect(readdirSync(folder)).toEqual(["bug.lisp"]);
});

test("--json", () => {
  const { situ } = scratch({ "bug.lisp": bug, "clean.lisp": "(print 1)" });
  const { status, stdout, stderr } = situ("check", "--json", "bug.lisp");
  const [finding] = JSON.parse(stdout);
  expect([status, stderr]).toEqual([1, "Checked 3 of 3 forms in 1 file.\n"]);
  expect(Object.keys(finding)).toEqual(["code", "severity", "file", "line", "column", "message", "related", "fix"]);
  expect(finding.related[0]).toEqual({ file: "bug.lisp", line: 2, column: 36, message: "HELPER is used here." });
  expect(finding.fix.edits[1]).toEqual({ file: "bug.lisp", line: 1, column: 20, endLine: 1, endColumn: 20, text: ")" });
  expect(situ("check", "--json", "clean.lisp")).toMatchObject({ status: 0, stdout: "[]\n" });
});

test("a warning fails only with --strict", () => {
  const { situ } = scratch({ "risk.lisp": '(defconstant +c+ "c")' });
  expect([situ("check", "risk.lisp").status, situ("check", "--strict", "risk.lisp").status]).toEqual([0, 1]);
});

test("--fix keeps permissions and links", () => {
  const { situ, path } = scratch({ "real.lisp": bug });
  chmodSync(path("real.lisp"), 0o764);
  symlinkSync("real.lisp", path("link.lisp"));
  const { status, stderr } = situ("check", "--fix", "link.lisp");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^link\.lisp:1:1: fixed: /)]);
  expect(readFileSync(path("real.lisp"), "utf8")).toMatch(/^\(eval-when /);
  expect([statSync(path("real.lisp")).mode & 0o777, lstatSync(path("link.lisp")).isSymbolicLink()]).toEqual([
    0o764,
    true,
  ]);
});

test("--time-limit", () => {
  const { status, stderr } = scratch({ "loop.lisp": "1\n(loop)" }).situ("check", "--time-limit", "0.2", "loop.lisp");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^loop\.lisp:2:1: error: .*0\.2 seconds/)]);
});

test("--system loads other systems in memory, and knows the declared dependencies", () => {
  const { situ, folder } = scratch({
    "base.asd": '(defsystem "base" :components ((:file "base")))',
    "base.lisp": "(defmacro from-base () 1)",
    "app.asd": '(defsystem "app" :depends-on ("base") :components ((:file "macros") (:file "main")))',
    "macros.lisp": "(defmacro twice (x) `(* 2 ,x))",
    "main.lisp": "(defun two () (twice (from-base)))",
  });
  const findings = JSON.parse(situ("check", "--json", "--system", "app").stdout);
  expect(findings).toMatchObject([{ code: "undeclared-dependency", file: "main.lisp" }]);
  expect(readdirSync(folder).filter((name) => name !== ".cache")).toHaveLength(5);
});

test("the time limit also ends a system definition", () => {
  const { status, stderr } = scratch({ "app.asd": "(loop)" }).situ("check", "--time-limit", "3", "--system", "app");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^app\.asd:1:1: error: .*3 seconds/)]);
});

test("wrong usage, and what cannot be checked", () => {
  const { situ } = scratch({ "a.lisp": "1" });
  expect([situ("check").status, situ("check", "a.lisp", "--system", "a").status]).toEqual([2, 2]);
  expect(situ("check", "absent.lisp")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/absent\.lisp: no such file/),
  });
  expect(situ("check", "--system", "absent")).toMatchObject({ status: 1, stderr: expect.stringMatching(/absent/) });
});
