// What the commands share that run a program's macros only to look at it.
import {
  defaultTimeLimit,
  type Inspection,
  type InspectionOptions,
  renderUnhandledError,
} from "@situ-lisp/api/internal";
import { renderDiagnostic } from "@situ-lisp/reader";
import { isError } from "@situ-lisp/reader/internal";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addDialectOption, type DialectOptions } from "./dialects.ts";
import {
  exitStatus,
  type LoadPathOptions,
  loadPathOf,
  loadPathOption,
  type ReadAsOptions,
  type Session,
} from "./session.ts";

export interface InspectingOptions extends DialectOptions, LoadPathOptions, ReadAsOptions {
  readonly timeLimit: number;
}

function parseSeconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}

export function addInspectingOptions(command: Command): Command {
  const timeLimit = new Option(
    "--time-limit <seconds>",
    "how long the program's own code may run for one top-level form",
  );
  return addDialectOption(command)
    .addOption(loadPathOption())
    .addOption(timeLimit.argParser(parseSeconds).default(defaultTimeLimit));
}

export function inspectionOptionsOf(options: InspectingOptions): InspectionOptions {
  return { timeLimit: options.timeLimit, loadPath: loadPathOf(options), operatingSystem: process.platform };
}

/** For the commands that look at one file, which may require Situ's own modules. */
export function fileInspectionOptionsOf({ host }: Session, options: InspectingOptions): InspectionOptions {
  return { ...inspectionOptionsOf(options), as: options.as, bundledModule: (name: string) => host.bundledModule(name) };
}

export function renderJson(data: unknown): string {
  return `${JSON.stringify(data, undefined, 2)}\n`;
}

/** Prints what a tool found, and then the errors that kept it from finding more. */
export function reportInspection<Result>(
  session: Session,
  { result, diagnostics, error }: Inspection<Result>,
  render: (result: Result) => string,
): void {
  const { host } = session;
  host.writeOutput(render(result));
  const errors = diagnostics.filter(isError);
  // A form that is both evaluated and expanded has its errors found twice.
  for (const text of new Set(errors.map(renderDiagnostic))) host.writeError(text);
  if (error !== undefined) host.writeError(renderUnhandledError(error, host.files));
  if (error !== undefined || errors.length > 0) session.status = exitStatus.failure;
}
