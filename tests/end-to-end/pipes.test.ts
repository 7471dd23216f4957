// A pipe or a device in the place of a file.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { command, scratch } from "../support/command.ts";

const shell = (folder: string, line: string) =>
  spawnSync("sh", ["-c", `situ() { "${process.execPath}" "${command}" "$@"; }; ${line}`], {
    cwd: folder,
    encoding: "utf8",
  });

test("source comes through a pipe, however often it is needed", () => {
  const { folder } = scratch({ "a.lisp": "(defun one () 1) (defmacro m () (one)) (princ (m))" });
  expect(shell(folder, "cat a.lisp | situ run /dev/stdin")).toMatchObject({ status: 0, stdout: "1" });
  expect(shell(folder, "cat a.lisp | situ check /dev/stdin")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needed-while-compiling"),
  });
});

test("a pipe is written to, and never replaced", () => {
  const { folder, path } = scratch({ "a.lisp": "(princ 1)", "b.lisp": "(defun one () 1) (defmacro m () (one)) (m)" });
  const line = "mkfifo pipe; cat pipe > a.sfasl & situ compile a.lisp -o pipe; wait; situ run a.sfasl";
  expect(shell(folder, line).stdout).toBe("1");
  expect(shell(folder, "cat b.lisp > pipe & situ check --fix pipe").stderr).toContain("not a regular file");
  expect(statSync(path("pipe")).isFIFO()).toBe(true);
});
