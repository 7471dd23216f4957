// Runs the example applications and every bundler from the packed package. It needs npm's registry too.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { root } from "../support/command.ts";
import { launchChromium } from "./chromium.ts";

// The examples are folders of one project, so that one installation serves them all.
const project = mkdtempSync(join(tmpdir(), "situ-applications-"));
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(config_user_agent|lifecycle|package|command|execpath)|NODE_ENV)/i.test(name),
);
const env = { ...Object.fromEntries(inherited), XDG_CACHE_HOME: join(project, ".cache"), PORT: "0", NO_COLOR: "1" };
const bin = (name: string) => join(project, "node_modules", ".bin", name);

function run(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Starts a program. The result gives its next line of output that matches. */
function start(cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, args, { cwd, env, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(async () => void (child.kill() && (await once(child, "exit"))));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (pattern: RegExp) => {
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (pattern.test(line.value)) return line.value.match(pattern)[0];
    throw new Error(`The program has ended without printing ${pattern}.`);
  };
}

const address = /http:\/\/127\.0\.0\.1:\d+\//;

beforeAll(() => {
  for (const name of ["service", "script", "page"])
    cpSync(join(root, "examples", name), join(project, name), { recursive: true });
  cpSync(join(import.meta.dirname, "bundlers"), join(project, "bundlers"), { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run(root, "npm", "pack", "--pack-destination", project);
  const packed = readdirSync(project).filter((name) => name.endsWith(".tgz"));
  const others = ["semver@7", "vite@8", "esbuild@0.28", "rollup@4", "webpack@5"];
  run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", `./${packed}`, ...others);
}, 900_000);

afterAll(() => rmSync(project, { recursive: true }), 120_000);

test("the service uses cl-ppcre from a bundle, on long texts too, and awaits its store", async () => {
  const cwd = join(project, "service");
  run(cwd, "npm", "run", "build");
  const origin = await start(cwd, "server.mjs")(address);
  const ask = async (order: string) => (await fetch(`${origin}?${new URLSearchParams({ order })}`)).json();
  expect(await Promise.all(["2 x tea,10 x milk", `1 x${" ".repeat(9000)}tea`, "1 x gold", "tea"].map(ask))).toEqual([
    { cents: 1780 },
    { cents: 350 },
    { error: "We have no gold." },
    { error: '"tea" is not an order line.' },
  ]);
});

test("the script uses an npm package", () => {
  const args = ["run", "newest.lisp", "package.json", "7.6.0", "7.7.2", "8.0.0"];
  expect(run(join(project, "script"), bin("situ"), ...args)).toBe("semver: 7.7.2\n");
});

test.each(["preview", "dev"])(
  "the page plays in Chromium under vite %s, and says when it is not isolated",
  async (mode) => {
    const cwd = join(project, "page");
    if (mode === "preview") run(cwd, "npm", "run", "build");
    const origin = await start(cwd, bin("vite"), mode, "--host", "127.0.0.1", "--port", "0")(address);
    const browser = await launchChromium();
    onTestFinished(() => browser.close(), 60_000);
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    const shows = (text: string | RegExp) =>
      expect.poll(() => page.textContent("#question"), { timeout: 120_000 }).toMatch(text);
    await page.goto(origin);
    await shows("Is it fifty?");
    for (const [button, text] of [
      ["Higher", "seventy-five"],
      ["Start again", "fifty"],
      ["Lower", "twenty-five"],
      ["Higher", "thirty-seven"],
      ["Right", "Got it in three guesses."],
    ]) {
      await page.getByRole("button", { name: button }).click();
      await shows(text);
    }
    expect(await page.locator("li").allTextContents()).toEqual(["50", "25"]);

    await page.route(origin, async (route) =>
      route.fulfill({ contentType: "text/html", body: await (await fetch(origin)).text() }),
    );
    await page.reload();
    await shows(/cross-origin isolated.*Cross-Origin-Opener-Policy/);
  },
);

describe.each(["vite", "esbuild", "rollup", "webpack"])("%s", (bundler) => {
  test("imports a file and a system, rebuilds after an edit, and places an error", async () => {
    const cwd = join(project, `with-${bundler}`);
    cpSync(join(project, "bundlers"), cwd, { recursive: true });
    const next = start(cwd, "watch.mjs", bundler);
    const edit = async (name: string, text: string, outcome: RegExp) => {
      // A watcher may start only a little after the build has ended.
      const timer = setInterval(() => writeFileSync(join(cwd, name), text), 5000);
      await next(outcome).finally(() => clearInterval(timer));
    };
    expect(await next(/^(result|error) .*/)).toBe("result 1 a+b");
    await edit("part.lisp", '(defun part () (ppcre:regex-replace "-" "a-b" "*"))', /^result 1 a\*b/);
    await edit("one.lisp", "(defun one ()\n  (let 1))", /^error .*one.lisp:2/);
    await edit("one.lisp", "(defun one () 2)", /^result 2 /);
    await edit("part.lisp", "\n\n(defun part () (car 1 2))", /^error .*part.lisp:3/);
    await edit("part.lisp", "(defun part () 3)", /^result 2 3/);
  });
});
