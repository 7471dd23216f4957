import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { harmless } from "@situ-lisp/reader/internal";
import { claimedDialect, type FileSystem, FileSystemError, type Interactive } from "@situ-lisp/runtime/internal";
import { type Command, Option } from "commander";
import { announceWork } from "./engine.ts";
import { emacsDirectoryVariable, hasEmacsSource } from "./host/installed-emacs.ts";
import { resolve } from "./host/paths.ts";

/** A dialect is imported when it is wanted, so that no program pays for one that it does not use. */
const dialects: Readonly<Record<string, { readonly extension: string; load(): Promise<Language & Interactive> }>> = {
  "common-lisp": { extension: ".lisp", load: async () => commonLisp },
  "emacs-lisp": { extension: ".el", load: async () => (await import("@situ-lisp/emacs-lisp/internal")).emacsLisp },
};

export interface DialectOptions {
  readonly dialect?: string;
  readonly emacsLispDirectory?: string;
}

function dialectOfName(file: string): string | undefined {
  return Object.keys(dialects).find((name: string) => file.toLowerCase().endsWith(dialects[name].extension));
}

function refuseMixedDialects(command: Command): void {
  const named = new Set(command.args.flatMap((file: string) => dialectOfName(file) ?? []));
  if (named.size > 1 && command.opts<DialectOptions>().dialect === undefined)
    command.error("error: the files are of two dialects, and an image has one");
}

function chooseEmacs(command: Command): void {
  const directory = command.opts<DialectOptions>().emacsLispDirectory;
  if (!directory) return;
  if (directory !== "none" && !hasEmacsSource(directory))
    command.error(harmless(`error: ${directory} is not Emacs's Lisp directory, which has loadup.el and subr.el`));
  process.env[emacsDirectoryVariable] = directory;
}

export function addDialectOption(command: Command): Command {
  return command
    .hook("preAction", refuseMixedDialects)
    .hook("preAction", chooseEmacs)
    .addOption(
      new Option("--emacs-lisp-directory <directory>", "the Lisp source of an installed Emacs, or none").env(
        emacsDirectoryVariable,
      ),
    )
    .addOption(
      new Option("--dialect <name>", "overrides what the first file's name says").choices(Object.keys(dialects)),
    );
}

/** A file that cannot be read has no dialect. Loading it will say what is wrong. */
function dialectOfFile(files: FileSystem, file: string): string | undefined {
  const named = dialectOfName(file);
  // A compiled file may have any other name.
  if (named !== undefined) return named;
  try {
    return claimedDialect(files.readFile(resolve(file)));
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return undefined;
    throw thrown;
  }
}

export async function chooseLanguage(
  files: FileSystem,
  options: DialectOptions,
  file: string | undefined,
): Promise<Language & Interactive> {
  const name = options.dialect ?? (file && dialectOfFile(files, file)) ?? "";
  const language = await dialects[Object.hasOwn(dialects, name) ? name : "common-lisp"].load();
  announceWork("running");
  return language;
}
