// Everything that an image can reach outside itself.
import type { FileDetails } from "./file-details.ts";
import type { Processes } from "./processes.ts";

export interface FileStatus {
  readonly kind: "file" | "directory";
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

export interface FileHandle {
  /** Returns the number of bytes read, which is 0 at the end of the file. */
  read(buffer: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  size(): number;
  close(): void;
}

/** What a file system throws when an operation fails. The message is the cause, such as "permission denied". */
export class FileSystemError extends Error {}

export class PosixError extends Error {
  constructor(
    readonly errno: number,
    cause: string,
  ) {
    super(cause);
  }
}

export type PosixCall = (paths: readonly string[], numbers: readonly number[]) => readonly (string | number)[];

/** Paths are absolute, with `/` between their parts. */
export interface FileSystem {
  /** Ends in `/`. */
  currentDirectory(): string;
  /** Follows links. Nothing if there is no such file. */
  status(path: string): FileStatus | undefined;
  /** The path with its links resolved. */
  realPath(path: string): string;
  /** The names in a directory. */
  list(path: string): string[];
  readFile(path: string): Uint8Array;
  /** Replaces the file at once, so that no reader sees a part of it. */
  writeFile(path: string, bytes: Uint8Array): void;
  /**
   * "create" makes an empty file, with the permissions of the file `model` if there is one; "update" writes to a file
   * that exists. Both can also read.
   */
  open(path: string, mode: "read" | "create" | "update", model?: string): FileHandle;
  rename(from: string, to: string): void;
  /** Removes a file or an empty directory. */
  remove(path: string): void;
  /** Makes missing parents too. */
  makeDirectory(path: string): void;
  readonly details?: FileDetails;
  /** A path as other programs take it, where that differs. */
  toNative?(path: string): string;
  /** Makes a system call, such as "chmod", or throws a `PosixError`. Only the machine's own file system has this. */
  callPosix?(name: string, ...args: Parameters<PosixCall>): ReturnType<PosixCall>;
}

export type StandardStream = "input" | "output" | "error output";

/** What a host throws when one of its standard streams fails. An image signals it as a stream error. */
export class StreamFailure extends Error {
  constructor(
    readonly stream: StandardStream,
    cause: string,
  ) {
    super(`Cannot ${stream === "input" ? "read" : "write to"} the standard ${stream}: ${cause}.`);
  }
}

/** An encoding without state, such as Windows-1252 or Shift JIS. */
export interface CharacterSet {
  /** Gives U+FFFD for what is not a character. */
  decode(octets: Uint8Array): string;
  /** May give anything for a character that the set lacks. */
  encode(text: string): Uint8Array;
}

/** The Lisp that comes with the user's Emacs. A path names a source file as `NAME.el`, even where it is compressed. */
export interface InstalledEmacs {
  /** As `load-path` has them, with no final `/`. The first holds the others. */
  readonly directories: readonly string[];
  /** A text that changes when the file does. Nothing if there is no such file. */
  stamp(path: string): string | undefined;
  read(path: string): Uint8Array;
  /** What was last stored under this name, if it has this stamp and this build of Situ stored it. */
  recall(name: string, stamp: string): Uint8Array | undefined;
  store(name: string, stamp: string, contents: Uint8Array): void;
}

export interface Collector {
  /** Lets go of the targets of weak references, which the engine would keep for the rest of its turn. */
  release(): void;
  /** Does that, and then collects all garbage. */
  collect(): void;
}

export interface Host {
  readonly files: FileSystem;
  writeOutput(text: string): void;
  writeError(text: string): void;
  /** Sends on what the two writers have held back. */
  flush(): void;
  /** Waits for more of the standard input. Nothing at its end. */
  readInput(): string | undefined;
  /** Whether a person is at the standard input and output. */
  readonly interactive: boolean;
  /** The arguments meant for the Lisp program. */
  readonly arguments: readonly string[];
  environmentVariable(name: string): string | undefined;
  /** Only the commands that run a program have it: never a tool that looks at one, nor an embedded image. */
  readonly processes?: Processes;
  /** The compiled file of a module that comes with Situ, such as "asdf". */
  bundledModule?(name: string): Uint8Array | undefined;
  /** A line for each character: its code in hexadecimal, its name and its aliases, with ";" between them. */
  unicodeNames?(): string | undefined;
  /** Differs between any two builds of Situ. Systems that another build compiled are compiled again. */
  readonly buildIdentity?: string;
  /** Where Emacs Lisp finds the definitions that Situ does not have itself. */
  readonly emacs?: InstalledEmacs | undefined;
  /** As Node names it: "linux", "darwin", "win32" and so on. */
  readonly operatingSystem?: string | undefined;
  /** Finds an encoding by a name in lower case. Without this, an image has the 8-bit ones that `TextDecoder` knows. */
  characterSet?(name: string): CharacterSet | undefined;
  /** In milliseconds, from any start. */
  processorTime?(): number;
  /** Without one, what is weakly held is kept. */
  readonly collector?: Collector;
  /** Starts or stops ringing the image's alarm now and then, for no cause, so that translated code polls. */
  setTicking?(isTicking: boolean): void;
  /** Shows a passing line about long work, if a person is watching. The empty text removes it. */
  showProgress?(text: string): void;
  /** Told when the compilation of a file starts and ends, which is work that other settings of the engine suit. */
  noteCompiling?(isCompiling: boolean): void;
  /** Told of each piece of bytecode that is translated to JavaScript, by its length, for the same purpose. */
  noteTranslating?(words: number): void;
  /** @internal Told when that is over. */
  noteTranslated?(): void;
}

export function withFinalSlash(path: string): string {
  return path.endsWith("/") ? path : `${path}/`;
}

/** A path as messages show it: relative, if it is below the current directory. */
export function displayPath({ files }: Host, path: string): string {
  const directory = files.currentDirectory();
  return path.startsWith(directory) ? path.slice(directory.length) : path;
}
