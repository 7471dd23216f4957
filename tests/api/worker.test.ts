import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { root } from "../support/command.ts";
import { javaScriptCases } from "../support/javascript-cases.ts";

// A thread cannot run TypeScript, so the package is bundled, as an application that uses esbuild would do it.
const folder = mkdtempSync(join(tmpdir(), "situ-worker-"));
const bundled = { bundle: true, format: "esm", outdir: folder } as const;
const contents = ["worker", "api", "emacs-lisp"].map((name) => `export * from "@situ-lisp/${name}";`).join("");
buildSync({ ...bundled, stdin: { contents, resolveDir: root }, outExtension: { ".js": ".mjs" } });
buildSync({ ...bundled, entryPoints: [join(root, "packages/worker/src/situ-thread*.ts")] });
const client = pathToFileURL(join(folder, "stdin.mjs")).href;
const { createLispWorker, emacsLisp, CompileError, LispError, LispHandle, MemoryLimitError, TimeLimitError } =
  await import(client);

const lisp = createLispWorker({ javascript: true });
const never = () => new Promise(() => undefined);
const reasonOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (reason) => reason,
  );

afterAll(async () => {
  await lisp.close();
  rmSync(folder, { recursive: true });
});

function start(options = {}) {
  const worker = createLispWorker(options);
  onTestFinished(() => worker.close());
  return worker;
}

describe("values", () => {
  test("cross as they do without a worker", async () => {
    const [object, action] = [new Date(), () => 1];
    for (const value of [1.5, -(2n ** 70n), "é𝄞\ud800".repeat(5000), true, null, object, action, Symbol.iterator])
      expect(await lisp.call("identity", value)).toBe(value);
    const handle = await lisp.call("list", 1, [2, "a"], object);
    expect([handle instanceof LispHandle, inspect(await lisp.call("list", 1))]).toEqual([true, "LispHandle (1)"]);
    expect(await handle.copy()).toEqual([1, [2, "a"], object]);
    expect(await lisp.call("identity", handle)).toBe(handle);
    expect(await (await lisp.evaluate("(lambda (x) (* x 2))"))(4)).toBe(8);
  });

  test("are copied with their cycles, as they were at the call", async () => {
    const data = { bytes: Uint8Array.of(0, 255), map: new Map([[1, 2]]), list: [] };
    data.list.push(data);
    const [pending, before] = [lisp.copy(data), structuredClone(data)];
    data.list.pop();
    expect(await (await pending).copy()).toEqual(before);
  });

  test("include files and compiled files", async () => {
    await lisp.writeFile("a.sfasl", await lisp.compile("(defun seven () 7)"));
    await lisp.load(await lisp.readFile("a.sfasl"));
    expect([await lisp.call("seven"), await lisp.readFile("missing")]).toEqual([7, undefined]);
  });

  test("stay valid while unused ones are released", async () => {
    const kept = { n: 1 };
    await lisp.define("fresh", () => ({ n: 1 }));
    await lisp.call("set", await lisp.evaluate("(defvar *kept*)"), kept);
    expect(await lisp.evaluate('(loop repeat 600 sum (js:get (fresh) "n"))')).toBe(600);
    expect(await lisp.evaluate("*kept*")).toBe(kept);
  });
});

test("errors keep their classes and fields", async () => {
  const error = await reasonOf(lisp.evaluate("\n(/ 1 0)", { name: "a.lisp" }));
  expect(error).toBeInstanceOf(LispError);
  expect(error).toMatchObject({ name: "LispError", type: "DIVISION-BY-ZERO", position: { file: "a.lisp", line: 2 } });
  expect(String(await lisp.call("type-of", error.condition))).toBe("DIVISION-BY-ZERO");
  expect(await reasonOf(lisp.compile("("))).toBeInstanceOf(CompileError);
  expect(await reasonOf(lisp.evaluate(1))).toBeInstanceOf(TypeError);
  expect(await reasonOf(lisp.evaluate("1", { signl: 1 }))).toBeInstanceOf(TypeError);
  expect(() => createLispWorker({ limits: { megabyte: 1 } })).toThrow(TypeError);
});

test.each(javaScriptCases)("over the bridge, %s", async (text, expected) => {
  expect(await lisp.evaluate(text)).toEqual(expected);
});

describe("Lisp waits for a promise", () => {
  test("inside mapcar and handler-case, where a rejection is a condition", async () => {
    const failure = new Error("no stock");
    await lisp.define("stock", (n) => (n > 0 ? delay(1, n * 2) : Promise.reject(failure)));
    const text = "(mapcar (lambda (n) (handler-case (stock n) (error (c) (princ-to-string c)))) '(1 0 2))";
    expect(await (await lisp.evaluate(text)).copy()).toEqual([2, "no stock", 4]);
    expect((await reasonOf(lisp.call("stock", 0))).cause).toBe(failure);
  });

  test("and 1,000 interleaved calls each get their own answer, and their own bindings", async () => {
    await lisp.define("echo", (n) => (n % 50 === 0 ? delay(1, n) : Promise.resolve(n)));
    await lisp.evaluate("(defvar *n* 0) (defun own (n) (let ((*n* (+ *n* n))) (+ (echo n) *n*)))");
    const numbers = Array.from({ length: 1000 }, (_, index) => index);
    const answers = numbers.map((n) => delay(n % 20).then(() => lisp.call("own", n)));
    expect(await Promise.all(answers)).toEqual(numbers.map((n) => 2 * n));
  });

  test("of a host function that calls back, with errors and exits passing through", async () => {
    await lisp.define("around", async (body, list) => {
      await delay(1);
      return [await list.copy(), ...(await Promise.all([body(), lisp.call("+", 1, 2)]))];
    });
    expect(
      await (await lisp.evaluate("(let ((*print-base* 8)) (around (lambda () *print-base*) '(1)))")).copy(),
    ).toEqual([[1], 8, 3]);
    expect(await lisp.evaluate("(catch 'out (around (lambda () (throw 'out 5)) '(1)))")).toBe(5);
    expect(await lisp.evaluate("(handler-case (around (lambda () (car 1)) '(1)) (type-error () 6))")).toBe(6);
  });

  test("in js:await, and runs callbacks meanwhile", async () => {
    const promise =
      '(js:new "Promise" (lambda (resolve) (funcall (js:get "setTimeout") (lambda () (funcall resolve 1)) 1)))';
    expect(await lisp.evaluate(`(js:await (js:call ${promise} "then" #'1+))`)).toBe(2);
    const waiting = `(js:call (js:to-javascript '(1)) "map" (lambda () (js:await (js:call (js:get "Promise") "resolve"))))`;
    await expect(lisp.evaluate(waiting)).rejects.toThrow(/cannot wait for a promise/);
  });
});

test("the stack is deep, and overflowing it in the midst of calls harms nothing", async () => {
  await lisp.define("zero", () => 0);
  await lisp.evaluate("(defun depth (n) (if (zerop n) (zero) (1+ (depth (1- n)))))");
  expect(await lisp.call("depth", 50_000)).toBe(50_000);
  expect(await lisp.evaluate("(handler-case (depth -1) (storage-condition () (depth 1)))")).toBe(1);
});

describe("a signal", () => {
  test.each(["(loop)", "(hang)", "(sleep 100)", "(member 0 '#1=(1 . #1#))", "(nest (lambda () (loop)))"])(
    "aborts %s, runs its cleanups and keeps the image",
    async (form) => {
      const [controller, notes] = [new AbortController(), []];
      await lisp.define("hang", never);
      await lisp.define("nest", (body) => body().catch(() => undefined));
      await lisp.define("begin", () => void setTimeout(() => controller.abort("stop"), 10));
      await lisp.define("note", async (text) => notes.push(text));
      const text = `(unwind-protect (handler-case (progn (begin) ${form} (note "on")) (t () (note "handled"))) (note "cleanup"))`;
      const [aborted, next] = [lisp.evaluate(text, { signal: controller.signal }), lisp.call("+", 1, 2)];
      expect([await reasonOf(aborted), await next, notes]).toEqual(["stop", 3, ["cleanup"]]);
    },
  );

  test("takes a call out of the queue, and in the end stops cleanups too", async () => {
    const signal = AbortSignal.timeout(200);
    const calls = [
      lisp.evaluate("(prog () again (unwind-protect (loop) (go again)))", { signal }),
      lisp.call({ name: "set", signal }, "not a symbol"),
      lisp.evaluate("1", { signal: AbortSignal.abort("early") }),
    ];
    expect(await Promise.all(calls.map(reasonOf))).toEqual([signal.reason, signal.reason, "early"]);
    expect(await lisp.call("+", 1, 2)).toBe(3);
  });
});

test("Emacs Lisp, the streams and the time limit work, which also ends a wait", async () => {
  const [pieces, lines] = [[], ["typed\n"]];
  const [output, input] = [(text) => pieces.push(text), async () => lines.shift()];
  const worker = start({ dialect: emacsLisp, output, input, limits: { milliseconds: 500 } });
  await worker.define("hang", never);
  await worker.evaluate("(dotimes (i 600) (princ (% i 10))) (princ (read t))");
  expect(pieces.join("")).toBe(`${"0123456789".repeat(60)}typed`);
  expect(await reasonOf(worker.evaluate("(hang)"))).toBeInstanceOf(TimeLimitError);
  expect(await worker.evaluate("(/ 7 2)")).toBe(3);
});

test.each(["(cons 1 2)", "(make-array 8000000)", "(make-array 8000000 :element-type 'double-float)"])(
  "a heap full of %s rejects every call",
  async (form) => {
    const worker = start({ limits: { megabytes: 20 } });
    expect(await worker.evaluate("(dotimes (i 100 1) (make-list 20000))")).toBe(1);
    const calls = [worker.evaluate(`(loop collect ${form})`), worker.evaluate("1")];
    for (const reason of await Promise.all(calls.map(reasonOf))) expect(reason).toBeInstanceOf(MemoryLimitError);
    await expect(worker.evaluate("1")).rejects.toThrow(/20 MB/);
  },
);

test("a worker that is aborted, out of memory or closed leaves no pending promise and no live thread", () => {
  const script = `
    import { createLispWorker } from "${client}";
    const threads = () => process.report.getReport().workers.length;
    const names = async (...calls) => (await Promise.allSettled(calls)).map(({ reason }) => reason.name).join();
    const [aborted, full, closed] = [{}, { limits: { megabytes: 10 } }, {}].map(createLispWorker);
    await closed.define("hang", () => (setTimeout(closed.close), new Promise(() => {})));
    console.log(await names(closed.evaluate("(hang)"), closed.evaluate("1")));
    console.log(await names(full.evaluate("(loop collect 1)"), full.evaluate("1")));
    console.log(await names(aborted.evaluate("(loop)", { signal: AbortSignal.timeout(50) })), await aborted.evaluate("1"));
    while (threads() > 1) await new Promise((resolve) => setTimeout(resolve, 10));`;
  // The idle worker is never closed, and the process ends all the same.
  expect(
    spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8", timeout: 50_000 }),
  ).toMatchObject({
    status: 0,
    stdout: "Error,Error\nMemoryLimitError,MemoryLimitError\nTimeoutError 1\n",
  });
});
