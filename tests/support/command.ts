// Runs the built command in a scratch folder.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const root = join(import.meta.dirname, "..", "..");
export const command = join(root, "dist", "situ.cjs");

/** A folder with these files, which is removed when the test ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}, environment: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "situ-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, contents: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
  };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  const env = { ...process.env, XDG_CACHE_HOME: path(".cache"), XDG_STATE_HOME: path(".state"), ...environment };
  const situWithInput = (input: string, ...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], {
      cwd: folder,
      env,
      encoding: "utf8",
      input,
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr };
  };
  const situ = (...args: string[]) => situWithInput("", ...args);
  return { folder, path, write, situ, situWithInput };
}
