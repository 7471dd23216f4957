import { resolve } from "node:path";
import { disassembleFile } from "@situ-lisp/api/internal";
import { harmless } from "@situ-lisp/reader/internal";
import type { Command } from "commander";
import { addDialectOption, chooseLanguage, type DialectOptions } from "../dialects.ts";
import { reportInspection, type Session } from "../session.ts";
import { type TimeLimitOptions, timeLimitOption } from "../time-limit-option.ts";

interface DisassembleOptions extends DialectOptions, TimeLimitOptions {
  readonly js?: boolean;
}

export function addDisassembleCommand(program: Command, session: Session): void {
  addDialectOption(program.command("disassemble"))
    .description("list the bytecode of a source or compiled file")
    .argument("<file>", "a source or compiled file")
    .option("--js", "list what the JavaScript tier makes of it")
    .addOption(timeLimitOption())
    .addHelpText("after", "\nExample:\n  situ disassemble --js main.lisp")
    .action(async (file: string, options: DisassembleOptions): Promise<void> => {
      const language = await chooseLanguage(session.host.files, options, file);
      const listing = options.js ? "javascript" : "bytecode";
      const inspection = disassembleFile(language, session.host.files, resolve(file), listing, options.timeLimit);
      reportInspection(session, inspection, harmless);
    });
}
