// Debian's unmodified libraries, through their own system definitions. The packages are listed in packages.txt.
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const rt = (count: number) => new RegExp(`Doing ${count} pending tests of ${count} tests total.*No tests failed`, "s");
const fiveam = (count: number) => new RegExp(`Did ${count} checks.\\s+Pass: ${count} \\(100%\\)`);
const ptester = (count: number) => new RegExp(`Errors detected in this test: 0\\s+Successes this test:${count}\\b`);
const ownRunner = /All tests passed\.\n$/;

test.each([
  ["alexandria", new RegExp(`(${rt(248).source}.*){2}`, "s")],
  ["anaphora", rt(60)],
  ["split-sequence", fiveam(102)],
  ["fiveam", fiveam(55)],
  ["cl-ppcre", ownRunner],
  ["cl-base64", ptester(11603)],
  ["cl-interpol", ownRunner],
  ["esrap", fiveam(6085)],
  ["ieee-floats", fiveam(50)],
  ["named-readtables", rt(41)],
  ["nibbles", rt(96)],
  ["puri", ptester(128)],
  ["xmls/unit-test", fiveam(11)],
])("situ test %s", (system, report) => {
  const { status, stdout } = scratch().situ("test", system);
  expect(stdout).toMatch(report);
  expect(status).toBe(0);
});

// IN-STREAM.2 wants a stream closed by a clause that has no code to close it, so it fails in any Lisp. The suite expects
// that failure only in the Lisps that it names.
test("situ test iterate has only the failures that the suite expects of other Lisps", () => {
  const { stdout } = scratch().situ("test", "iterate");
  const [, failures] = /6 out of 271 total tests failed: (.*?)\.\n/s.exec(stdout) ?? [];
  expect(failures?.replaceAll("ITERATE.TEST::", "").split(/,\s+/)).toEqual([
    "ALWAYS.FINALLY",
    "NEVER.FINALLY",
    "THEREIS.FINALLY",
    "IN-STREAM.2",
    "BUG/WALK.2",
    "BUG/COLLECT-AT-BEGINNING",
  ]);
});

test.each([
  ["rt", "RT", `(rt:deftest sum (+ 1 1) 3)`, "(symbol-call :rt :do-tests)"],
  ["sb-rt", "RT", `(sb-rt:deftest sum (+ 1 1) 3)`, "(symbol-call :sb-rt :do-tests)"],
  [
    "fiveam",
    "FiveAM",
    `(5am:test sum (5am:is (= 3 (+ 1 1))))`,
    "(symbol-call :5am :run! (find-symbol* :sum :cl-user))",
  ],
  [
    "fiasco",
    "Fiasco",
    `(fiasco:deftest sum () (fiasco:is (= 3 (+ 1 1))))`,
    "(symbol-call :fiasco :run-tests (find-symbol* :sum :cl-user))",
  ],
])("%s gives the verdict, whatever the method returns", (system, framework, tests, run) => {
  const { situ, write } = scratch({
    "app.asd": `(defsystem "app" :depends-on ("${system}") :components ((:file "tests")) :perform (test-op (o c) ${run} t))`,
    "tests.lisp": tests,
  });
  const runTests = () => situ("test", "app", ...(system === "sb-rt" ? ["--as", "sbcl"] : []));
  expect(runTests()).toMatchObject({ status: 1, stderr: expect.stringContaining(`app failed, says ${framework}`) });
  write("tests.lisp", tests.replace("3", "2"));
  expect(runTests()).toMatchObject({ status: 0, stderr: expect.stringContaining(`app passed, says ${framework}`) });
});

// Debian ships these without their tests, or without the framework that the tests need.
test.each([
  [["babel"], `(babel:string-to-octets "é€" :encoding :utf-16be)`, "#(0 233 32 172)"],
  [["cl-who"], `(who:with-html-output-to-string (s) (:p :id 1 (who:esc "<")))`, "<p id='1'>&lt;</p>"],
  [
    ["md5"],
    `(format nil "~(~{~2,'0X~}~)" (coerce (md5:md5sum-string "abc") 'list))`,
    "900150983cd24fb0d6963f7d28e17f72",
  ],
  [["trivial-utf-8"], `(trivial-utf-8:string-to-utf-8-bytes "€")`, "#(226 130 172)"],
  [["yason"], `(gethash "a" (yason:parse "{\\"a\\": [1, true]}"))`, "(1 T)"],
  [
    ["salza2", "chipz"],
    `(chipz:decompress nil 'chipz:gzip (salza2:compress-data (coerce '(7 7 7 8) '(vector (unsigned-byte 8))) 'salza2:gzip-compressor))`,
    "#(7 7 7 8)",
  ],
])("%s builds and works", (systems, form, printed) => {
  const options = systems.flatMap((system) => ["--system", system]);
  expect(scratch().situ("run", ...options, "-e", `(princ ${form})`)).toMatchObject({ status: 0, stdout: printed });
});
