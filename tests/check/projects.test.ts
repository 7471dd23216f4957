// The project file, the baseline and the formats for CI.
import { checkProject, readProjectFile } from "@situ-lisp/check";
import { asSarif, baselineText, checkedCommonLisp, renderForGithub, runCheck } from "@situ-lisp/check/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { renderDiagnostic } from "@situ-lisp/reader";
import { expect, test } from "vitest";
import { projectOf, summary } from "../support/checking.ts";
import { scratch } from "../support/command.ts";
import { filesOf } from "../support/three-ways.ts";

const bug = "(defun helper () 1)\n(defmacro m () (helper))\n(print (m))\n";
const risk = '(defconstant +c+ "c")\n';

function rightOf(either) {
  if (either._tag === "Left") throw new Error(renderDiagnostic(either.left));
  return either.right;
}

test.each([
  [{ "app.asd": "", "app-tests.asd": "" }, { system: "app" }],
  [
    { "a.el": "(require 'b)", "b.el": "", "a-pkg.el": "" },
    { files: ["/a.el", "/b.el"], dialect: "emacs-lisp" },
  ],
  [
    { "app.asd": "", "situ.json": '{"files": ["src/../a.lisp"], "loadPath": ["lib"]}' },
    { files: ["/a.lisp"], loadPath: ["/lib/"] },
  ],
])("the project of a folder with %j", (texts, settings) => {
  expect(rightOf(readProjectFile(filesOf(texts), "/"))).toEqual({ ...settings, directory: "/" });
});

test.each([
  ['{\n"sytem": "a"}', /^situ\.json:2:1: error: There is no setting "sytem"/],
  ['{"severity": {\n"no-such": "off"}}', /^situ\.json:2:1: error: No finding has the code/],
  ['{"as": "ccl"}', /"as" must be "sbcl"/],
  ['{\n"system": "a",}', /^situ\.json:2:15: error: This is not JSON/],
  ["[]", /must hold one object/],
])("a faulty project file %j", (text, message) => {
  expect(() => rightOf(readProjectFile(filesOf({ "situ.json": text }), "/"))).toThrow(message);
});

test("severities, excluded files and unsaved texts", () => {
  const files = filesOf({ "vendor/v.lisp": bug, "a.lisp": "" });
  const { findings, coverage } = rightOf(
    checkProject(
      { files },
      {
        files: ["/vendor/v.lisp", "/a.lisp"],
        unsaved: new Map([["/a.lisp", `${risk}(defun f () (gone))`]]),
        exclude: ["vend*"],
        severity: { "constant-not-eql": "error", "undefined-function": "off" },
      },
    ),
  );
  expect([summary(findings), coverage.files, coverage.forms]).toEqual([["error constant-not-eql a.lisp:1"], 1, 2]);
  expect(checkProject({ files }, { files: ["/absent.lisp"] })).toMatchObject({ left: { code: "cannot-check" } });
});

test("an Emacs Lisp file is built before those that require it", () => {
  const files = filesOf({ "a.el": "(require 'b)", "b.el": `${bug}(provide 'b)` });
  const { findings } = rightOf(checkProject({ files }, { files: ["/a.el", "/b.el"], dialect: emacsLisp }));
  expect(summary(findings)).toEqual(["error needed-while-compiling b.el:1"]);
});

test("a baseline survives edits, and accepts nothing new", () => {
  const files = filesOf({ "a.lisp": bug });
  const { findings } = rightOf(checkProject({ files }, { files: ["/a.lisp"] }));
  files.writeFile("/accepted.json", Buffer.from(baselineText(files, "/accepted.json", findings)));
  files.writeFile("/a.lisp", Buffer.from(`;; A comment.\n${risk}${bug.replace("() 1", '()\n"Now documented." 2')}`));
  expect(
    summary(rightOf(checkProject({ files }, { files: ["/a.lisp"], baseline: "/accepted.json" })).findings),
  ).toEqual(["warning constant-not-eql a.lisp:2"]);
});

test("SARIF and GitHub's annotations keep a file's name as data", () => {
  const result = runCheck(checkedCommonLisp, projectOf({ "a, b%.lisp": bug }));
  const [{ tool, results }] = JSON.parse(JSON.stringify(asSarif(result, "1.0.0"))).runs;
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe("needed-while-compiling");
  expect(results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "a%2C%20b%25.lisp", uriBaseId: "%SRCROOT%" },
    region: { startLine: 1, startColumn: 1, endLine: 1, endColumn: 20 },
  });
  expect(results[0].fixes[0].artifactChanges[0].replacements).toHaveLength(2);
  expect(renderForGithub(result)).toMatch(
    /^::error file=a%2C b%25\.lisp,line=1,col=1,title=needed-while-compiling::The function HELPER .*%0ACure: .*\n$/,
  );
});

test("the command follows the project file, and keeps a baseline", () => {
  const { situ } = scratch({
    "a.lisp": `${bug}#+sbcl 1`,
    "situ.json": '{"files": ["a.lisp"], "baseline": "accepted.json"}',
  });
  expect(situ("check", "--json")).toMatchObject({
    status: 2,
    stdout: "[]\n",
    stderr: expect.stringContaining("accepted.json"),
  });
  expect(situ("check", "--update-baseline").status).toBe(0);
  expect(situ("check", "--require-complete")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^The baseline accepts 1 finding\.\n.*\nChecked 3 of 4 forms in 1 file\.\n$/),
  });
});

test("the status is 2 if no form could be checked", () => {
  expect(scratch({ "a.lisp": "#+sbcl (print 1)" }).situ("check", "a.lisp").status).toBe(2);
});
