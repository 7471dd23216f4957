import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

function piped(input: string, args: string[] = [], files: Record<string, string> = {}) {
  return scratch(files).situWithInput(input, ...args);
}

test.each([
  ["every value", "(floor 7 2) (values)\n'a", "3\n1\nA\n"],
  ["a form over several lines", '(list #\\( ")\n" ; )\n #| ) |# 2)\n', '(#\\( ")\n"\n 2)\n'],
  [
    "* and its kin",
    "1\n2\n(values 3 4)\n(list * ** *** / + ++ (car -))",
    "1\n2\n3\n4\n(3 2 1 (3 4) (VALUES 3 4) 2 LIST)\n",
  ],
  ["values on a fresh line", '(princ "a")\n(format t "~&b~%")', 'a\n"a"\nb\nNIL\n'],
  ["CRLF line ends as newlines", '(length "a\r\nb")\r\n(format nil "a~\r\n  b")\r\n', '3\n"ab"\n'],
  ["#. once", "(list #.(princ 1)\n2)", "1\n(1 2)\n"],
  ["the program's own input", "(read-line)\nnot (lisp\n5", '"not (lisp"\nNIL\n5\n'],
  ["what is circular, with labels", "'#1=(a . #1#)\n'(#1=(b) #1#)", "#1=(A . #1#)\n((B) (B))\n"],
  ["control characters as text", "(string (code-char 27))", '"\\x1b"\n'],
  [
    "a reader macro's own brackets",
    "(set-syntax-from-char #\\] #\\))\n(set-macro-character #\\[ (lambda (s c) c (cons 'list (read-delimited-list #\\] s t))))\n[1\n2]",
    "T\nT\n(1 2)\n",
  ],
  [
    "with a package that was deleted",
    '(progn (setq *package* (make-package "P")) (delete-package "P") 1)\n(list 2)',
    "1\n(2)\n",
  ],
])("it reads and prints %s", (_, input, stdout) => {
  expect(piped(input)).toEqual({ status: 0, stdout, stderr: "" });
});

test("an error is printed with its line, and the input goes on", () => {
  const { status, stdout, stderr } = piped('1\n\n(error "first") 2\n#<\n3\n(list', ["repl"]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: "1\n2\n3\n" });
  expect(stderr.match(/^stdin:\d+:\d+: error/gm)).toEqual(["stdin:3:1: error", "stdin:4:1: error", "stdin:6:1: error"]);
  expect(stderr).toContain('   3 | (error "first") 2');
});

test("files are loaded first, and the program can exit", () => {
  const result = piped("(twice 2)\n(situ:exit 3)\n1", ["repl", "a.lisp"], { "a.lisp": "(defun twice (x) (* 2 x))" });
  expect(result).toEqual({ status: 3, stdout: "4\n", stderr: "" });
});

test("describe, documentation, trace and time work", () => {
  const { stdout } = piped(
    `(defun f (x) "Says x." x)\n(describe 'f)\n(documentation 'f 'function)\n(trace f)\n(time (f 1))`,
  );
  expect(stdout).toMatch(/Says x\.[\s\S]*"Says x\."[\s\S]*\(F 1\)[\s\S]*seconds/);
});

test("Emacs Lisp has the history variables, and goes on after an error", () => {
  const { stdout, stderr } = piped("(list ?\\(\n 2)\n(car 1)\n'a\n(list * ** +)", ["repl", "--dialect", "emacs-lisp"]);
  expect(stdout).toBe("(40 2)\na\n(a (40 2) 'a)\n");
  expect(stderr).toMatch(/^stdin:3:1: error: Wrong type argument: listp, 1/);
});

test("Emacs Lisp has describe, trace and time", () => {
  const file = { "f.el": '(defun down (n) "Counts down." (if (eq n 0) :done (down 0)))' };
  const { stdout } = piped(
    "(describe 'down)\n(trace down)\n(down 1)\n(untrace)\n(time (down 1))",
    ["repl", "f.el"],
    file,
  );
  expect(stdout.replace(/[\d.]+ seconds/, "N seconds").split("\n")).toEqual([
    ...["down is a function of (n).", "  Counts down.", "nil"],
    ...["(down)", "1 -> (down 1)", "| 2 -> (down 0)", "| 2 <- down: :done", "1 <- down: :done", ":done", "(down)"],
    ...["Elapsed time: N seconds", ":done", ""],
  ]);
});

test("it can require the modules that come with Situ", () => {
  const files = { "tiny.asd": '(defsystem "tiny" :components ((:file "tiny")))', "tiny.lisp": "(defun tiny () 42)" };
  const { stdout, stderr } = piped('(require :asdf)\n(asdf:load-system "tiny")\n(tiny)', ["repl", "-L", "."], files);
  expect([stdout.split("\n").at(-2), stderr]).toEqual(["42", ""]);
});
