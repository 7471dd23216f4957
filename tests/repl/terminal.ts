// Drives the built command through a real pseudo-terminal, and shows its output in a terminal emulator.
import { spawn } from "node:child_process";
import { join } from "node:path";
import xterm from "@xterm/headless";
import { expect, onTestFinished } from "vitest";
import { command, scratch } from "../support/command.ts";

export const keys = { up: "\x1b[A", left: "\x1b[D", interrupt: "\x03", end: "\x04", search: "\x12", lineEnd: "\x05" };

function startRepl(args: string[] = [], environment: Record<string, string> = {}, folder = scratch().folder) {
  const child = spawn(
    "python3",
    [join(import.meta.dirname, "pseudo-terminal.py"), process.execPath, command, ...args],
    {
      cwd: folder,
      env: { ...process.env, TERM: "xterm", NO_COLOR: "", XDG_STATE_HOME: folder, ...environment },
    },
  );
  onTestFinished(() => void child.stdin.end());
  const emulator = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  let raw = "";
  child.stdout.on("data", (data) => {
    raw += data;
    emulator.write(data);
  });
  const screen = () => {
    const { active } = emulator.buffer;
    const rows = Array.from({ length: active.length }, (_, row) => active.getLine(row)?.translateToString().trimEnd());
    return rows.join("\n").trimEnd();
  };
  return {
    folder,
    screen,
    raw: () => raw,
    cursorColumn: () => emulator.buffer.active.cursorX,
    status: new Promise((resolve) => child.on("close", resolve)),
    /** Types, and waits until the screen ends with a text. */
    async type(typed: string, ending: string) {
      child.stdin.write(typed);
      await expect.poll(() => screen().slice(-ending.length), { timeout: 15_000, interval: 20 }).toBe(ending);
    },
  };
}

/** A REPL that has shown its first prompt. */
export async function readyRepl(...args: Parameters<typeof startRepl>) {
  const repl = startRepl(...args);
  await repl.type("", ">");
  return repl;
}
