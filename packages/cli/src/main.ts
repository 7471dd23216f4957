import { harmless } from "@situ-lisp/reader/internal";
import { ExitRequest, StreamFailure } from "@situ-lisp/runtime/internal";
import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addBuildCommand } from "./commands/build.ts";
import { addCheckCommand } from "./commands/check.ts";
import { addCompileCommand } from "./commands/compile.ts";
import { addCompileImportCommand } from "./commands/compile-import.ts";
import { addDisassembleCommand } from "./commands/disassemble.ts";
import { addExpandCommand } from "./commands/expand.ts";
import { addExplainCommand } from "./commands/explain.ts";
import { addLspCommand } from "./commands/lsp.ts";
import { addReplCommand } from "./commands/repl.ts";
import { addRunCommand } from "./commands/run.ts";
import { addTestCommand } from "./commands/test.ts";
import { NodeHost } from "./host/node-host.ts";
import { splitArguments } from "./script.ts";
import { exitStatus, type Session } from "./session.ts";
import { closedPipeStatus } from "./supervision/link.ts";
import { Termination } from "./supervision/supervised.ts";

// For the bundles of other dialects: see bundles.ts.
export * as "@situ-lisp/check" from "@situ-lisp/check";
export * as "@situ-lisp/compiler" from "@situ-lisp/compiler";
export * as "@situ-lisp/compiler/internal" from "@situ-lisp/compiler/internal";
export * as "@situ-lisp/expander" from "@situ-lisp/expander";
export * as "@situ-lisp/expander/internal" from "@situ-lisp/expander/internal";
export * as "@situ-lisp/reader" from "@situ-lisp/reader";
export * as "@situ-lisp/reader/internal" from "@situ-lisp/reader/internal";
export * as "@situ-lisp/runtime" from "@situ-lisp/runtime";
export * as "@situ-lisp/runtime/internal" from "@situ-lisp/runtime/internal";

function buildProgram(session: Session): Command {
  const { host } = session;
  const program = new Command("situ")
    .description("A Lisp compiler that gets evaluation times exactly right, and can show why.")
    .version(manifest.version)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride()
    .configureOutput({
      writeOut: (text: string) => host.writeOutput(text),
      writeErr: (text: string) => host.writeError(text),
      getOutHelpWidth: () => 100,
      getErrHelpWidth: () => 100,
    });
  for (const add of [
    addRunCommand,
    addCompileCommand,
    addBuildCommand,
    addTestCommand,
    addCheckCommand,
    addExplainCommand,
    addExpandCommand,
    addDisassembleCommand,
    addReplCommand,
    addLspCommand,
    addCompileImportCommand,
  ])
    add(program, session);
  return program;
}

/** `situ` alone is the REPL, and so takes its options. A file alone could be meant for any command. */
function withCommand(program: Command, args: readonly string[]): readonly string[] {
  const [first, ...rest] = args;
  const namesCommand = program.commands.some((command: Command) => rest.includes(command.name()));
  const isForRepl =
    first === undefined ||
    (/^(--as|--dialect|--emacs-lisp-directory|--tier|--load-path|-L)/.test(first) && !namesCommand);
  if (/^[^-].*\.(lisp|el|sfasl)$/i.test(first ?? ""))
    program.error(harmless(`error: give a command before the file, as in: situ run ${first}`));
  return isForRepl ? ["repl", ...args] : args;
}

async function perform(session: Session, args: readonly string[]): Promise<number> {
  const { host } = session;
  try {
    const program = buildProgram(session);
    const [own, programs] = splitArguments(program, host.files, args);
    host.arguments = programs;
    await program.parseAsync(withCommand(program, own), { from: "user" });
    return session.status;
  } catch (thrown: unknown) {
    // A program cannot exit with success once the command has found a failure.
    if (thrown instanceof ExitRequest) return thrown.status || session.status;
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? exitStatus.success : exitStatus.usage;
    throw thrown;
  } finally {
    host.flush();
  }
}

async function main(args: readonly string[]): Promise<number> {
  const host = new NodeHost();
  try {
    const status = await perform({ host, status: exitStatus.success }, args);
    // A cleanup may have abandoned the exit that a closed pipe began.
    return host.pipeHasClosed ? closedPipeStatus : status;
  } catch (thrown: unknown) {
    if (thrown instanceof Termination) return thrown.status;
    if (!(thrown instanceof StreamFailure)) throw thrown;
    host.writeLastWords(`situ: error: ${thrown.message}\n`);
    return exitStatus.failure;
  }
}

main(process.argv.slice(2)).then((status: number) => process.exit(status));
