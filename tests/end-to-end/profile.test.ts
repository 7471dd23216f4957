import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const busy = `(defun busy (text)
  (loop repeat 400000 count (search "ab" text) count (oddp (sxhash (random 1000)))))
(busy "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab")
(princ :done)
(error "The end.")`;

test("run --profile names functions, library calls and lines, also when the run fails", () => {
  const { status, stdout, stderr } = scratch({ "busy.lisp": busy }).situ("run", "--profile", "busy.lisp");
  expect([status, stdout]).toEqual([1, "DONE"]);
  expect(stderr).toMatch(
    /^Profile: \d+ samples in \d+ ms\.\n.*% +\d+ {2}SEARCH, called by BUSY at busy.lisp:1\n.*ms {2}line\n.*busy.lisp:2\n.*The end\./s,
  );
});
