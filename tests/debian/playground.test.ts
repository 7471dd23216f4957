// Drives the built playground in headless Chromium.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { root } from "../support/command.ts";
import { launchChromium } from "./chromium.ts";

const built = mkdtempSync(join(tmpdir(), "situ-playground-"));
const types: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const server = createServer(({ url = "" }, response) => {
  const path = join(built, url);
  if (existsSync(path)) response.writeHead(200, { "content-type": types[extname(path)] }).end(readFileSync(path));
  else response.writeHead(404).end();
});
let browser: Browser;
let origin: string;

beforeAll(async () => {
  const cwd = join(root, "packages", "playground");
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(join(cwd, "node_modules", ".bin", "vite"), ["build", "--outDir", built, "--emptyOutDir"], { cwd, env });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  browser = await launchChromium();
}, 300_000);

afterAll(async () => {
  await browser?.close();
  server.close();
  rmSync(built, { recursive: true });
}, 60_000);

const settled = (page: Page) => page.waitForSelector("body[data-state=idle]");

/** Every test also holds that the page asks nothing of another origin, and has no error of its own. */
async function open(address = `${origin}/index.html`, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 820 }, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  const own = address.startsWith("file:") ? "file:" : `${origin}/`;
  context.on(
    "request",
    (request) =>
      request
        .url()
        .replace(/^blob:(null)?/, (_, opaque) => (opaque ? own : ""))
        .startsWith(own) || faults.push(request.url()),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address);
  await settled(page);
  return page;
}

async function replaceProgram(page: Page, text: string) {
  await page.getByRole("textbox").press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** For each marked line, the letters of the times at which its form runs. */
function marks(page: Page) {
  return page.$$eval(".times-gutter .marks", (lines) =>
    lines.map((line) => [...line.querySelectorAll("[data-runs=yes]")].map((mark) => mark.textContent).join("")),
  );
}

const output = (page: Page, time: string, selector = ".line") =>
  page.locator(`#output-${time} ${selector}`).allTextContents();
const litRow = (page: Page) => page.locator("tr[aria-current=true] th").allTextContents();

test("the marks, the row and the output follow what is typed", async () => {
  const page = await open();
  await replaceProgram(page, '(eval-when (:execute)\n  (write-line "here"))');
  await settled(page);
  expect([await marks(page), await litRow(page)]).toEqual([["S", "S"], ["7"]]);
  expect(await output(page, "loadSource", "mark")).toEqual(["here"]);
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type(" :compile-toplevel :load-toplevel");
  await settled(page);
  expect([await marks(page), await litRow(page)]).toEqual([["CLS", "CLS"], ["1"]]);
  for (const time of ["compile", "loadCompiled", "loadSource"]) expect(await output(page, time)).toEqual(["here"]);
  expect(await page.locator("mark").count()).toBe(0);
});

test("the keyboard chooses a form, leaves the editor, and goes through the passes", async () => {
  const page = await open();
  await replaceProgram(page, "(defmacro twice (x) `(* 2 ,x))\n(print (twice (random 5)))");
  await settled(page);
  expect(await litRow(page)).toEqual(["3"]);
  for (let presses = 0; presses < 8 && (await page.locator("[role=tab]:focus").count()) === 0; presses++)
    await page.keyboard.press("Tab");
  for (const shown of [/^\(print \(\* 2 \(random 5\)\)\)$/, /callGlobal .*RANDOM/, /function/, /^\(print \(twice/]) {
    expect(await page.getByRole("tabpanel").textContent()).toMatch(shown);
    await page.keyboard.press("ArrowRight");
  }
  await page.getByRole("textbox").press("ArrowUp");
  await expect.poll(() => litRow(page)).toEqual(["1"]);
});

test("a finding is underlined, and its fix makes the two loads agree", async () => {
  const page = await open(`${origin}/index.html#example=helper`);
  expect(await page.getByRole("status").textContent()).toBe("The source loads, but it does not compile.");
  expect(await page.locator(".cm-lintRange-error").count()).toBeGreaterThan(0);
  await page.getByRole("button", { name: "Apply fix" }).click();
  await settled(page);
  expect(await page.getByRole("textbox").textContent()).toContain("(eval-when (:compile-toplevel");
  expect(await output(page, "loadCompiled")).toEqual(["HELLO"]);
  expect(await page.locator(".cm-lintRange, #problems li, mark").count()).toBe(0);
});

test("Stop ends an endless loop, which has shown how far it came", async () => {
  const page = await open();
  await replaceProgram(page, '(princ "so far")\n(loop)');
  await page.locator("#output-loadCompiled").getByText("so far").waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  expect(await output(page, "loadCompiled")).toEqual(["so far", "Stopped here."]);
  await replaceProgram(page, "(defun deeper (n) (1+ (deeper n)))\n(deeper 0)");
  await settled(page);
  expect(await output(page, "loadSource")).toEqual([expect.stringContaining("stack is exhausted")]);
});

test("markup in a program and in its output stays text", async () => {
  const page = await open();
  const markup = "<script>document.title='ran'</script><img src=x onerror=document.title='ran'>";
  await replaceProgram(page, `(write-line "${markup}")\n(|${markup}|)`);
  await settled(page);
  expect(await output(page, "loadSource")).toContain(markup);
  expect(await page.locator("main script, main img").count()).toBe(0);
  expect(await page.title()).not.toBe("ran");
});

test("the address carries the program and its dialect", async () => {
  const page = await open();
  await page.getByLabel("Dialect").selectOption("emacs-lisp");
  await replaceProgram(page, '(eval-when-compile (princ "é & #%"))');
  await settled(page);
  const other = await open(page.url());
  expect([await marks(other), await output(other, "compile")]).toEqual([["CS"], ["é & #%"]]);
});

test("undo brings back a program that an example replaced, with its dialect", async () => {
  const page = await open();
  await replaceProgram(page, '(format t "~a" :mine)');
  await page.getByLabel("Example").selectOption("emacs-times");
  await settled(page);
  await page.getByRole("textbox").press("ControlOrMeta+z");
  await settled(page);
  expect(await page.getByLabel("Dialect").inputValue()).toBe("common-lisp");
  expect(await output(page, "loadSource")).toEqual(["MINE"]);
});

test("it works from a file, and fits a narrow dark screen", async () => {
  const address = pathToFileURL(join(built, "index.html")).href;
  const page = await open(address, { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  await page.getByLabel("Example").selectOption("situations");
  await settled(page);
  expect(await output(page, "compile")).toEqual(["The compiler met me."]);
  expect(
    await page.$$eval("html, .card", (all) => all.filter((each) => each.scrollWidth > each.clientWidth).length),
  ).toBe(0);
  expect(await page.$eval("body", (body) => getComputedStyle(body).backgroundColor)).toBe("rgb(21, 22, 26)");
});
