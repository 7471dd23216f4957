import { basename, dirname, extname, join } from "node:path";
import type { Language } from "@situ-lisp/compiler/internal";
import type { Diagnostic } from "@situ-lisp/reader";
import { isError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import {
  addImageOptions,
  attemptOnFile,
  exitStatus,
  type ImageOptions,
  isSource,
  type Session,
  withImage,
} from "../session.ts";

interface CompileOptions extends ImageOptions {
  readonly output?: string;
}

/** Both paths are absolute. */
interface Job {
  readonly input: string;
  readonly output: string;
}

function besideSource(file: string): string {
  return `${file.slice(0, file.length - extname(file).length)}.sfasl`;
}

function write(session: Session, path: string, bytes: Uint8Array): boolean {
  return attemptOnFile(session, "write", path, (): void => {
    session.host.files.makeDirectory(dirname(path));
    session.host.files.writeFile(path, bytes);
  });
}

/** A file with an error stops the build and keeps its earlier compiled file. A warning fails the build but not the file. */
function compileInOrder(session: Session, language: Language, image: Image, jobs: readonly Job[]): void {
  for (const [index, { input, output }] of jobs.entries()) {
    const { result, diagnostics, failure } = language.compileFile(image, input);
    if (failure) session.status = exitStatus.failure;
    if (result === undefined || diagnostics.some(isError)) return;
    if (!write(session, output, result)) return;
    if (index < jobs.length - 1) language.loadFile(image, output);
  }
}

/** Why the jobs would destroy something, if they would. */
function findClash(jobs: readonly Job[]): string | undefined {
  for (const { input, output } of jobs) {
    if (jobs.some((other: Job) => other.input === output))
      return `the compiled file would overwrite the source ${output}`;
    const rival = jobs.find((other: Job) => other.input !== input && other.output === output);
    if (rival !== undefined) return `${input} and ${rival.input} would both be compiled to ${output}`;
  }
  return undefined;
}

export function addCompileCommand(program: Command, session: Session): void {
  const command = program
    .command("compile")
    .description("write NAME.sfasl for each file, loading each result before the next file is compiled")
    .argument("<files...>", "source files, in the order in which they are built")
    .option("-o, --output <path>", "where to write: a file for one source file, or a directory")
    .addHelpText("after", "\nExample:\n  situ compile package.lisp macros.lisp main.lisp");
  addImageOptions(command).action(async (files: string[], options: CompileOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, files[0]);
    const { output } = options;
    const intoDirectory =
      output !== undefined &&
      (output.endsWith("/") || session.host.files.status(resolve(output))?.kind === "directory");
    if (output !== undefined && !intoDirectory && files.length > 1)
      command.error("error: with several files, -o must name a directory");
    const outputOf = (file: string): string =>
      intoDirectory ? join(output, basename(besideSource(file))) : (output ?? besideSource(file));
    const jobs = files.map((file: string): Job => ({ input: resolve(file), output: resolve(outputOf(file)) }));
    const clash = findClash(jobs);
    if (clash !== undefined) command.error(`error: ${clash}`);
    if (!jobs.every(({ input }: Job) => isSource(session, "compile", input))) return;
    withImage(session, language, options, (image: Image): void => {
      // The files are one compilation unit, whose deferred warnings come at its end.
      const deferred = language.compilationUnit(image, () => compileInOrder(session, language, image, jobs));
      if (deferred.some(({ severity }: Diagnostic) => severity !== "style-warning"))
        session.status = exitStatus.failure;
    });
  });
}
