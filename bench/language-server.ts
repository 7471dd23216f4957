// Measures `situ check` and `situ lsp` on a copy of Debian's cl-ppcre, on Linux:
//   npx tsx bench/language-server.ts [EDITS]
// The copy has no test system, whose dependency would be compiled in the background.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Editor, startEditor } from "../tests/support/editor.ts";

/** In milliseconds. */
interface Cost {
  readonly elapsed: number;
  readonly processor: number;
}

const edits = Number(process.argv[2] ?? 1000);
const command = join(import.meta.dirname, "..", "dist", "situ.cjs");
const folder = mkdtempSync(join(tmpdir(), "situ-bench-"));
const project = join(folder, "cl-ppcre");
const repeats = 5;
const millisecondsPerTick = 10;
const pagesPerMegabyte = 256;

/** The sum of some fields of proc(5)'s stat file, over a process and all below it. */
function total(pid: number | string | undefined, fields: readonly number[]): number {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8")
    .replace(/^.*\) /s, "")
    .split(" ");
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
  const parts = [
    ...fields.map((field: number) => Number(stat[field - 3])),
    ...children.map((child: string) => total(child, fields)),
  ];
  return parts.reduce((sum: number, part: number) => sum + part, 0);
}

/** The processor's time is that of the commands that this one has started. */
async function costOf(work: () => unknown, count: number = 1): Promise<Cost> {
  const used = (): number =>
    total(process.pid, [14, 15, 16, 17]) * millisecondsPerTick -
    (process.cpuUsage().user + process.cpuUsage().system) / 1000;
  const [start, before] = [performance.now(), used()];
  await work();
  return { elapsed: (performance.now() - start) / count, processor: (used() - before) / count };
}

function median(numbers: readonly number[]): number {
  return numbers.toSorted((a: number, b: number) => a - b)[numbers.length >> 1];
}

/** `measure` is given a cache folder that is empty. */
async function medianCost(measure: (cache: string) => Promise<Cost>): Promise<Cost> {
  const costs: Cost[] = [];
  while (costs.length < repeats) costs.push(await measure(mkdtempSync(join(folder, "cache-"))));
  return {
    elapsed: median(costs.map(({ elapsed }) => elapsed)),
    processor: median(costs.map(({ processor }) => processor)),
  };
}

function costOfCommand(...args: string[]): Promise<Cost> {
  return medianCost((cache: string) => {
    const env = { ...process.env, XDG_CACHE_HOME: cache };
    return costOf(() => execFileSync(process.execPath, [command, ...args], { cwd: project, env, stdio: "ignore" }));
  });
}

function report(what: string, cost: Cost, base: Cost): void {
  const show = (key: keyof Cost): string =>
    `${cost[key].toFixed(0).padStart(6)} ms ${key} (${(cost[key] / base[key]).toFixed(2)})`;
  console.log(`${what.padEnd(36)}${show("elapsed")}${show("processor")}`);
}

cpSync("/usr/share/common-lisp/source/cl-ppcre", project, { recursive: true, dereference: true });
const definition = join(project, "cl-ppcre.asd");
writeFileSync(definition, readFileSync(definition, "utf8").replace(/\(defsystem \S*cl-ppcre\/test.*/s, ""));

const files = Array.from(readFileSync(definition, "utf8").matchAll(/\(:file "(.*?)"/g), ([, name]) => `${name}.lisp`);
const compiling = await costOfCommand("compile", "--output", `${folder}/`, ...files);
report(`situ compile, ${files.length} files`, compiling, compiling);
report("situ check, the same files", await costOfCommand("check", ...files), compiling);

const building = await costOfCommand("build", "cl-ppcre");
report("situ build, with an empty cache", building, building);
report("situ check --system", await costOfCommand("check", "--system", "cl-ppcre"), building);

const editors: Editor[] = [];
const starting = await medianCost(async (cache: string): Promise<Cost> => {
  await editors.pop()?.stop();
  return costOf(async (): Promise<void> => {
    const started = await startEditor(project, [], { XDG_CACHE_HOME: cache });
    editors.push(started);
    await started.until(() => started.messages.includes("Analysed cl-ppcre"));
  });
});
report("until the project is ready", starting, building);

const [editor] = editors;
const original = editor.text("api.lisp");
await editor.type("api.lisp");
const answers: number[] = [];
while (!editor.messages.some((message: string) => message.startsWith("Checked"))) {
  const start = performance.now();
  await editor.ask("references", "api.lisp", "(^create-scanner", { context: { includeDeclaration: true } });
  answers.push(performance.now() - start);
  await new Promise((resolve) => setTimeout(resolve, 200));
}
console.log(
  `references during a check: ${answers.length} answers, median ${median(answers).toFixed(0)} ms, slowest ${Math.max(...answers).toFixed(0)} ms`,
);

for (let done = 0; done < edits; ) {
  const count = done === 0 ? 10 : 100 - (done % 100);
  const cost = await costOf(async (): Promise<void> => {
    for (const end = done + count; done < end; done++)
      await editor.type("api.lisp", `${original}\n(defun added-${done} (idle-${done}))\n`);
  }, count);
  report(
    `each edit up to ${done}, in ${Math.round(total(editor.server.pid, [24]) / pagesPerMegabyte)} MB`,
    cost,
    building,
  );
}
await editor.stop();
rmSync(folder, { recursive: true });
