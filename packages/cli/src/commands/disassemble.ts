import { disassembleFile, stageNames } from "@situ-lisp/api/internal";
import { harmless } from "@situ-lisp/reader/internal";
import { type Command, Option } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import { addInspectingOptions, type InspectingOptions, inspectionOptionsOf, reportInspection } from "../inspecting.ts";
import type { Session } from "../session.ts";

interface DisassembleOptions extends InspectingOptions {
  readonly js?: boolean;
  readonly after?: string;
}

export function addDisassembleCommand(program: Command, session: Session): void {
  const command = program
    .command("disassemble")
    .description("list the bytecode of a source or compiled file")
    .argument("<file>", "a source or compiled file")
    .option("--js", "list what the JavaScript tier makes of it")
    .addOption(
      new Option("--after <stage>", "list the program after this stage, or after each")
        .choices([...stageNames, "all"])
        .conflicts("js"),
    )
    .addHelpText("after", "\nExample:\n  situ disassemble --js main.lisp");
  addInspectingOptions(command).action(async (file: string, options: DisassembleOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, file);
    const stage = options.after ?? (options.js ? "javascript" : "generate-code");
    const inspection = disassembleFile(
      language,
      session.host.files,
      resolve(file),
      stage,
      inspectionOptionsOf(options),
    );
    reportInspection(session, inspection, harmless);
  });
}
