// Input that is very large, or has no end, and commands that are cut short.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { command, scratch } from "../support/command.ts";

const many = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index)).join(" ");

describe.each(["javascript", "interpreter"])("on the %s tier", (tier) => {
  test("recursion 50,000 deep works", () => {
    const { situ } = scratch({
      "a.lisp": `
        (defun direct (n) (if (= n 0) 0 (1+ (direct (1- n)))))
        (defun applied (n) (if (= n 0) 0 (1+ (apply 'applied (list (1- n))))))
        (defun mapped (n) (if (= n 0) 0 (1+ (car (mapcar 'mapped (list (1- n)))))))
        (defun handled (n) (if (= n 0) 0 (handler-case (1+ (handled (1- n))) (warning () 0))))
        (defmethod generic ((n integer)) (if (= n 0) 0 (1+ (generic (1- n)))))
        (defmethod generic :around (n) (call-next-method))
        (dolist (name '(direct applied mapped handled generic)) (print (funcall name 50000)))`,
    });
    expect(situ("run", "--tier", tier, "a.lisp")).toEqual({ status: 0, stdout: "\n50000 ".repeat(5), stderr: "" });
  });

  test("endless recursion is a storage condition", () => {
    const { situ } = scratch({
      "a.lisp": "(defun f () (1+ (f)))\n(handler-case (f) (storage-condition () (princ 1)))\n(f)",
    });
    const { status, stdout, stderr } = situ("run", "--tier", tier, "a.lisp");
    expect([status, stdout]).toEqual([1, "1"]);
    expect(stderr).toMatch(/^a\.lisp:\d+:\d+: error: The control stack is exhausted/);
  });

  test("a cond of 5,000 clauses compiles and runs", () => {
    const { situ } = scratch({
      "a.lisp": `(defun f (x) (cond ${many(5000, (index) => `((= x ${index}) ${2 * index})`)}))`,
    });
    expect(situ("compile", "a.lisp").status).toBe(0);
    expect(
      situ("run", "--tier", tier, "a.sfasl", "-e", "(princ (loop for x from 4900 to 4999 maximize (f x)))").stdout,
    ).toBe("9998");
  });
});

test("a literal of 500,000 elements compiles and runs", () => {
  const { situ } = scratch({ "a.lisp": `(princ (reduce '+ '(${many(500_000, String)})))` });
  expect(situ("compile", "a.lisp").status).toBe(0);
  expect([situ("run", "a.lisp").stdout, situ("run", "a.sfasl").stdout]).toEqual(["124999750000", "124999750000"]);
});

function expectRefusal(action: string, source: string, limit: number) {
  const { status, stderr } = scratch({ "a.lisp": source }).situ(action, "a.lisp");
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^a\\.lisp:\\d+:\\d+: error: .*\\b${limit}\\b`));
}

test.each([
  ["a million open parentheses", "(".repeat(1_000_000), 10000],
  ["a macro that never stops", "(defmacro m () '(m)) (defun f () (m))", 20000],
  ["a macro that branches", "(defmacro m () '(list (m) (m))) (m)", 20000],
  ["a macro that branches at top level", "(defmacro m () '(progn (m) (m))) (m)", 1000],
  ["a macro that nests its argument", "(defmacro m (x) `(m (,x ,x))) (defun f () (m y))", 20000],
  ["a macro that adds an argument", "(defmacro m (&rest x) `(list (m 1 ,@x) (m 2 ,@x))) (m)", 20000000],
  ["a macro that doubles its arguments", "(defmacro m (&rest x) `(m ,@x ,@x)) (m 1)", 1000000],
  ["circular code", "#1=(list #1# #1#)", 20000],
  ["circular code at top level", "#1=(progn #1# #1#)", 1000],
  ["a circular template", "`#1=(a #1#)", 10000],
  ["a circular lambda list", "(destructuring-bind #1=(a #1#) nil)", 10000],
  ["a circular loop pattern", "(loop for #1=(a . #1#) in nil)", 10000],
  ["a circular feature expression", "#+#1=(or #1#) 1", 10000],
  ["an absurd literal vector", "#200000000(1)", 67108864],
])("%s is refused, with its position and the limit", (_, source, limit) => expectRefusal("compile", source, limit));

test.each([
  ["(make-array 100000000000)", 268435456],
  ["(make-array '(100000 100000))", 268435456],
  ["(make-string 200000000)", 67108864],
  ['(format nil "~400000000A" 1)', 67108864],
])("%s is refused, with its position and the limit", (source, limit) => expectRefusal("run", source, limit));

test("a million open parentheses of Emacs Lisp are refused, with their position and the limit", () => {
  const { stderr } = scratch({ "a.el": "(".repeat(1_000_000) }).situ("run", "a.el");
  expect(stderr).toMatch(/^a\.el:1:10001: error: .*\b10000\b/);
});

describe("a compilation", () => {
  const start = (folder: string, ...args: string[]) => spawn(process.execPath, [command, ...args], { cwd: folder });

  test("that is killed leaves the earlier compiled file, and nothing else", async () => {
    const { situ, folder, path, write } = scratch({ "a.lisp": "(princ 1)" });
    situ("compile", "a.lisp");
    const earlier = readFileSync(path("a.sfasl"));
    write("a.lisp", '(princ 2) (eval-when (:compile-toplevel) (write-line "halfway") (sleep 60))');
    const child = start(folder, "compile", "a.lisp");
    await once(child.stdout, "data");
    child.kill("SIGKILL");
    await once(child, "exit");
    expect(readFileSync(path("a.sfasl"))).toEqual(earlier);
    expect(readdirSync(folder).filter((name) => name !== ".cache")).toEqual(["a.lisp", "a.sfasl"]);
  });

  test("beside another never shows a broken file", async () => {
    const { folder } = scratch({ "a.lisp": `(setf (get 'a 'b) '(${many(3000, String)}))` });
    const form = '(dotimes (i 20) (load (compile-file "a.lisp")))';
    const endings = await Promise.all([1, 2].map(() => once(start(folder, "run", "-e", form), "exit")));
    expect(endings.map(([status]) => status)).toEqual([0, 0]);
    expect(readdirSync(folder)).toEqual(["a.lisp", "a.sfasl"]);
  });

  test.each([
    ["run", "-e", "(loop (ignore-errors (print 1)))"],
    ["run", "-e", "(unwind-protect (loop (print 1)) (print 2) (terpri))"],
    ["disassemble", "a.lisp"],
  ])("or any command whose output is closed ends quietly: %j %j", async (...args) => {
    const child = start(scratch({ "a.lisp": many(5000, (index) => `(print ${index})`) }).folder, ...args);
    const errors = [];
    child.stderr.on("data", (data) => errors.push(String(data)));
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect([(await once(child, "close"))[0], errors]).toEqual([141, []]);
  });
});
