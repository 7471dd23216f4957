import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkProject } from "@situ-lisp/check";
import { checkedCommonLisp, openProject, runFix } from "@situ-lisp/check/internal";
import { expect, test } from "vitest";
import { summary } from "../support/checking.ts";
import { HostWithModules } from "../support/lisp-tests.ts";
import { filesInFolder, filesOf } from "../support/three-ways.ts";

const cases = join(import.meta.dirname, "..", "cases", "common-lisp", "systems");

function checkApp(host: HostWithModules) {
  const result = checkProject(host, { system: "app" });
  if (result._tag === "Left") throw new Error(result.left.message);
  return result.right;
}

test.each(readdirSync(cases))("%s", (name) => {
  const [, file, symbol] = /blame: (.+)\nsymbol: (.+)/.exec(readFileSync(join(cases, name, "README"), "utf8")) ?? [];
  const { findings } = checkApp(new HostWithModules(filesInFolder(join(cases, name))));
  expect(findings.filter(({ range, message }) => range.source.name === file && message.includes(symbol))).toHaveLength(
    1,
  );
});

const sources = {
  "macros.lisp": "(defmacro two () 2)",
  "main.lisp": "(defun f () (two))",
  "util.lisp": "(defun g () (base:f))",
};
const base = {
  "base.asd": '(defsystem "base" :components ((:file "base")))',
  "base.lisp": "(defpackage :base (:use :cl) (:export #:f))\n(defun base:f ())",
};

test.each([
  ['\n  :components ((:file "util"))', '\n  :depends-on ("base")\n  :components ((:file "util"))'],
  [
    ' :serial t :components ((:file "main") (:file "macros"))',
    ' :serial t :components ((:file "macros") (:file "main"))',
  ],
  [
    ' :components ((:file "main") (:file "macros"))',
    ' :components ((:file "main" :depends-on ("macros")) (:file "macros"))',
  ],
])("a fix edits the definition %j", (before, after) => {
  const host = new HostWithModules(filesOf({ ...sources, ...base, "app.asd": `(defsystem "app"${before})` }));
  const { changes, findings } = runFix(checkedCommonLisp, openProject(host, { system: "app" }));
  expect([findings, changes.map((change) => new TextDecoder().decode(change.after))]).toEqual([
    [],
    [`(defsystem "app"${after})`],
  ]);
});

test("a dependency that is missing or half built is a gap, and one that was compiled is not compiled again", () => {
  const host = new HostWithModules(
    filesOf({
      ...base,
      "base.lisp": `${base["base.lisp"]}\n(defun base::g () #.(ccl:word-size))\n(defparameter base::*now* #.(get-internal-real-time))`,
      "app.asd": '(defsystem "app" :depends-on ("base" "absent") :components ((:file "app")))',
      "app.lisp": "(base:f)\n(base::g)\n(absent:start)",
    }),
  );
  const progress: string[] = [];
  Object.assign(host, { showProgress: (text: string) => progress.push(text) });
  for (const compilesBase of [true, false]) {
    const { findings, coverage } = checkApp(host);
    expect([summary(findings), coverage.checkedForms, coverage.forms]).toEqual([[], 1, 3]);
    expect(progress.splice(0).some((text) => /compiling .*base/.test(text))).toBe(compilesBase);
  }
});
