// A script's `#!` line makes the system run `situ run SCRIPT ARGUMENT...`, and those arguments are not for Situ.
import { type FileSystem, FileSystemError } from "@situ-lisp/runtime/internal";
import type { Command, Option } from "commander";
import { resolve } from "./host/paths.ts";

/** The words after `situ run` in a file's `#!` line. Nothing, if it has no such line. */
function wordsAfterRun(files: FileSystem, file: string): string[] | undefined {
  const path = resolve(file);
  // A pipe has no size, and what is read from it here would be lost.
  if (!files.status(path)?.size) return undefined;
  try {
    const [handle, start] = [files.open(path, "read"), new Uint8Array(1024)];
    try {
      const text = new TextDecoder().decode(start.subarray(0, handle.read(start, 0)));
      const rest = /^#!.*?\bsitu[\w.@-]*[ \t]+run(?!\S)(.*)/.exec(text)?.[1];
      return rest === undefined ? undefined : (rest.match(/\S+/g) ?? []);
    } finally {
      handle.close();
    }
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return undefined;
    throw thrown;
  }
}

/** The script is the first file, or a later one if its own line names the files before it. */
function findScript(run: Command, files: FileSystem, args: readonly string[]): number | undefined {
  const takesValue = (word: string): boolean =>
    run.options.some(({ short, long, required }: Option) => required && (word === short || word === long));
  const earlier: string[] = [];
  for (let index = 1; index < args.length && args[index] !== "--"; index++) {
    if (takesValue(args[index])) index++;
    else if (!args[index].startsWith("-")) {
      const words = wordsAfterRun(files, args[index]);
      if (words !== undefined && earlier.every((file: string) => words.includes(file))) return index;
      earlier.push(args[index]);
    }
  }
  return undefined;
}

/** Parts the command line into what is for Situ and what is for the program: all after a script, or after `--`. */
export function splitArguments(program: Command, files: FileSystem, args: readonly string[]): [string[], string[]] {
  const run = args[0] === "run" ? program.commands.find((command: Command) => command.name() === "run") : undefined;
  const script = run && findScript(run, files, args);
  const end = script !== undefined ? script + 1 : args.includes("--") ? args.indexOf("--") : args.length;
  return [args.slice(0, end), args.slice(args[end] === "--" ? end + 1 : end)];
}
