// Finds the Lisp source of the user's Emacs, and keeps what is made of it in the user's cache folder.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { FileSystemError, type InstalledEmacs } from "@situ-lisp/runtime/internal";
import { nodeFileSystem as files } from "./node-file-system.ts";

/** Names the directory, or says "none". The command's option sets it, so that subprocesses agree. */
export const emacsDirectoryVariable = "SITU_EMACS_LISP_DIRECTORY";

const usualPrefixes: readonly string[] = ["/usr", "/usr/local", "/opt/homebrew", "/opt/local"];

/** An Emacs may come with compiled files alone, which are of no use. */
export function hasEmacsSource(directory: string): boolean {
  return existsSync(join(directory, "loadup.el")) && storedPath(join(directory, "subr.el")) !== undefined;
}

function storedPath(path: string): string | undefined {
  return [path, `${path}.gz`].find((each: string) => files.status(each)?.kind === "file");
}

/** Newest first. */
function lispDirectoriesUnder(prefix: string): string[] {
  const share = join(prefix, "share", "emacs");
  const versions = files.status(share)?.kind === "directory" ? files.list(share) : [];
  return versions
    .filter((name: string) => /^\d/.test(name))
    .sort((a: string, b: string) => Number.parseFloat(b) - Number.parseFloat(a))
    .map((version: string) => join(share, version, "lisp"));
}

function findLispDirectory(): string | undefined {
  const program = (process.env.PATH ?? "")
    .split(delimiter)
    .map((directory: string) => resolve(directory, "emacs"))
    .find(existsSync);
  const prefixes =
    program === undefined ? usualPrefixes : [dirname(dirname(files.realPath(program))), ...usualPrefixes];
  for (const prefix of prefixes) {
    const found = lispDirectoriesUnder(prefix).find(hasEmacsSource);
    if (found !== undefined) return found;
  }
  return ["/Applications/Emacs.app/Contents/Resources/lisp"].find(hasEmacsSource);
}

/** A cache that cannot be used only costs time. */
function unlessRefused<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return undefined;
    throw thrown;
  }
}

class EmacsOnDisk implements InstalledEmacs {
  readonly directories: readonly string[];
  private readonly cacheDirectory: string;

  constructor(
    root: string,
    private readonly buildIdentity: string,
  ) {
    const listed = Buffer.from(unlessRefused(() => files.readFile(join(root, "subdirs.el"))) ?? []).toString();
    this.directories = [root, ...Array.from(listed.matchAll(/"([\w/-]+)"/g), ([, name]) => join(root, name))];
    const { XDG_CACHE_HOME: cache = "" } = process.env;
    this.cacheDirectory = join(cache.startsWith("/") ? cache : join(homedir(), ".cache"), "situ", "emacs", root);
  }

  stamp(path: string): string | undefined {
    const status = files.status(`${path}.gz`) ?? files.status(path);
    return status?.kind === "file" ? `${status.size}:${status.modified}` : undefined;
  }

  read(path: string): Uint8Array {
    if (!existsSync(`${path}.gz`)) return files.readFile(path);
    const compressed = files.readFile(`${path}.gz`);
    try {
      return process.getBuiltinModule("node:zlib").gunzipSync(compressed);
    } catch {
      throw new FileSystemError("its compressed data are damaged");
    }
  }

  recall(name: string, stamp: string): Uint8Array | undefined {
    const header = this.header(stamp);
    const stored = unlessRefused(() => files.readFile(join(this.cacheDirectory, name)));
    return stored && header.equals(stored.subarray(0, header.length)) ? stored.subarray(header.length) : undefined;
  }

  store(name: string, stamp: string, contents: Uint8Array): void {
    const path = join(this.cacheDirectory, name);
    unlessRefused((): void => {
      files.makeDirectory(dirname(path));
      files.writeFile(path, Buffer.concat([this.header(stamp), contents]));
    });
  }

  private header(stamp: string): Buffer {
    return Buffer.from(`${this.buildIdentity} ${stamp}\n`);
  }
}

export function findInstalledEmacs(buildIdentity: string): InstalledEmacs | undefined {
  const given = process.env[emacsDirectoryVariable];
  const root = given === "none" ? undefined : given ? resolve(given) : unlessRefused(findLispDirectory);
  return root !== undefined && hasEmacsSource(root) ? new EmacsOnDisk(root, buildIdentity) : undefined;
}
