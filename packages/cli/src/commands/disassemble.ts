import { disassembleFile } from "@situ-lisp/api/internal";
import { harmless } from "@situ-lisp/reader/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import { addInspectingOptions, type InspectingOptions, inspectionOptionsOf, reportInspection } from "../inspecting.ts";
import type { Session } from "../session.ts";

interface DisassembleOptions extends InspectingOptions {
  readonly js?: boolean;
}

export function addDisassembleCommand(program: Command, session: Session): void {
  const command = program
    .command("disassemble")
    .description("list the bytecode of a source or compiled file")
    .argument("<file>", "a source or compiled file")
    .option("--js", "list what the JavaScript tier makes of it")
    .addHelpText("after", "\nExample:\n  situ disassemble --js main.lisp");
  addInspectingOptions(command).action(async (file: string, options: DisassembleOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, file);
    const listing = options.js ? "javascript" : "bytecode";
    const inspection = disassembleFile(
      language,
      session.host.files,
      resolve(file),
      listing,
      inspectionOptionsOf(options),
    );
    reportInspection(session, inspection, harmless);
  });
}
