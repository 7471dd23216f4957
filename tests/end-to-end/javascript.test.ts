// The module JS in the command.
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const run = (form: string, input = "") => scratch().situWithInput(input, "run", "-e", "(require :js)", "-e", form);
const later = (form: string) => `(funcall (js:get "setTimeout") (lambda () ${form}) 1)`;
const forever = '(js:await (js:new "Promise" (lambda () (funcall (js:get "setInterval") (js:get "Date") 100))))';

test("a script imports Node's modules, and packages from beside itself", () => {
  const { situ } = scratch({
    "tool/node_modules/twice/index.js": "exports.twice = async (n) => 2 * n;",
    "tool/main.lisp": `(require :js)
      (princ (js:await (js:call (js:import "twice") "twice" 21)))
      (js:call (js:get "console") "log" "," (js:to-javascript #(1)))
      (let ((reading (js:call (js:import "node:fs/promises") "readFile" "missing")))
        (sleep 0.05)
        (handler-case (js:await reading) (error (c) (princ c))))
      (js:do-iterable (x (js:call (js:get (js:import "node:stream") "Readable") "from" (js:to-javascript #("!"))))
        (princ x))`,
  });
  expect(situ("run", "tool/main.lisp")).toMatchObject({
    status: 0,
    stdout: "42, [ 1 ]\nENOENT: no such file or directory, open 'missing'!",
  });
});

test("a program may have a package JS of its own, and the tools never have the module", () => {
  const { situ } = scratch({
    "a.lisp":
      '(eval-when (:compile-toplevel) (require :js)) (defmacro m () (js:call (js:get "console") "log" (* 111 111))) (m)',
  });
  expect(situ("run", "-e", "(defpackage :js)", "-e", "(require :js)").stderr).toContain("already is a package");
  for (const tool of ["check", "expand"]) expect(situ(tool, "a.lisp").stdout).not.toContain("12321");
});

test.each([
  ["an exit in a callback", `${later("(situ:exit 3)")} ${forever}`, 3, /^$/],
  ["an error in a callback that nothing awaits", `${later("(car 1)")} ${forever}`, 1, /not of type LIST/],
  ["a promise that cannot settle", '(js:await (js:new "Promise" (lambda ())))', 1, /can never settle/],
  ["a signal", `(js:call (js:get "process") "kill" (js:get (js:get "process") "pid") "SIGTERM") ${forever}`, 143, /^$/],
])("%s ends the wait", (_, forms, status, stderr) => {
  const form = `(unwind-protect (progn ${forms}) (js:call (js:get "console") "log" "cleanup"))`;
  expect(run(form)).toEqual({ status, stdout: "cleanup\n", stderr: expect.stringMatching(stderr) });
});

test("a callback can read the input while JavaScript waits for it", () => {
  expect(run(`(princ (js:call "a-b" "replace" "-" (lambda () (read-line))))`, "+\n").stdout).toBe("a+b");
});
