// Compiles by running the `situ` command, which has what a build needs: the file system, ASDF and a deep stack.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Problem {
  readonly severity: "error" | "warning" | "style-warning";
  /** With the source line, as the command shows it. */
  readonly text: string;
  /** The file is absolute, or relative to the folder of the imported file. */
  readonly position?: { readonly file: string; readonly line: number; readonly column: number };
}

interface Report {
  readonly problems: readonly Problem[];
  /** Every file that the build has read. */
  readonly sources: readonly string[];
}

/** The command is in the package that holds this one, or is installed beside it. */
function findCommand(folder: string = dirname(fileURLToPath(import.meta.url))): string {
  const found = [folder, join(folder, "node_modules", "situ-lisp")]
    .map((root: string) => join(root, "dist", "situ.cjs"))
    .find(existsSync);
  if (found !== undefined) return found;
  if (dirname(folder) === folder) throw new Error("The plugin needs the situ command. Install the package situ-lisp.");
  return findCommand(dirname(folder));
}

/** Resolves to the end of what the command has written to its error output. */
async function runCommand(folder: string, args: readonly string[]): Promise<string> {
  const child = spawn(process.execPath, [findCommand(), ...args], { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  let written = "";
  child.stderr.setEncoding("utf8").on("data", (piece: string): void => {
    written = (written + piece).slice(-4000);
  });
  await once(child, "close");
  return written;
}

export async function compile(file: string, javascript: boolean): Promise<Report & { readonly bytes?: Buffer }> {
  const folder = await mkdtemp(join(tmpdir(), "situ-import-"));
  const [output, report] = [join(folder, "output.sfasl"), join(folder, "report.json")];
  try {
    const written = await runCommand(dirname(file), [
      "compile-import",
      file,
      output,
      report,
      ...(javascript ? ["--javascript"] : []),
    ]);
    if (!existsSync(report))
      return {
        sources: [],
        problems: [{ severity: "error", text: `The compilation of ${file} was cut short.\n${written}` }],
      };
    const parsed: Report = JSON.parse(await readFile(report, "utf8"));
    return existsSync(output) ? { ...parsed, bytes: await readFile(output) } : parsed;
  } finally {
    await rm(folder, { recursive: true });
  }
}
