import { resolve } from "node:path";
import { renderUnhandledError } from "@situ-lisp/api/internal";
import { type CheckResult, type LocatedFinding, type ProjectSettings, readProjectFile } from "@situ-lisp/check";
import {
  asSarif,
  baselineText,
  type ChangedFile,
  type CheckedDialect,
  checkedDialectOf,
  counted,
  countFindings,
  findingAsJson,
  openProject,
  type Project,
  projectFileName,
  readBaseline,
  renderCoverage,
  renderFinding,
  renderForGithub,
  runCheck,
  runFix,
  withoutAccepted,
} from "@situ-lisp/check/internal";
import { type Diagnostic, renderDiagnostic } from "@situ-lisp/reader";
import { harmless, renderLocation } from "@situ-lisp/reader/internal";
import { ExitRequest, FileSystemError, TimeLimitExceeded, UnhandledError } from "@situ-lisp/runtime/internal";
import { type Command, Option } from "commander";
import { type Either, isLeft } from "fp-ts/lib/Either.js";
import manifest from "../../package.json" with { type: "json" };
import { chooseLanguage } from "../dialects.ts";
import { rewriteFile } from "../host/node-file-system.ts";
import { addInspectingOptions, type InspectingOptions, renderJson } from "../inspecting.ts";
import { attemptOnFile, exitStatus, fail, isSource, loadPathOf, readAsOption, type Session } from "../session.ts";
import { requireCommonLisp } from "../systems.ts";

const formats = {
  text: () => "",
  json: (result: CheckResult | undefined) => renderJson(result?.findings.map(findingAsJson) ?? []),
  sarif: (result: CheckResult | undefined) => renderJson(asSarif(result, manifest.version)),
  github: (result: CheckResult | undefined) => (result === undefined ? "" : renderForGithub(result)),
} as const;

interface CheckOptions extends InspectingOptions {
  readonly system?: string;
  readonly format: keyof typeof formats;
  readonly fix?: boolean;
  readonly strict?: boolean;
  readonly requireComplete?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

/** Reports a faulty file of settings, and then gives nothing. */
function usable<Result>(session: Session, read: Either<Diagnostic, Result>): Result | undefined {
  if (!isLeft(read)) return read.right;
  session.host.writeError(renderDiagnostic(read.left));
  session.status = exitStatus.usage;
  return undefined;
}

/** What the command line says comes before the project file. */
function settingsOf(command: Command, files: readonly string[], project: ProjectSettings): ProjectSettings {
  const options = command.opts<CheckOptions>();
  const { system, baseline } = options;
  if (files.length > 0 && system !== undefined) command.error("error: give either files or --system");
  const named = files.length > 0 ? files.map((file: string) => resolve(file)) : undefined;
  const settings = {
    ...project,
    ...((named ?? system) !== undefined && { system, files: named, dialect: undefined }),
    as: options.as ?? project.as,
    loadPath: [...loadPathOf(options), ...(project.loadPath ?? [])],
    timeLimit: command.getOptionValueSource("timeLimit") === "default" ? project.timeLimit : options.timeLimit,
    baseline: baseline === undefined ? project.baseline : resolve(baseline),
    strict: options.strict ?? project.strict,
    requireComplete: options.requireComplete ?? project.requireComplete,
  };
  if ((settings.system ?? settings.files) === undefined)
    command.error(`error: give files or --system, or name them in ${projectFileName}`);
  if (options.updateBaseline && settings.baseline === undefined)
    command.error("error: --update-baseline needs --baseline");
  return settings;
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

/** Gives the result that the files have afterwards. */
function fix(session: Session, dialect: CheckedDialect, project: Project): CheckResult {
  const result = runFix(dialect, project);
  if (!result.changes.every((change: ChangedFile) => write(session, change))) return runCheck(dialect, project);
  for (const { range, code, message } of result.cured)
    session.host.writeError(harmless(`${renderLocation(range)}: fixed: ${message} [${code}]\n`));
  return result;
}

/** Gives nothing if the project cannot be opened, which it reports. */
function attempt(session: Session, check: () => CheckResult | undefined): CheckResult | undefined {
  const { host } = session;
  try {
    return check();
  } catch (thrown: unknown) {
    if (thrown instanceof ExitRequest) fail(session, "a system that was being loaded asked to exit");
    else if (thrown instanceof TimeLimitExceeded) host.writeError(renderDiagnostic(thrown.diagnostic));
    else if (thrown instanceof UnhandledError) host.writeError(renderUnhandledError(thrown, host.files));
    else throw thrown;
    session.status = exitStatus.failure;
    return undefined;
  }
}

function statusOf({ findings, coverage }: CheckResult, { strict, requireComplete }: ProjectSettings): number {
  if (findings.some(({ severity }: LocatedFinding) => strict || severity === "error")) return exitStatus.failure;
  if (coverage.checkedForms === 0 && (coverage.forms > 0 || coverage.files === 0)) return exitStatus.usage;
  return requireComplete && coverage.gaps.length > 0 ? exitStatus.failure : exitStatus.success;
}

async function perform(session: Session, command: Command, files: readonly string[]): Promise<CheckResult | undefined> {
  const { host } = session;
  const options = command.opts<CheckOptions>();
  const projectFile = usable(session, readProjectFile(host.files, host.files.currentDirectory()));
  if (projectFile === undefined) return undefined;
  const { dialect: named, ...settings } = settingsOf(command, files, projectFile);
  const { baseline, system } = settings;
  const chosen = options.dialect ?? named;
  const language = await chooseLanguage(
    host.files,
    chosen === undefined ? {} : { dialect: chosen },
    settings.files?.[0],
  );
  if (system !== undefined) requireCommonLisp(command, language);
  const accepted =
    baseline === undefined || options.updateBaseline ? [] : usable(session, readBaseline(host.files, baseline));
  if (accepted === undefined) return undefined;
  // Every build expands and compiles, and little of the program itself ever gets hot.
  host.noteCompiling(true);
  const result = attempt(session, (): CheckResult | undefined => {
    const [dialect, project] = [checkedDialectOf(language), openProject(host, settings)];
    if (!project.files.every(({ path }) => isCheckable(session, path))) return undefined;
    return options.fix ? fix(session, dialect, project) : runCheck(dialect, project);
  });
  if (result === undefined) return undefined;
  const record = (path: string): boolean =>
    attemptOnFile(session, "write", path, () =>
      host.files.writeFile(path, Buffer.from(baselineText(host.files, path, result.findings))),
    );
  const isRecorded = baseline !== undefined && options.updateBaseline && record(baseline);
  const findings = isRecorded ? [] : withoutAccepted(host.files, baseline ?? "/", accepted, result.findings);
  if (options.format === "text" && findings.length > 0)
    host.writeError(`${findings.map(renderFinding).join("\n")}\n${countFindings(findings)}.\n`);
  const hidden = result.findings.length - findings.length;
  if (hidden > 0) host.writeError(`The baseline accepts ${counted(hidden, "finding")}.\n`);
  session.status ||= statusOf({ ...result, findings }, settings);
  return { ...result, findings };
}

export function addCheckCommand(program: Command, session: Session): void {
  const command = program
    .command("check")
    .description("build the code in every way, each in a fresh image, and find the bugs that only a clean build shows")
    .argument("[files...]", `source files, in the order in which they are built; by default, the folder's project`)
    .option("--system <name>", "check an ASDF system instead")
    .addOption(readAsOption())
    .addOption(new Option("--format <name>", "how to print the findings").choices(Object.keys(formats)).default("text"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }))
    .option("--fix", "make the mechanical repairs, if a second check confirms them")
    .option("--strict", "fail on a warning too")
    .option("--require-complete", "fail if anything could not be checked")
    .option("--baseline <file>", "report only the findings that this file does not list")
    .option("--update-baseline", "write all the findings to the baseline, and so accept them")
    .addHelpText("after", "\nExample:\n  situ check package.lisp macros.lisp main.lisp");
  addInspectingOptions(command).action(async (files: string[], { format }: CheckOptions): Promise<void> => {
    let result: CheckResult | undefined;
    try {
      result = await perform(session, command, files);
    } finally {
      // Whatever reads the output must be able to parse it, however the check has ended.
      session.host.writeOutput(formats[format](result));
      if (result !== undefined) session.host.writeError(renderCoverage(result.coverage));
    }
  });
}
