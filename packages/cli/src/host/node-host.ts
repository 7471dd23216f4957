// Lisp runs without returning to the event loop, so all input and output here is synchronous.
import { existsSync, readFileSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { isatty } from "node:tty";
import { harmless } from "@situ-lisp/reader/internal";
import type { InstalledEmacs } from "@situ-lisp/runtime/internal";
import { ExitRequest, type FileSystem, type Host } from "@situ-lisp/runtime/internal";
import { announceWork } from "../engine.ts";
import { findInstalledEmacs } from "./installed-emacs.ts";
import { nodeFileSystem } from "./node-file-system.ts";

const heldBackLimit = 1 << 14;

function errorCode(thrown: unknown): unknown {
  return thrown instanceof Error && "code" in thrown ? thrown.code : undefined;
}

/** Repeats an operation for as long as a descriptor that does not block is not ready. */
function whenReady(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (thrown: unknown) {
      if (errorCode(thrown) !== "EAGAIN" && errorCode(thrown) !== "EINTR") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
  } catch (thrown: unknown) {
    // Nobody is listening any more, as after `| head`.
    throw errorCode(thrown) === "EPIPE" ? new ExitRequest(0) : thrown;
  }
}

/** The build puts the compiled Lisp modules beside the command. */
function readBundled(name: string): Buffer | undefined {
  const path = join(__dirname, "lisp", name);
  return existsSync(path) ? readFileSync(path) : undefined;
}

export class NodeHost implements Host {
  readonly files: FileSystem = nodeFileSystem;
  arguments: readonly string[] = [];
  readonly operatingSystem: string = process.platform;
  private heldBack = "";
  private identity: string | undefined;
  private installed: { readonly emacs: InstalledEmacs | undefined } | undefined;
  private progressShown = false;
  /** Whether output has left a line unfinished, which a progress line would overwrite. */
  private midLine = false;
  private readonly decoder = new TextDecoder();

  get interactive(): boolean {
    return isatty(0) && isatty(1);
  }

  /** Whole lines go out at once, so that a program that is killed or hangs has shown how far it came. */
  writeOutput(text: string): void {
    this.heldBack += text;
    if (this.heldBack.length > heldBackLimit || text.includes("\n")) this.flush();
  }

  writeError(text: string): void {
    this.flush();
    this.write(2, text);
  }

  flush(): void {
    const text = this.heldBack;
    this.heldBack = "";
    if (text !== "") this.write(1, text);
  }

  private write(descriptor: number, text: string): void {
    this.showProgress("");
    writeAll(descriptor, text);
    if (text !== "") this.midLine = !text.endsWith("\n");
  }

  showProgress(text: string): void {
    if (this.progressShown) writeAll(2, "\r\x1b[K");
    this.progressShown = text !== "" && !this.midLine && isatty(2) && process.env.TERM !== "dumb";
    // Wrapping is off meanwhile, since only one row can be erased.
    if (this.progressShown) writeAll(2, `\x1b[?7l${harmless(text)}\x1b[?7h`);
  }

  bundledModule(name: string): Uint8Array | undefined {
    return /^[\w-]+(\/[\w-]+)?$/.test(name) ? readBundled(`${name}.sfasl`) : undefined;
  }

  unicodeNames(): string | undefined {
    return readBundled("../unicode-names.txt")?.toString();
  }

  get buildIdentity(): string {
    this.identity ??= readBundled("identity.txt")?.toString() ?? "";
    return this.identity;
  }

  get emacs(): InstalledEmacs | undefined {
    this.installed ??= { emacs: findInstalledEmacs(this.buildIdentity) };
    return this.installed.emacs;
  }

  readInput(): string | undefined {
    this.flush();
    const buffer = new Uint8Array(1 << 16);
    const count = whenReady(() => readSync(0, buffer));
    return count === 0 ? undefined : this.decoder.decode(buffer.subarray(0, count), { stream: true });
  }

  noteCompiling(isCompiling: boolean): void {
    announceWork(isCompiling ? "compiling" : "running");
  }

  environmentVariable(name: string): string | undefined {
    return process.env[name];
  }
}
