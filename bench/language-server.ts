// Measures `situ lsp` on a copy of Debian's cl-ppcre:  npx tsx bench/language-server.ts [EDITS]
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Editor, startEditor } from "../tests/support/editor.ts";

const edits = Number(process.argv[2] ?? 1000);
const runs = 3;
const command = join(import.meta.dirname, "..", "dist", "situ.cjs");
const folder = mkdtempSync(join(tmpdir(), "situ-bench-"));
const project = join(folder, "cl-ppcre");

function median(numbers: readonly number[]): number {
  return numbers.toSorted((a: number, b: number) => a - b)[numbers.length >> 1];
}

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The resident size of the server and its workers. */
function megabytes({ server: { pid } }: Editor): number {
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", `${pid}`, "--ppid", `${pid}`], { encoding: "utf8" });
  return Math.round(
    sizes
      .trim()
      .split(/\s+/)
      .reduce((sum: number, size: string) => sum + Number(size), 0) / 1024,
  );
}

function report(what: string, milliseconds: number, compiling: number): void {
  console.log(
    `${what.padEnd(44)}${milliseconds.toFixed(0).padStart(7)} ms  ${(milliseconds / compiling).toFixed(2)} of compiling`,
  );
}

cpSync("/usr/share/common-lisp/source/cl-ppcre", project, { recursive: true, dereference: true });
const environment = { XDG_CACHE_HOME: join(folder, "cache") };
const [compilations, starts]: number[][] = [[], []];
const start = async (): Promise<Editor> => {
  const editor = await startEditor(project, [], environment);
  await editor.until(() => editor.messages.includes("Analysed cl-ppcre"));
  return editor;
};
for (let run = 0; run < runs; run++) {
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, `cache-${run}`) };
  compilations.push(
    await timed(() =>
      execFileSync(process.execPath, [command, "build", "cl-ppcre"], { cwd: project, env, stdio: "ignore" }),
    ),
  );
  const before = performance.now();
  const started = await start();
  starts.push(performance.now() - before);
  await started.stop();
}
const compiling = median(compilations);
report("situ build, with an empty cache", compiling, compiling);
report("from the start until the system is ready", median(starts), compiling);

const editor = await start();
const original = editor.text("api.lisp");
await editor.type("api.lisp");
const answers: number[] = [];
while (!editor.messages.some((message: string) => message.startsWith("Checked"))) {
  answers.push(
    await timed(() =>
      editor.ask("references", "api.lisp", "(^create-scanner", { context: { includeDeclaration: true } }),
    ),
  );
  await new Promise((resolve) => setTimeout(resolve, 50));
}
report(`references during a check, median of ${answers.length}`, median(answers), compiling);
report("references during a check, the slowest", Math.max(...answers), compiling);

await editor.until(() => editor.messages.includes("Analysed cl-ppcre/test"));
const delays: number[] = [];
const sizes: number[] = [];
for (let edit = 1; edit <= edits; edit++) {
  delays.push(
    await timed(() => editor.type("api.lisp", `${original}\n(defun added-${edit} (unused-${edit}) ${edit})\n`)),
  );
  if (edit % Math.ceil(edits / 10) === 0) sizes.push(megabytes(editor));
}
report("diagnostics after an edit, first ten", median(delays.slice(0, 10)), compiling);
report(`diagnostics after an edit, all ${edits}`, median(delays), compiling);
console.log(`resident megabytes after each tenth of them: ${sizes.join(" ")}`);
await editor.stop();
rmSync(folder, { recursive: true });
