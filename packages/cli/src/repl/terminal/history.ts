// The entries of earlier sessions: a file with one JSON string on each line. Sessions append, so that two can run at once.
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";

const entriesKept = 1000;

export function historyPath(dialect: string): string {
  const { XDG_STATE_HOME: state = "" } = process.env;
  return join(isAbsolute(state) ? state : join(homedir(), ".local", "state"), "situ", `${dialect}-history`);
}

/** A REPL whose history is damaged, or cannot be kept, is still of use. */
function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function lineOf(entry: string): string {
  return `${JSON.stringify(entry)}\n`;
}

export class History {
  /** Oldest first. */
  readonly entries: string[];

  constructor(private readonly path: string) {
    const lines = ifPossible(() => readFileSync(path, "utf8").split("\n")) ?? [];
    this.entries = lines
      .map((line: string): unknown => ifPossible(() => JSON.parse(line)))
      .filter((entry: unknown) => typeof entry === "string")
      .slice(-entriesKept);
    if (lines.length > 2 * entriesKept) ifPossible(() => this.rewrite());
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    ifPossible((): void => {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      appendFileSync(this.path, lineOf(entry), { mode: 0o600 });
    });
  }

  private rewrite(): void {
    const temporary = `${this.path}.${process.pid}`;
    writeFileSync(temporary, this.entries.map(lineOf).join(""), { mode: 0o600 });
    renameSync(temporary, this.path);
  }
}
