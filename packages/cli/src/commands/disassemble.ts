import { resolve } from "node:path";
import { disassembleFile } from "@situ-lisp/api/internal";
import { harmless } from "@situ-lisp/reader/internal";
import type { Command } from "commander";
import { reportInspection, type Session } from "../session.ts";

export function addDisassembleCommand(program: Command, session: Session): void {
  program
    .command("disassemble")
    .description("list the bytecode of a source or compiled file")
    .argument("<file>")
    .option("--js", "list what the JavaScript tier makes of it")
    .addHelpText("after", "\nExample:\n  situ disassemble --js main.lisp")
    .action((file: string, options: { readonly js?: boolean }): void => {
      reportInspection(
        session,
        disassembleFile(session.host.files, resolve(file), options.js ? "javascript" : "bytecode"),
        harmless,
      );
    });
}
