import { parentPort } from "node:worker_threads";
import { type Command, InvalidArgumentError, Option } from "commander";
import { chooseLanguage } from "../dialects.ts";
import type { EditorLink } from "../lsp/link.ts";
import type { Session } from "../session.ts";

interface LspOptions {
  readonly heapLimit: number;
  readonly worker?: boolean;
}

function parseMegabytes(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 64)
    throw new InvalidArgumentError("It must be a whole number, at least 64.");
  return Number(text);
}

export function addLspCommand(program: Command, { host }: Session): void {
  program
    .command("lsp")
    .description("serve an editor by the Language Server Protocol, on the standard input and output")
    .option("--heap-limit <megabytes>", "for each process that runs the project's code", parseMegabytes, 1024)
    // Some editors add these two.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .addOption(new Option("--worker").hideHelp())
    .addHelpText("after", "\nExample:\n  situ lsp")
    .action(async ({ heapLimit, worker }: LspOptions): Promise<void> => {
      if (worker) {
        const { serveRequests } = await import("@situ-lisp/language-server/worker");
        return serveRequests(host, async (dialect: string) => {
          const language = await chooseLanguage(host.files, { dialect }, undefined);
          // A worker expands and compiles, and little of the project's own code ever gets hot.
          host.noteCompiling(true);
          return language;
        });
      }
      const link: EditorLink = { kind: "editor", heapMegabytes: heapLimit };
      parentPort?.postMessage(link);
      // The main thread ends the process.
      return new Promise(() => parentPort?.on("message", () => undefined));
    });
}
