import { resolve } from "node:path";
import { type ExplainedForm, explainFile, renderExplanation } from "@situ-lisp/api/internal";
import type { Command } from "commander";
import { reportInspection, type Session } from "../session.ts";

interface ExplainOptions {
  readonly json?: boolean;
  readonly all?: boolean;
}

export function addExplainCommand(program: Command, session: Session): void {
  program
    .command("explain")
    .description("show what happens to each top-level form, when, and by which rule")
    .argument("<file>")
    .option("--json", "print the forms as JSON")
    .option("--all", "also show what the standard macros expand into")
    .addHelpText("after", "\nExample:\n  situ explain macros.lisp")
    .action((file: string, options: ExplainOptions): void => {
      const render = (forms: ExplainedForm[]): string => {
        return options.json
          ? `${JSON.stringify(forms, undefined, 2)}\n`
          : forms.length === 0
            ? ""
            : renderExplanation(forms);
      };
      reportInspection(session, explainFile(session.host.files, resolve(file), options.all === true), render);
    });
}
