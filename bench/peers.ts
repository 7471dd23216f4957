// How to start each implementation that is compared.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

export interface Peer {
  readonly name: string;
  /** A command that evaluates a form and ends. */
  evaluate(form: string): readonly string[];
}

export const situCommand: readonly string[] = [process.execPath, join(import.meta.dirname, "..", "dist", "situ.cjs")];

const candidates: readonly Peer[] = [
  { name: "situ", evaluate: (form) => [...situCommand, "run", "-e", form] },
  {
    name: "sbcl",
    evaluate: (form) => ["sbcl", "--noinform", "--non-interactive", "--no-userinit", "--no-sysinit", "--eval", form],
  },
  {
    name: "clisp",
    evaluate: (form) => [
      "clisp",
      "-ansi",
      "-q",
      "-norc",
      "-E",
      "utf-8",
      "-on-error",
      "exit",
      "-x",
      `(progn ${form} (values))`,
    ],
  },
  { name: "ecl", evaluate: (form) => ["ecl", "--norc", "--eval", `(progn ${form} (ext:quit 0))`] },
];

export interface Run {
  readonly output: string;
  readonly milliseconds: number;
}

/** Extra certificates slow the start of every Node process, and have nothing to do with Situ. */
const { NODE_EXTRA_CA_CERTS: _, ...environment } = process.env;

export function run([program, ...args]: readonly string[], folder: string): Run {
  const start = performance.now();
  const done = spawnSync(program, args, {
    cwd: folder,
    env: environment,
    encoding: "utf8",
    input: "",
    maxBuffer: 2 ** 28,
  });
  if (done.status !== 0)
    throw new Error(`${program} ${args.join(" ")} failed:\n${done.error ?? ""}${done.stdout}${done.stderr}`);
  return { output: done.stdout + done.stderr, milliseconds: performance.now() - start };
}

/** Peak resident memory in megabytes, if GNU time is installed. */
export function peakMemory(command: readonly string[], folder: string): number | undefined {
  if (spawnSync("/usr/bin/time", ["--version"]).status !== 0) return undefined;
  return Number(/peak (\d+)/.exec(run(["/usr/bin/time", "-f", "peak %M", ...command], folder).output)?.[1]) / 1024;
}

/** Situ, and then those of the others that are installed and wanted. */
export function installedPeers(wanted: readonly string[] | undefined): Peer[] {
  return candidates.filter(({ name }: Peer) => {
    return name === "situ" || ((wanted?.includes(name) ?? true) && spawnSync(name, ["--version"]).status === 0);
  });
}
