// The host of an embedded image: files in memory, and the streams and environment that the application gives.

import { FileSystemError, type Host, MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { expectContents, expectFiles, expectOptions, expectString } from "./options.ts";
import type { Files, LispOptions, SourceOptions } from "./types.ts";

export const defaultSourceName = "input";

export function sourceNameOf(options: SourceOptions): string {
  return expectString(expectOptions(options, ["name"]).name ?? defaultSourceName, "name");
}

export function absolutePath(path: string): string {
  return expectString(path, "path").startsWith("/") ? path : `/${path}`;
}

export function putFile(files: MemoryFileSystem, path: string, contents: string | Uint8Array): void {
  try {
    files.makeDirectory(absolutePath(path).replace(/[^/]*$/, ""));
    files.writeFile(absolutePath(path), typeof contents === "string" ? new TextEncoder().encode(contents) : contents);
  } catch (thrown: unknown) {
    throw thrown instanceof FileSystemError ? new Error(`Cannot write ${path}: ${thrown.message}.`) : thrown;
  }
}

export function fileSystemOf(initial: Files = {}): MemoryFileSystem {
  const files = new MemoryFileSystem();
  for (const [path, contents] of Object.entries(expectFiles(initial))) putFile(files, path, expectContents(contents));
  return files;
}

/** A text is already decoded, and the byte-order mark keeps a `coding:` cookie in it from saying otherwise. */
export function sourceFileContents(contents: string | Uint8Array): string | Uint8Array {
  return typeof contents === "string" ? contents.replace(/^\ufeff?/, "\ufeff") : contents;
}

function inputText(given: unknown): string | undefined {
  return given === undefined || given === null ? undefined : expectString(given, "input");
}

/** Runs the application's own code, whose exceptions are no faults of Situ. */
export type CallOut = <Result>(action: () => Result) => Result;

export class EmbeddedHost implements Host {
  readonly files: MemoryFileSystem;
  readonly interactive: boolean = false;
  readonly arguments: readonly string[] = [];
  private readonly environment: ReadonlyMap<string, string | undefined>;
  private input: LispOptions["input"];

  constructor(
    private readonly options: LispOptions,
    private readonly callOut: CallOut,
  ) {
    this.files = fileSystemOf(options.files);
    this.environment = new Map(Object.entries(options.environment ?? {}));
    this.input = typeof options.input === "function" ? options.input : inputText(options.input);
  }

  writeOutput(text: string): void {
    this.callOut(() => this.options.output?.(text));
  }

  writeError(text: string): void {
    this.callOut(() => this.options.errorOutput?.(text));
  }

  /** Nothing is held back. */
  flush(): void {}

  readInput(): string | undefined {
    const { input } = this;
    if (typeof input === "function") return this.callOut(() => inputText(input()));
    this.input = undefined;
    return input;
  }

  environmentVariable(name: string): string | undefined {
    return this.environment.get(name);
  }
}
