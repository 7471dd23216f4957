import type { ExplainedForm } from "@situ-lisp/api";
import { explainFile, renderExplanation } from "@situ-lisp/api/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import {
  addInspectingOptions,
  fileInspectionOptionsOf,
  type InspectingOptions,
  renderJson,
  reportInspection,
} from "../inspecting.ts";
import { isSource, readAsOption, type Session } from "../session.ts";

interface ExplainOptions extends InspectingOptions {
  readonly json?: boolean;
  readonly all?: boolean;
}

function renderTable(forms: readonly ExplainedForm[]): string {
  return forms.length === 0 ? "" : renderExplanation(forms);
}

export function addExplainCommand(program: Command, session: Session): void {
  const command = program
    .command("explain")
    .description("show what happens to each top-level form, when, and by which rule")
    .argument("<file>", "a source file")
    .option("--json", "print the forms as JSON")
    .option("--all", "also show what the standard macros expand into")
    .addOption(readAsOption())
    .addHelpText("after", "\nExample:\n  situ explain macros.lisp");
  addInspectingOptions(command).action(async (file: string, options: ExplainOptions): Promise<void> => {
    if (!isSource(session, "explain", resolve(file))) return;
    const language = await chooseLanguage(session.host.files, options, file);
    const { json = false, all = false } = options;
    const inspection = explainFile(
      language,
      session.host.files,
      resolve(file),
      all,
      fileInspectionOptionsOf(session, options),
    );
    reportInspection(session, inspection, json ? renderJson : renderTable);
  });
}
