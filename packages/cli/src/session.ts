// What the commands share: their options, an image on the Node host, and how a run ends.

import { resolve } from "node:path";
import { type Inspection, renderUnhandledError } from "@situ-lisp/api/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { type Diagnostic, harmless, renderDiagnostic } from "@situ-lisp/reader/internal";
import type { Host, Image } from "@situ-lisp/runtime/internal";
import { UnhandledError } from "@situ-lisp/runtime/internal";
import { type Command, Option } from "commander";
import { addDialectOption, type DialectOptions } from "./dialects.ts";
import type { NodeHost } from "./host/node-host.ts";

export const exitStatus = { success: 0, failure: 1, usage: 2 } as const;

/** A command's action reports how it ended through this. */
export interface Session {
  readonly host: NodeHost;
  status: number;
}

export interface ImageOptions extends DialectOptions {
  readonly loadPath?: readonly string[];
  readonly tier: "interpreter" | "javascript";
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addImageOptions(command: Command): Command {
  return addDialectOption(command)
    .option("-L, --load-path <directory>", "a directory in which require looks for modules; may be repeated", collect)
    .addOption(
      new Option("--tier <tier>", "interpreter turns the JavaScript tier off")
        .choices(["javascript", "interpreter"])
        .default("javascript"),
    );
}

export function fail(session: Session, message: string, status: number = exitStatus.failure): void {
  session.host.writeError(harmless(`situ: error: ${message}\n`));
  session.status = status;
}

export function createImage(language: Language, host: Host, options: ImageOptions): Image {
  const image = language.createImage(host, options.tier);
  for (const directory of options.loadPath ?? [])
    language.addToLoadPath(image, resolve(directory).replace(/\/?$/, "/"));
  return image;
}

/** Runs `body` in a fresh image. An error that Lisp does not handle is reported, and fails the command. */
export function withImage(
  session: Session,
  language: Language,
  options: ImageOptions,
  body: (image: Image) => void,
): void {
  const { host } = session;
  const image = createImage(language, host, options);
  try {
    language.run(image, () => body(image));
  } catch (thrown: unknown) {
    if (!(thrown instanceof UnhandledError)) throw thrown;
    host.writeError(renderUnhandledError(thrown, host.files));
    session.status = exitStatus.failure;
  } finally {
    language.finish(image);
  }
}

/** Prints what a tool found, and then the errors that kept it from finding more. */
export function reportInspection<Result>(
  session: Session,
  { result, diagnostics, error }: Inspection<Result>,
  render: (result: Result) => string,
): void {
  const { host } = session;
  host.writeOutput(render(result));
  const errors = diagnostics.filter(({ severity }: Diagnostic) => severity === "error");
  // A form that is both evaluated and expanded has its errors found twice.
  for (const text of new Set(errors.map(renderDiagnostic))) host.writeError(text);
  if (error !== undefined) host.writeError(renderUnhandledError(error, host.files));
  if (error !== undefined || errors.length > 0) session.status = exitStatus.failure;
}
