import { resolve } from "node:path";
import { type ExplainedForm, explainFile, renderExplanation } from "@situ-lisp/api/internal";
import type { Command } from "commander";
import { addDialectOption, chooseLanguage, type DialectOptions } from "../dialects.ts";
import { renderJson, reportInspection, type Session } from "../session.ts";
import { type TimeLimitOptions, timeLimitOption } from "../time-limit-option.ts";

interface ExplainOptions extends DialectOptions, TimeLimitOptions {
  readonly json?: boolean;
  readonly all?: boolean;
}

function renderTable(forms: readonly ExplainedForm[]): string {
  return forms.length === 0 ? "" : renderExplanation(forms);
}

export function addExplainCommand(program: Command, session: Session): void {
  addDialectOption(program.command("explain"))
    .description("show what happens to each top-level form, when, and by which rule")
    .argument("<file>", "a source file")
    .option("--json", "print the forms as JSON")
    .option("--all", "also show what the standard macros expand into")
    .addOption(timeLimitOption())
    .addHelpText("after", "\nExample:\n  situ explain macros.lisp")
    .action(async (file: string, options: ExplainOptions): Promise<void> => {
      const language = await chooseLanguage(session.host.files, options, file);
      const { json = false, all = false, timeLimit } = options;
      const inspection = explainFile(language, session.host.files, resolve(file), all, timeLimit);
      reportInspection(session, inspection, json ? renderJson : renderTable);
    });
}
