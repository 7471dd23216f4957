import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const library = "(defun twice (x) (* 2 x))\n(provide 'twice)\n";

const mixed = `(require 'ert)
(require 'twice)
(ert-deftest wrong-value ()
  (should (= (twice 2) 5)))
(ert-deftest an-error () (twice 'a))
(ert-deftest holds () "Documented." :tags '(quick) (should (= (twice 2) 4)))
(ert-deftest known-bug () :expected-result :failed (should nil))
(ert-deftest mended-bug () :expected-result :failed (should t))
(ert-deftest not-here () (skip-unless (featurep 'absent)) (should nil))
`;

test("a failure is reported with its place, its form and its values", () => {
  const { situ } = scratch({ "lib/twice.el": library, "mixed.el": mixed });
  expect(situ("test", "-L", "lib", "mixed.el")).toEqual({
    status: 1,
    stdout: "",
    stderr: `Running 6 tests
mixed.el:5:1: error: the test an-error failed
  Wrong type argument: number-or-marker-p, a
   FAILED  1/6  an-error
   passed  2/6  holds
   failed  3/6  known-bug
mixed.el:8:1: error: the test mended-bug passed unexpectedly
   PASSED  4/6  mended-bug
  skipped  5/6  not-here
mixed.el:3:1: error: the test wrong-value failed
  mixed.el:4:3: (should (= (twice 2) 5))
    form: (= 4 5)
    value: nil
   FAILED  6/6  wrong-value

Ran 6 tests, 2 results as expected, 3 unexpected, 1 skipped
1 expected failures

3 unexpected results:
   FAILED  an-error
   PASSED  mended-bug
   FAILED  wrong-value
`,
  });
});

test("compiled tests keep their places", () => {
  const { situ } = scratch({ "twice.el": library, "mixed.el": mixed });
  expect(situ("compile", "-L", ".", "mixed.el").status).toBe(0);
  expect(situ("test", "-L", ".", "mixed.sfasl").stderr).toContain("mixed.el:4:3: (should (= (twice 2) 5))");
});

test.each([
  ["'(tag quick)", 0, 1],
  ['"bug$"', 1, 2],
  ['\'(and "bug" (not mended-bug))', 0, 1],
  ["'(member holds not-here)", 0, 2],
])("the selector %s", (selector, status, count) => {
  const { situ } = scratch({ "twice.el": library, "mixed.el": mixed });
  const outcome = situ("run", "-L", ".", "mixed.el", "-e", `(ert-run-tests-batch-and-exit ${selector})`);
  expect(outcome.stderr).toContain(`Ran ${count} tests`);
  expect(outcome.status).toBe(status);
});

test("passing tests succeed, and a file without tests does not", () => {
  const { situ } = scratch({ "twice.el": library, "good.el": "(ert-deftest good () (should (= (twice 1) 2)))" });
  expect(situ("test", "twice.el", "good.el").status).toBe(0);
  const empty = situ("test", "twice.el");
  expect(empty.stderr).toContain("no test is defined in twice.el");
  expect(empty.status).toBe(1);
});

test("a walk over the obarray finds the symbols that only a compiled file has named", () => {
  const { situ } = scratch({ "a.el": '(defvar token-Plus 1)\n(prin1 (apropos-internal "^token-P"))' });
  expect(situ("compile", "a.el").status).toBe(0);
  expect(situ("run", "a.sfasl").stdout).toBe("(token-Plus)");
});
