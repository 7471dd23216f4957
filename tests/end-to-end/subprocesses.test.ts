import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { command, scratch } from "../support/command.ts";

const onUnix = test.runIf(process.platform !== "win32");

const cases = [
  [
    `(with-current-directory ("data/") (list (last (pathname-directory
       (getcwd))) (run-program "cat a.txt" :output :lines)))`,
    `(("data") ("1" "(2)"))`,
  ],
  [
    `(multiple-value-list (run-program '("printf" "%s|" "a b" "$(false);") :output :string))`,
    `("a b|$(false);|" NIL 0)`,
  ],
  [
    `(multiple-value-list (run-program "echo out; echo err >/dev/stderr; exit 3" :output :line :error-output '(:string :stripped t) :ignore-error-status t))`,
    `("out" "err" 3)`,
  ],
  [`(run-program "echo a; echo b >&2; echo c >/dev/stdout" :output :lines :error-output :output)`, `("a" "b" "c")`],
  [
    `(list (run-program "cat /dev/stdin" :input '("é") :output :string)
       (with-input (s "(1) 2") (run-program "cat" :input s :output :forms)))`,
    `("é" ((1) 2))`,
  ],
  [`(run-program "cat" :input #p"data/a.txt" :output '(:line :at 1))`, `"(2)"`],
  [`(run-program "echo a" :force-shell nil :output :line)`, `"a"`],
  [`(run-program '("echo" "a  b" "$HOME") :force-shell t :output :line)`, `"a  b $HOME"`],
  [
    `(progn (run-program "echo a" :output "out.txt") (run-program "echo b" :output "out.txt")
       (run-program "echo c" :output "out.txt" :if-output-exists :append)
       (read-file-lines "out.txt"))`,
    `("b" "c")`,
  ],
  [
    `(handler-case (run-program "exit 4") (subprocess-error (c)
       (list (subprocess-error-code c) (subprocess-error-command c))))`,
    `(4 "exit 4")`,
  ],
  [`(handler-case (run-program '("situ-no-such-program")) (error () :error))`, `:ERROR`],
  [`(progn (setf (getenv "SITU_WORD") "x y") (run-program "echo $SITU_WORD" :output :line))`, `"x y"`],
  [`(run-program "pwd" :directory "/" :output :line)`, `"/"`],
  [`(run-program '("printf" "\\\\377") :output (lambda (s) (read-byte s)) :element-type '(unsigned-byte 8))`, `255`],
  [`(run-program '("printf" "\\\\351") :output :string :external-format :latin-1)`, `"é"`],
  [
    `(mapcar #'length (butlast (multiple-value-list (run-program "yes | head -c 200000 >&2; yes | head -c 100000" :output :string :error-output :string))))`,
    `(100000 200000)`,
  ],
  [`(with-output-to-string (*standard-output*) (run-program "echo a" :output t))`, '"a\n"'],
  [
    `(let ((p (launch-program "cat" :input :stream :output :stream)))
       (format (process-info-input p) "hi~%") (finish-output (process-info-input p))
       (list (read-line (process-info-output p)) (listen (process-info-output p))
       (process-alive-p p) (progn (close (process-info-input p))
       (wait-process p)) (process-alive-p p)))`,
    `("hi" NIL T 0 NIL)`,
  ],
  [
    `(let ((p (launch-program '("sleep" "30")))) (terminate-process p :urgent t)
       (multiple-value-list (wait-process p)))`,
    `(137 9)`,
  ],
  [
    `(let ((p (launch-program "echo late" :output :stream))) (wait-process p)
       (read-line (process-info-output p)))`,
    `"late"`,
  ],
  [
    `(let ((p (launch-program '("yes") :output :stream))) (prog1
       (run-program "head -2" :input (process-info-output p) :output :lines)
       (terminate-process p) (wait-process p)))`,
    `("y" "y")`,
  ],
  [`(with-output-to-string (s) (wait-process (launch-program "echo a" :output s)))`, '"a\n"'],
];

onUnix("run-program and launch-program", () => {
  const forms = cases.map(([form]) => `(format t "~S~%" ${form})`).join("\n");
  const { situ } = scratch({
    "data/a.txt": "1\n(2)\n",
    "script.lisp": `(require :uiop) (use-package :uiop) (setf *print-pretty* nil) ${forms}
      (princ "before ") (run-program "echo child" :output t) (princ "after")`,
  });
  const stdout = `${cases.map(([, value]) => `${value}\n`).join("")}before child\nafter`;
  expect(situ("run", "script.lisp")).toEqual({ status: 0, stdout, stderr: "" });
});

onUnix.each([
  ["check", false],
  ["explain", false],
  ["expand", false],
  ["compile", true],
])("whether %s starts a process", (name, starts) => {
  const { situ, path } = scratch({
    "a.lisp": `(eval-when (:compile-toplevel :load-toplevel :execute) (require :uiop))
               (eval-when (:compile-toplevel :load-toplevel :execute) (uiop:run-program "touch started"))`,
  });
  situ(name, "a.lisp");
  expect(existsSync(path("started"))).toBe(starts);
});

onUnix("a signal ends the wait, and the program that was waited for", async () => {
  const form = `(uiop:run-program "trap 'echo ended; exit' TERM; echo started; for i in 1 2 3 4 5 6 7 8 9; do sleep 0.5; done" :output t)`;
  const situ = spawn(process.execPath, [command, "run", "-e", "(require :uiop)", "-e", form]);
  let output = "";
  situ.stdout.on("data", (text) => (output += text));
  await once(situ.stdout, "data");
  situ.kill("SIGTERM");
  expect([(await once(situ, "close"))[0], output]).toEqual([143, "started\nended\n"]);
});
