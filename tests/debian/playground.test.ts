// Drives the built playground in headless Chromium, and once in Firefox.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stageNames } from "@situ-lisp/api/internal";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import puppeteer from "puppeteer-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { findProgram, launchChromium } from "./chromium.ts";
import { servePlayground } from "./playground-server.ts";

let served: Awaited<ReturnType<typeof servePlayground>>;
let browser: Browser;
let origin: string;

beforeAll(async () => {
  served = await servePlayground();
  origin = served.origin;
  browser = await launchChromium();
}, 300_000);

afterAll(async () => {
  await browser?.close();
  served?.close();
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

test("the keyboard chooses a form, leaves the editor, and goes through every stage", async () => {
  const page = await open();
  await replaceProgram(page, "(defmacro twice (x) `(* 2 ,x))\n(print (twice (random 5)))");
  await settled(page);
  expect(await litRow(page)).toEqual(["3"]);
  for (let presses = 0; presses < 12 && (await page.locator("#later-stage:focus").count()) === 0; presses++)
    await page.keyboard.press("Tab");
  const listings: Record<string, string | null> = {};
  for (const _ of stageNames) {
    listings[await page.locator("#stage").inputValue()] = await page.locator("#pass").textContent();
    await page.keyboard.press("Enter");
  }
  expect(Object.keys(listings).sort()).toEqual(stageNames.toSorted());
  expect(listings).toMatchObject({
    read: "(print (twice (random 5)))",
    expand: "(print (* 2 (random 5)))",
    "generate-code": expect.stringMatching(/callGlobal .*RANDOM/),
    "infer-types": expect.stringContaining("routine"),
    javascript: expect.stringContaining("function"),
  });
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

test("Stop ends a run without a limit, which has shown how far it came", async () => {
  const page = await open();
  await replaceProgram(page, '(princ "so far")\n(loop)');
  await page.getByRole("button", { name: "Run without a limit" }).click();
  await page.locator("#output-loadCompiled").getByText("Running…").waitFor();
  await page.waitForTimeout(2500);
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
  const address = pathToFileURL(join(served.folder, "index.html")).href;
  const page = await open(address, { viewport: { width: 320, height: 700 }, colorScheme: "dark" });
  await page.getByLabel("Example").selectOption("situations");
  await settled(page);
  expect(await output(page, "compile")).toEqual(["The compiler met me."]);
  expect(
    await page.$$eval("html, .card", (all) => all.filter((each) => each.scrollWidth > each.clientWidth).length),
  ).toBe(0);
  expect(await page.$eval("body", (body) => getComputedStyle(body).backgroundColor)).toBe("rgb(21, 22, 26)");
});

const programOf = async (page: Page) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get("program");
const verdict = (page: Page) => page.getByRole("status").textContent();

async function run(text: string, options?: BrowserContextOptions) {
  return open(`${origin}/index.html#${new URLSearchParams({ program: text })}`, options);
}

test.each([`(loop (princ "`, "(let (all) (loop (push (list 1 2) all"])(
  "a pause after %s stops by itself",
  async (text) => {
    const page = await run("");
    await page.getByRole("textbox").pressSequentially(text);
    await settled(page);
    expect(await verdict(page)).toBe("Stopped after 2 seconds.");
    await replaceProgram(page, "(princ 1)");
    await settled(page);
    expect(await output(page, "loadSource")).toEqual(["1"]);
  },
);

test("a program whose run the page did not survive is not started again", async () => {
  const page = await run("(princ 1)");
  await page.addInitScript(() => sessionStorage.setItem("running", location.hash));
  await page.reload();
  await settled(page);
  expect([await verdict(page), await output(page, "loadSource")]).toEqual([
    expect.stringContaining("crashed"),
    ["Not run."],
  ]);
});

test("Back brings back a program that an example replaced, and a reload what was typed last", async () => {
  const page = await run("");
  await replaceProgram(page, "(princ :mine)");
  await page.getByLabel("Example").selectOption("situations");
  await settled(page);
  await page.goBack();
  await expect.poll(() => output(page, "loadSource"), { timeout: 20_000 }).toEqual(["MINE"]);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await replaceProgram(page, "(princ :last)");
  await page.reload();
  expect(await page.getByRole("textbox").textContent()).toBe("(princ :last)");
});

test.each([
  ["common-lisp", "(char= #\\( #\\a)"],
  ["common-lisp", '(list #\\" #\\) "(" 1) ; ('],
  ["emacs-lisp", '(list ?\\( ?\\" ?[ "\\"")'],
])("typing in %s gives just %s", async (dialect, text) => {
  const page = await open(`${origin}/index.html#dialect=${dialect}&program=`);
  await page.getByRole("textbox").pressSequentially(text);
  await settled(page);
  expect(await programOf(page)).toBe(text);
});

test("the verdict is of all the output, and timings do not count", async () => {
  const page = await run("(dotimes (i 5000) (print i))\n(eval-when (:execute) (print 1))");
  expect(await verdict(page)).toBe("The compiled file and the source behave differently.");
  await replaceProgram(page, "(time (+ 1 2))");
  await settled(page);
  expect(await verdict(page)).toBe("The compiled file and the source print the same.");
  expect(await page.locator("#problems li, .error-line").count()).toBe(0);
});

test("nothing is marked for the compiled file when there is none, and no hint asks for another file", async () => {
  const page = await open(`${origin}/index.html#example=helper`);
  expect((await marks(page)).join("")).not.toContain("L");
  await replaceProgram(page, "(defun f () (g))\n(car 1)");
  await settled(page);
  const hints = await page.locator(".hint").allTextContents();
  expect([hints.length > 0, hints.filter((hint) => /\bfiles?\b/.test(hint))]).toEqual([true, []]);
});

test("a second form on a line has marks, and an eval-when inside a let is described itself", async () => {
  const page = await run(
    "(princ 1) (eval-when (:compile-toplevel) (princ 2))\n(let ()\n  (eval-when (:compile-toplevel) (princ 3)))",
  );
  expect(await page.locator(".cm-line .marks [data-runs=yes]").allTextContents()).toEqual(["C"]);
  await page.locator(".cm-line .marks").click();
  expect(await litRow(page)).toEqual(["5"]);
  await page.locator(".times-gutter .marks").last().click();
  expect(await page.locator("#summary").textContent()).toMatch(/^\(eval-when.*not at top level.*never runs/);
  expect(await litRow(page)).toEqual([]);
});

test("an old finding goes when a new program starts", async () => {
  const page = await open(`${origin}/index.html#example=helper`);
  await replaceProgram(page, "(loop)");
  await page.waitForSelector("body[data-state=running]");
  expect(await page.locator("#problems li, .cm-lintRange").count()).toBe(0);
});

test("on a phone, the panes follow a long program closely, and a tap brings the inspector into view", async () => {
  const page = await run("(princ 1)\n".repeat(300), {
    viewport: { width: 320, height: 640 },
    hasTouch: true,
    isMobile: true,
  });
  expect((await page.locator("#results").boundingBox())?.y).toBeLessThan(1000);
  await page.locator(".times-gutter .marks").nth(1).tap();
  const { x = 0, y = 0, width = 0 } = (await page.locator("#inspector").boundingBox()) ?? {};
  const tapped = (await page.locator(".times-gutter .marks").nth(1).boundingBox())?.y ?? -1;
  expect([x + width <= 320, y < 500, tapped >= 0 && tapped < y]).toEqual([true, true, true]);
  expect(await page.$eval("#inspector", (card) => card.scrollWidth <= card.clientWidth)).toBe(true);
  await page.getByRole("button", { name: "Close" }).tap();
  expect((await page.locator("#inspector").boundingBox())?.y).toBeGreaterThan(y);
});

// Playwright drives only its own build of Firefox. Puppeteer speaks WebDriver BiDi to any.
test("it works in Firefox, with both tiers, tail calls and a full stack", async () => {
  const firefox = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("firefox-esr", "firefox"),
    timeout: 120_000,
  });
  onTestFinished(() => firefox.close());
  const page = await firefox.newPage();
  const program = `(defun down (n) (if (zerop n) :done (again (1- n))))
    (defun again (n) (down n))
    (defun deeper (n) (1+ (deeper n)))
    (print (down 20000))
    (print (handler-case (deeper 0) (storage-condition () :full)))
    (eval-when (:execute) (print :source))`;
  await page.goto(`${origin}/index.html#${new URLSearchParams({ program })}`);
  await page.waitForSelector("body[data-state=idle]", { timeout: 120_000 });
  const lines = await page.$$eval("#output-loadSource .line", (all) => all.map((line) => line.textContent?.trim()));
  expect(lines).toEqual(["", ":DONE", ":FULL", ":SOURCE"]);
  expect(await page.$eval("#verdict", ({ textContent }) => textContent)).toContain("behave differently");
});
