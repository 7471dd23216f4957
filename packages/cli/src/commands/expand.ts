import { expandFile, renderExpansions } from "@situ-lisp/api/internal";
import type { Position } from "@situ-lisp/reader";
import { type Command, InvalidArgumentError } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import {
  addInspectingOptions,
  fileInspectionOptionsOf,
  type InspectingOptions,
  reportInspection,
} from "../inspecting.ts";
import { exitStatus, fail, isSource, readAsOption, type Session } from "../session.ts";

interface ExpandOptions extends InspectingOptions {
  readonly at?: Position;
  readonly step?: boolean;
}

function parsePosition(text: string): Position {
  const [line, column] = /^(\d+):(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (line > 0 && column > 0) return { line, column };
  throw new InvalidArgumentError("It must be LINE:COLUMN, both counting from 1.");
}

export function addExpandCommand(program: Command, session: Session): void {
  const command = program
    .command("expand")
    .description("show what macros expand into, in their lexical environment")
    .argument("<file>", "a source file")
    .option("--at <line:column>", "only the innermost macro call at this position", parsePosition)
    .option("--step", "show each macro call and what it gives, one by one")
    .addOption(readAsOption())
    .addHelpText("after", "\nExample:\n  situ expand main.lisp --at 12:3 --step");
  addInspectingOptions(command).action(async (file: string, options: ExpandOptions): Promise<void> => {
    const { at, step: steps } = options;
    if (!isSource(session, "expand", resolve(file))) return;
    const language = await chooseLanguage(session.host.files, options, file);
    const wanted = { ...fileInspectionOptionsOf(session, options), at, steps };
    const inspection = expandFile(language, session.host.files, resolve(file), wanted);
    reportInspection(session, inspection, renderExpansions);
    if (at !== undefined && inspection.result.length === 0 && session.status === exitStatus.success)
      fail(session, `there is no macro call at ${file}:${at.line}:${at.column}`);
  });
}
