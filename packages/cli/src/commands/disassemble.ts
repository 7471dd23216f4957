import { resolve } from "node:path";
import { disassembleFile } from "@situ-lisp/api/internal";
import { harmless } from "@situ-lisp/reader/internal";
import type { Command } from "commander";
import { addDialectOption, chooseLanguage, type DialectOptions } from "../dialects.ts";
import { reportInspection, type Session } from "../session.ts";
import { type TimeLimitOptions, timeLimitOption } from "../time-limit-option.ts";

export function addDisassembleCommand(program: Command, session: Session): void {
  addDialectOption(program.command("disassemble"))
    .description("list the bytecode of a source or compiled file")
    .argument("<file>")
    .option("--js", "list what the JavaScript tier makes of it")
    .addOption(timeLimitOption())
    .addHelpText("after", "\nExample:\n  situ disassemble --js main.lisp")
    .action(
      async (file: string, options: DialectOptions & TimeLimitOptions & { readonly js?: boolean }): Promise<void> => {
        const language = await chooseLanguage(session.host.files, options, file);
        reportInspection(
          session,
          disassembleFile(
            language,
            session.host.files,
            resolve(file),
            options.js ? "javascript" : "bytecode",
            options.timeLimit,
          ),
          harmless,
        );
      },
    );
}
