import { renderUnhandledError } from "@situ-lisp/api/internal";
import {
  type ChangedFile,
  type CheckedDialect,
  checkedDialectOf,
  checkProject,
  countFindings,
  type Finding,
  findingAsJson,
  mendProject,
  type Project,
  renderFinding,
  systemProject,
} from "@situ-lisp/check/internal";
import { harmless, renderDiagnostic, renderLocation } from "@situ-lisp/reader/internal";
import { ExitRequest, FileSystemError, TimeLimitExceeded, UnhandledError } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { rewriteFile } from "../host/node-file-system.ts";
import { resolve } from "../host/paths.ts";
import { addInspectingOptions, type InspectingOptions, inspectionOptionsOf, renderJson } from "../inspecting.ts";
import { attemptOnFile, exitStatus, fail, isSource, type Session } from "../session.ts";
import { requireCommonLisp } from "../systems.ts";

interface CheckOptions extends InspectingOptions {
  readonly system?: string;
  readonly json?: boolean;
  readonly fix?: boolean;
  readonly strict?: boolean;
}

function projectOf({ host }: Session, files: readonly string[], options: CheckOptions): Project {
  const base = { fileSystem: host.files, surroundings: host, ...inspectionOptionsOf(options) };
  if (options.system !== undefined) return systemProject(options.system, base);
  return { ...base, files: [...new Set(files.map((file: string) => resolve(file)))].map((path: string) => ({ path })) };
}

function isCheckable(session: Session, path: string): boolean {
  const isReadable = attemptOnFile(session, "check", path, () => void session.host.files.readFile(path));
  return isReadable && isSource(session, "check", path);
}

function write(session: Session, { path, before, after }: ChangedFile): boolean {
  return attemptOnFile(session, "write", path, (): void => {
    if (Buffer.compare(session.host.files.readFile(path), before) !== 0)
      throw new FileSystemError("it has changed since it was checked");
    rewriteFile(path, after);
  });
}

/** Returns the findings that the files have afterwards. */
function mend(session: Session, dialect: CheckedDialect, project: Project): readonly Finding[] {
  const { cured, remaining, changes } = mendProject(dialect, project);
  if (!changes.every((change: ChangedFile) => write(session, change))) return checkProject(dialect, project);
  for (const { range, code, message } of cured)
    session.host.writeError(harmless(`${renderLocation(range)}: fixed: ${message} [${code}]\n`));
  return remaining;
}

function report(session: Session, findings: readonly Finding[], { json, strict }: CheckOptions): void {
  const { host } = session;
  if (json) host.writeOutput(renderJson(findings.map(findingAsJson)));
  else if (findings.length > 0)
    host.writeError(`${findings.map(renderFinding).join("\n")}\n${countFindings(findings)}.\n`);
  if (findings.some(({ severity }: Finding) => strict || severity === "error")) session.status = exitStatus.failure;
}

export function addCheckCommand(program: Command, session: Session): void {
  const command = program
    .command("check")
    .description("build the code in every way, each in a fresh image, and find the bugs that only a clean build shows")
    .argument("[files...]", "source files, in the order in which they are built")
    .option("--system <name>", "check an ASDF system instead")
    .option("--json", "print the findings as JSON")
    .option("--fix", "make the mechanical repairs, if a second check confirms them")
    .option("--strict", "fail on a warning too")
    .addHelpText("after", "\nExample:\n  situ check package.lisp macros.lisp main.lisp");
  addInspectingOptions(command).action(async (files: string[], options: CheckOptions): Promise<void> => {
    if ((files.length === 0) === (options.system === undefined)) command.error("error: give either files or --system");
    const language = await chooseLanguage(session.host.files, options, files[0]);
    if (options.system !== undefined) requireCommonLisp(command, language);
    const dialect = checkedDialectOf(language);
    try {
      const project = projectOf(session, files, options);
      if (!project.files.every(({ path }) => isCheckable(session, path))) return;
      report(session, options.fix ? mend(session, dialect, project) : checkProject(dialect, project), options);
    } catch (thrown: unknown) {
      if (thrown instanceof ExitRequest) return fail(session, "a system that was being loaded asked to exit");
      if (thrown instanceof TimeLimitExceeded) session.host.writeError(renderDiagnostic(thrown.diagnostic));
      else if (thrown instanceof UnhandledError)
        session.host.writeError(renderUnhandledError(thrown, session.host.files));
      else throw thrown;
      session.status = exitStatus.failure;
    }
  });
}
