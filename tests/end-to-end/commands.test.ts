import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const say = (text: string) => `(format t "${text}~%")`;

describe("run", () => {
  test("loads the files, then evaluates the forms, and prints only what they print", () => {
    const { situ } = scratch({ "a.lisp": `(defun f () 1) ${say("a")}` });
    expect(situ("run", "-e", "(princ (f))", "a.lisp", "-e", "(princ (situ:arguments))", "--", "x", "--y")).toEqual({
      status: 0,
      stdout: "a\n1(x --y)",
      stderr: "",
    });
  });

  test.each(["javascript", "interpreter"])("shows a backtrace with source lines on the %s tier", (tier) => {
    const { situ } = scratch({
      "a.lisp": "(defun inner (x)\n  (loop repeat 1 do (car x)))\n(defun outer () (list (inner 5)))\n(outer)",
    });
    situ("compile", "a.lisp");
    for (const file of ["a.lisp", "a.sfasl"]) {
      const { status, stderr } = situ("run", "--tier", tier, file);
      expect(status).toBe(1);
      expect(stderr).toMatch(/^a.lisp:2:21: error: The value 5 is not of type LIST/);
      expect(stderr).toMatch(
        /0: INNER at a.lisp:2:21\n +\(loop repeat 1 do \(car x\)\)\)\n +1: OUTER at a.lisp:3:23\n/,
      );
    }
  });

  test("names the place of a syntax error", () => {
    const { status, stderr } = scratch({ "a.lisp": "1\n  (list 2" }).situ("run", "a.lisp");
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^a.lisp:2:3: error: .*never closed.*\n +2 \| {3}\(list 2/),
    ]);
  });

  test("names a missing file", () => {
    expect(scratch().situ("run", "none.lisp")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/none.lisp.*no such file/),
    });
  });

  test("ends with the status that the program asks for, after its cleanups", () => {
    expect(scratch().situ("run", "-e", "(unwind-protect (situ:exit 3) (princ 1))")).toEqual({
      status: 3,
      stdout: "1",
      stderr: "",
    });
  });

  test("finds modules on the load path", () => {
    expect(
      scratch({ "lib/m.lisp": `(provide :m) ${say("m")}` }).situ("run", "-L", "lib", "-e", "(require :m) (require :m)")
        .stdout,
    ).toBe("m\n");
  });
});

describe("compile", () => {
  test("loads each result before the next file, and never the last", () => {
    const { situ } = scratch({
      "a.lisp": `(defun helper () 7) ${say("a")}`,
      "b.lisp": "(defmacro m () (helper)) (princ (m))",
    });
    expect(situ("compile", "a.lisp", "b.lisp")).toEqual({ status: 0, stdout: "a\n", stderr: "" });
    expect(situ("run", "b.sfasl").stdout).toBe("7");
  });

  test("gives the same bytes wherever it writes them", () => {
    const { situ, path } = scratch({
      "a.lisp": "(defstruct s a) (defmacro m (x) `(list ,x)) (defun f () (loop for x in (m 1) collect x))",
    });
    situ("compile", "a.lisp");
    situ("compile", "a.lisp", "-o", "out/b.sfasl");
    expect(readFileSync(path("out/b.sfasl"))).toEqual(readFileSync(path("a.sfasl")));
  });

  test.each([
    ["a syntax error", "\n(list 1", /^a.lisp:2:1: error: .*never closed/],
    [
      "a malformed special form",
      "(defmacro m () '(let (1)))\n(defun f () (m))",
      /^a.lisp:2:13: error: 1 cannot be a variable[\s\S]*expansion of M at a.lisp:2:13/,
    ],
    [
      "an error in a macro",
      "(defun h ())\n(defmacro m () (h))\n(list (m))",
      /^a.lisp:3:7: error: The macro M [\s\S]*hint: H is defined only when this file is loaded/,
    ],
    ["an error at compile time", '\n(eval-when (:compile-toplevel) (error "Stop."))', /^a.lisp:2:32: error: Stop\./],
    [
      "a literal that no file can hold",
      "(list '#.#'car)",
      /^a.lisp:1:1: error: .*cannot be written to a compiled file/,
    ],
  ])("reports %s, and leaves the earlier file as it was", (_, text, report) => {
    const { situ, path, write, folder } = scratch({ "a.lisp": "1" });
    situ("compile", "a.lisp");
    const earlier = readFileSync(path("a.sfasl"));
    write("a.lisp", text);
    expect(situ("compile", "a.lisp")).toMatchObject({ status: 1, stderr: expect.stringMatching(report) });
    expect(readFileSync(path("a.sfasl"))).toEqual(earlier);
    expect(readdirSync(folder).sort()).toEqual(["a.lisp", "a.sfasl"]);
  });

  test("holds warnings back to the end of all its files", () => {
    const { situ } = scratch({ "a.lisp": "(defun f () (later 1) (never))", "b.lisp": "(defun later () 1)" });
    const { status, stderr } = situ("compile", "a.lisp", "b.lisp");
    expect(status).toBe(0);
    expect(stderr.match(/^a.lisp.*/gm)).toEqual([
      "a.lisp:1:13: style-warning: LATER takes exactly 0 arguments, but is called with 1.",
      "a.lisp:1:23: style-warning: The function NEVER is undefined.",
    ]);
  });

  test("fails on an undefined variable", () => {
    expect(scratch({ "a.lisp": "(defun f () v)" }).situ("compile", "a.lisp")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("a.lisp:1:13: warning: The variable V"),
    });
  });

  test("will not overwrite its source", () => {
    const { situ, path } = scratch({ "a.lisp": "1" });
    expect(situ("compile", "a.lisp", "-o", "a.lisp").status).toBe(2);
    expect(readFileSync(path("a.lisp"), "utf8")).toBe("1");
  });
});

describe("explain", () => {
  const text = `(defun f ())\n(defmacro m () '(eval-when (:compile-toplevel) ${say("noise")}))\n(m)\n(eval-when (:execute) (f))`;

  test("gives each form's times, mode and rule", () => {
    const { stdout } = scratch({ "a.lisp": text }).situ("explain", "a.lisp", "--json");
    expect(JSON.parse(stdout)).toMatchObject([
      { line: 1, compile: "notes", loadCompiled: "yes", loadSource: "yes" },
      { line: 2, compile: "yes", loadCompiled: "yes", loadSource: "yes" },
      {
        line: 3,
        subforms: [
          { row: 5, mode: "not-compile-time", subforms: [{ compile: "yes", loadCompiled: "no", loadSource: "no" }] },
        ],
      },
      { line: 4, row: 7, compile: "no", loadCompiled: "no", loadSource: "yes" },
    ]);
  });

  test("writes nothing to disk, even when the file's code does", () => {
    const { situ, path } = scratch({
      "a.lisp": '(eval-when (:compile-toplevel) (with-open-file (out "made" :direction :output) (print 1 out)))',
    });
    expect(situ("explain", "a.lisp")).toMatchObject({ status: 0, stdout: expect.stringContaining("row 5: evaluate") });
    expect([existsSync(path("made")), existsSync(path("a.sfasl"))]).toEqual([false, false]);
  });
});

test("disassemble lists bytecode or JavaScript, from source or from a compiled file", () => {
  const { situ } = scratch({ "a.lisp": "(defun f (x) (car x))" });
  situ("compile", "a.lisp");
  expect(situ("disassemble", "a.lisp").stdout).toContain("primitive r1, CAR, (r0)");
  expect(situ("disassemble", "a.sfasl").stdout).toBe(situ("disassemble", "a.lisp").stdout);
  expect(situ("disassemble", "--js", "a.lisp").stdout).toContain("v0.car");
});

test.each([[["run"]], [["compile"]], [["nonsense"]], [["run", "--tier", "fast", "-e", "1"]]])(
  "wrong usage: %j",
  (args) => {
    expect(scratch().situ(...args)).toMatchObject({ status: 2, stdout: "" });
  },
);

test("a file of the wrong kind, or without a command, is named as such", () => {
  const { situ } = scratch({ "a.lisp": "1", "folder/b.lisp": "2" });
  const failure = (status: number, words: string) => ({ status, stdout: "", stderr: expect.stringContaining(words) });
  situ("compile", "a.lisp", "-o", "a.out");
  for (const name of ["explain", "expand", "compile"])
    expect(situ(name, "a.out")).toEqual(failure(1, "it is a compiled file; name its source"));
  expect(situ("run", "folder")).toEqual(failure(1, "it is a directory"));
  expect(situ("a.lisp")).toEqual(failure(2, "situ run a.lisp"));
});

test("situ alone takes the options of the REPL", () => {
  expect(scratch().situWithInput("(list ?a)", "--dialect", "emacs-lisp").stdout).toBe("(97)\n");
});

test.each([["run", "--system"], ["check", "--system"], ["build"]])("%s has no systems in Emacs Lisp", (...args) => {
  const outcome = scratch().situ(...args, "tiny", "--dialect", "emacs-lisp");
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining("systems are for Common Lisp") });
});

test("files of two dialects are refused, unless --dialect says what they are", () => {
  const { situ } = scratch({ "a.lisp": "(princ 1)", "b.el": "(princ 2)" });
  expect(situ("run", "a.lisp", "b.el")).toMatchObject({ status: 2, stderr: expect.stringContaining("two dialects") });
  expect(situ("run", "--dialect", "emacs-lisp", "a.lisp", "b.el")).toMatchObject({ status: 0, stdout: "12" });
});
