// The command as a process among others: signals, closed pipes, failing descriptors, scripts and their arguments.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { command, scratch } from "../support/command.ts";

const shell = (folder: string, line: string) =>
  spawnSync("bash", ["-o", "pipefail", "-c", `situ() { "${process.execPath}" "${command}" "$@"; }; ${line}`], {
    cwd: folder,
    encoding: "utf8",
  });

/** Sends each signal once the program has written one more character to its error output. */
async function interrupt(folder: string, form: string, ...signals: NodeJS.Signals[]) {
  const child = spawn(process.execPath, [command, "run", "-e", form], { cwd: folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  let stdout = "";
  child.stdout.on("data", (piece) => {
    stdout += piece;
  });
  const closed = once(child, "close");
  for (const signal of signals) {
    await once(child.stderr, "data");
    child.kill(signal);
  }
  const [status, signal] = await closed;
  return { status, signal, stdout };
}

const ready = "(princ 1 *error-output*)";

describe("a signal", () => {
  test.each([
    ["SIGINT", "(loop)", 130],
    ["SIGTERM", "(read-line)", 143],
    ["SIGHUP", "(member 0 '#1=(1 . #1#))", 129],
  ] as const)("%s unwinds %s, and leaves no half of a file", async (signal, waiting, status) => {
    const { folder, path } = scratch({ "old.txt": "old" });
    const form = `(with-open-file (new "new.txt" :direction :output)
      (with-open-file (old "old.txt" :direction :output :if-exists :supersede)
        (princ "half" new) (princ "half" old)
        (unwind-protect (handler-case (progn ${ready} (princ "held ") ${waiting}) (t () (princ "handled")))
          (princ "cleanup"))))`;
    expect(await interrupt(folder, form, signal)).toMatchObject({ status, stdout: "held cleanup" });
    expect(readdirSync(folder)).toEqual(["old.txt"]);
    expect(readFileSync(path("old.txt"), "utf8")).toBe("old");
  });

  test("a second one ends a cleanup that goes on", async () => {
    const form = `(unwind-protect (progn ${ready} (sleep 100)) (sleep 0.05) ${ready} (loop))`;
    expect(await interrupt(scratch().folder, form, "SIGINT", "SIGINT")).toMatchObject({ signal: "SIGINT" });
  });
});

test("a closed pipe ends the command quietly with 141, after its cleanups", () => {
  const { folder, path } = scratch({
    "a.lisp": '(unwind-protect (loop (ignore-errors (print 1))) (print 2) (close (open "done" :direction :output)))',
  });
  expect(shell(folder, "situ run a.lisp | head -c 1")).toMatchObject({ status: 141, stderr: "" });
  expect(existsSync(path("done"))).toBe(true);
  expect(shell(folder, "situ run -e '(progn (sleep 0.1) (car 1))' 2>&1 | true").status).toBe(141);
});

test("a standard stream that fails is a stream error", () => {
  const { folder } = scratch();
  const form = "(handler-case (read-line) (stream-error (c) (princ c)))";
  expect(shell(folder, `situ run -e '${form}' < .`).stdout).toBe("Cannot read the standard input: it is a directory.");
});

test.skipIf(!existsSync("/dev/full"))("so is a full disk, also when only the last flush meets it", () => {
  const { folder } = scratch();
  const form = `(handler-case (with-open-file (s "/dev/full" :direction :output :if-exists :append) (print 1 s))
    (stream-error () (write-line "handled" *error-output*) (princ 1)))`;
  expect(shell(folder, `situ run -e '${form}' > /dev/full`)).toMatchObject({
    status: 1,
    stderr: "handled\nsitu: error: Cannot write to the standard output: no space left on device.\n",
  });
});

test("a UTF-8 sequence that the end of the input cuts short is a replacement character", () => {
  const { stdout } = shell(scratch().folder, "printf 'caf\\xe9' | situ run -e '(princ (read-line))'");
  expect(stdout).toBe("caf\ufffd");
});

test("all that follows a script is its arguments", () => {
  const { situ } = scratch({
    "script.lisp": "#!/usr/bin/env -S situ run\n(prin1 (situ:arguments))",
    "data.txt": "(print :loaded)",
  });
  expect(situ("run", "script.lisp", "data.txt", "--help", "--", "x").stdout).toBe('("data.txt" "--help" "--" "x")');
  expect(situ("run", "--tier", "interpreter", "script.lisp", "--", "-e").stdout).toBe('("-e")');
});

test("a file that is replaced keeps its permissions, and a link to it stays a link", () => {
  const { situ, path } = scratch({ a: "", b: "", c: "", "d.lisp": "1", "d.sfasl": "" });
  for (const name of ["a", "b", "c", "d.sfasl"]) chmodSync(path(name), 0o640);
  symlinkSync("c", path("link"));
  const form = `(loop for (name way) on '("a" :supersede "b" :rename "link" :supersede) by #'cddr
    do (with-open-file (s name :direction :output :if-exists way) (princ "new" s)) finally (compile-file "d.lisp"))`;
  expect(situ("run", "-e", form).status).toBe(0);
  for (const name of ["a", "b", "c", "d.sfasl"]) expect(statSync(path(name)).mode & 0o777).toBe(0o640);
  expect([lstatSync(path("link")).isSymbolicLink(), readFileSync(path("c"), "utf8")]).toEqual([true, "new"]);
});

test("the host gives the system's features, the processor's time and the rarer encodings", () => {
  const { folder, path } = scratch();
  const form = `(let ((start (get-internal-run-time)))
    (read-line)
    (prin1 (list (find :unix *features*) (< (- (get-internal-run-time) start) 150000)))
    (loop for (format text) on (list :windows-1252 "€é" :koi8-r "Жук" :shift_jis "日本" :utf-32le "𝄞") by (function cddr)
      for name = (string-downcase format)
      do (with-open-file (s name :direction :output :external-format format) (write-string text s))
         (with-open-file (s name :external-format format) (princ (read-line s)))))`;
  expect(shell(folder, `(sleep 0.6; echo) | situ run -e '${form}'`).stdout).toBe("(:UNIX T)€éЖук日本𝄞");
  expect(["windows-1252", "koi8-r", "shift_jis", "utf-32le"].map((name) => readFileSync(path(name), "hex"))).toEqual([
    "80e9",
    "f6d5cb",
    "93fa967b",
    "1ed10100",
  ]);
});

test("filling the heap with large arrays ends the command with a message, after its cleanups", () => {
  const form = '(unwind-protect (loop collect (make-array 8000000) do (sleep 0.05)) (princ "cleanup"))';
  const { folder } = scratch();
  expect(shell(folder, `NODE_OPTIONS=--max-old-space-size=1100 situ run -e '${form}'`)).toMatchObject({
    status: 1,
    stdout: "cleanup",
    stderr: "situ: error: the heap is exhausted.\n",
  });
});
