// What the commands share: their options, an image on the Node host, and how a run ends.

import { renderUnhandledError } from "@situ-lisp/api/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { harmless } from "@situ-lisp/reader/internal";
import {
  FileSystemError,
  type Host,
  hasMagicNumber,
  type Image,
  UnhandledError,
  withFinalSlash,
} from "@situ-lisp/runtime/internal";
import { type Command, Option } from "commander";
import { addDialectOption, type DialectOptions } from "./dialects.ts";
import type { NodeHost } from "./host/node-host.ts";
import { resolve } from "./host/paths.ts";
import { offerJavaScript } from "./javascript/module.ts";
import { arm, Termination } from "./supervision/supervised.ts";

export const exitStatus = { success: 0, failure: 1, usage: 2 } as const;

/** A command's action reports how it ended through this. */
export interface Session {
  readonly host: NodeHost;
  status: number;
}

export interface LoadPathOptions {
  readonly loadPath?: readonly string[];
}

export interface ReadAsOptions {
  readonly as?: "sbcl";
}

export interface ImageOptions extends DialectOptions, LoadPathOptions, ReadAsOptions {
  readonly tier: "interpreter" | "javascript";
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function loadPathOption(): Option {
  const description = "a directory in which require looks for modules; may be repeated";
  return new Option("-L, --load-path <directory>", description).argParser(collect);
}

export function loadPathOf({ loadPath = [] }: LoadPathOptions): string[] {
  return loadPath.map((directory: string) => withFinalSlash(resolve(directory)));
}

export function readAsOption(): Option {
  const description = "read Common Lisp with another implementation's features and extension packages";
  return new Option("--as <lisp>", description).choices(["sbcl"]);
}

export function addImageOptions(command: Command): Command {
  return addDialectOption(command)
    .addOption(loadPathOption())
    .addOption(readAsOption())
    .addOption(
      new Option("--tier <tier>", "interpreter turns the JavaScript tier off")
        .choices(["javascript", "interpreter"])
        .default("javascript"),
    );
}

export function fail(session: Session, message: string): void {
  session.host.writeError(harmless(`situ: error: ${message}\n`));
  session.status = exitStatus.failure;
}

/** Runs an operation on a file, and says whether it worked. If it fails, so does the command. */
export function attemptOnFile(session: Session, verb: string, path: string, operation: () => void): boolean {
  try {
    operation();
    return true;
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    fail(session, `cannot ${verb} ${path}: ${thrown.message}`);
    return false;
  }
}

/** Whether a command that needs source text can go on with a file. One that cannot be read is left for it to report. */
export function isSource(session: Session, verb: string, path: string): boolean {
  const { files } = session.host;
  // A pipe has no size, and what is read from it here would be lost.
  if (!files.status(path)?.size || files.status(path)?.kind === "directory") return true;
  return attemptOnFile(session, verb, path, (): void => {
    if (hasMagicNumber(files.readFile(path))) throw new FileSystemError("it is a compiled file; name its source");
  });
}

export function createImage(language: Language, host: Host, options: ImageOptions): Image {
  const image = language.createImage(host, options.tier);
  arm(image);
  offerJavaScript(image);
  for (const directory of loadPathOf(options)) language.addToLoadPath(image, directory);
  if (options.as !== undefined) language.readAs?.(image, options.as);
  return image;
}

/** An error that Lisp does not handle is reported, and fails the command. */
function reportingErrors(session: Session, language: Language, image: Image, body: () => void): void {
  try {
    language.run(image, body);
  } catch (thrown: unknown) {
    if (!(thrown instanceof UnhandledError)) throw thrown;
    session.status = exitStatus.failure;
    session.host.writeError(renderUnhandledError(thrown, session.host.files));
  }
}

/** Runs `body`, and then writes out the files that the image has left open, however that ends. */
export function finishing(session: Session, language: Language, image: Image, body: () => void): void {
  let isCutShort = false;
  try {
    body();
  } catch (thrown: unknown) {
    isCutShort = thrown instanceof Termination;
    throw thrown;
  } finally {
    reportingErrors(session, language, image, () => language.finish(image, isCutShort));
  }
}

/** Runs `body` in a fresh image. */
export function withImage(
  session: Session,
  language: Language,
  options: ImageOptions,
  body: (image: Image) => void,
): void {
  const image = createImage(language, session.host, options);
  finishing(session, language, image, () => reportingErrors(session, language, image, () => body(image)));
}
