import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isatty } from "node:tty";
import { harmless } from "@situ-lisp/reader/internal";
import {
  type CharacterSet,
  type FileSystem,
  type Host,
  type InstalledEmacs,
  type Processes,
  StreamFailure,
} from "@situ-lisp/runtime/internal";
import { announceWork, endTranslation, startTranslation } from "../engine.ts";
import { NodeProcesses } from "../processes/client.ts";
import { setTicking, Termination } from "../supervision/supervised.ts";
import { nodeCollector } from "./collector.ts";
import { findInstalledEmacs } from "./installed-emacs.ts";
import { nodeFileSystem } from "./node-file-system.ts";
import { StandardIo } from "./standard-io.ts";

const heldBackLimit = 1 << 14;

/** The build puts the compiled Lisp modules beside the command. */
function readBundled(name: string): Buffer | undefined {
  const path = join(__dirname, "lisp", name);
  return existsSync(path) ? readFileSync(path) : undefined;
}

export class NodeHost implements Host {
  files: FileSystem = nodeFileSystem;
  readonly processes: Processes = new NodeProcesses();
  arguments: readonly string[] = [];
  readonly operatingSystem: string = process.platform;
  readonly setTicking = setTicking;
  readonly collector = nodeCollector;
  private heldBack = "";
  private identity: string | undefined;
  private installed: { readonly emacs: InstalledEmacs | undefined } | undefined;
  private progressShown = false;
  /** Whether output has left a line unfinished, which a progress line would overwrite. */
  private midLine = false;
  private readonly io = new StandardIo();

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
    this.write("error output", text);
  }

  flush(): void {
    const text = this.heldBack;
    this.heldBack = "";
    if (text !== "") this.write("output", text);
  }

  private write(stream: "output" | "error output", text: string): void {
    this.showProgress("");
    this.io.write(stream, text);
    if (text !== "") this.midLine = !text.endsWith("\n");
  }

  showProgress(text: string): void {
    if (this.progressShown) this.io.write("error output", "\r\x1b[K");
    this.progressShown = text !== "" && !this.midLine && isatty(2) && process.env.TERM !== "dumb";
    // Wrapping is off meanwhile, since only one row can be erased.
    if (this.progressShown) this.io.write("error output", `\x1b[?7l${harmless(text)}\x1b[?7h`);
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
    return this.io.read();
  }

  get pipeHasClosed(): boolean {
    return this.io.pipeClosedAt !== undefined;
  }

  /** For a message about output that has failed, which may fail in its turn. */
  writeLastWords(text: string): void {
    try {
      this.io.write("error output", text);
    } catch (thrown: unknown) {
      if (!(thrown instanceof StreamFailure || thrown instanceof Termination)) throw thrown;
    }
  }

  characterSet(name: string): CharacterSet | undefined {
    return require(join(__dirname, "character-sets.cjs")).characterSet(name);
  }

  processorTime(): number {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  }

  noteCompiling(isCompiling: boolean): void {
    announceWork(isCompiling ? "compiling" : "running");
  }

  noteTranslating(words: number): void {
    startTranslation(words);
  }

  noteTranslated(): void {
    endTranslation();
  }

  environmentVariable(name: string): string | undefined {
    return process.env[name];
  }
}
