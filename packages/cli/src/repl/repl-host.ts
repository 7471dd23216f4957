// The REPL and the Lisp program share the standard input and the screen, so both go through this host.
import { isatty } from "node:tty";
import type { CharacterSet, FileSystem, Host, Processes } from "@situ-lisp/runtime/internal";
import { type Advisor, TerminalClient } from "./terminal-client.ts";

const styles = { prompt: "1;36", error: "1;31", choice: "1;33", quiet: "2" } as const;

/** More of an unfinished line than this is not a prompt. */
const longestPrompt = 1000;
const longEntry = 2000;

type FullHost = Host & Required<Omit<Host, "emacs">>;

/** It has every member, so that a program can do in the REPL whatever it can under `situ run`. */
export class ReplHost implements FullHost {
  readonly files: FileSystem;
  readonly arguments: readonly string[];
  readonly interactive: boolean;
  readonly operatingSystem: string;
  /** How many lines have been read, by the REPL or by the program. */
  linesRead = 0;
  /** What Ctrl-C does. It may return. */
  onInterrupt: () => void = () => undefined;
  private readonly colour: boolean;
  private readonly terminal: TerminalClient | undefined;
  /** The terminal, unless it cannot move its cursor. */
  private readonly editor: TerminalClient | undefined;
  private unfinishedLine = "";
  private received = "";

  constructor(private readonly base: FullHost) {
    this.files = base.files;
    this.arguments = base.arguments;
    this.interactive = base.interactive;
    this.operatingSystem = base.operatingSystem;
    const capable = this.interactive && base.environmentVariable("TERM") !== "dumb";
    this.colour = capable && isatty(2) && !base.environmentVariable("NO_COLOR");
    this.terminal = this.interactive ? new TerminalClient() : undefined;
    this.editor = capable ? this.terminal : undefined;
  }

  get processes(): Processes {
    return this.base.processes;
  }

  get collector(): FullHost["collector"] {
    return this.base.collector;
  }

  get emacs(): Host["emacs"] {
    return this.base.emacs;
  }

  startEditor(dialect: string): void {
    this.editor?.send({ kind: "start", dialect, colour: this.colour });
  }

  paint(style: keyof typeof styles, text: string): string {
    return this.colour ? `\x1b[${styles[style]}m${text}\x1b[0m` : text;
  }

  checkInterrupt(): void {
    if (this.terminal?.takeInterrupt()) this.onInterrupt();
  }

  writeOutput(text: string): void {
    this.base.writeOutput(text);
    this.noteWritten(text);
  }

  writeError(text: string): void {
    this.base.writeError(text);
    if (this.interactive) this.noteWritten(text);
  }

  freshLine(): void {
    if (this.unfinishedLine !== "") this.writeOutput("\n");
  }

  flush(): void {
    this.base.flush();
  }

  showProgress(text: string): void {
    this.base.showProgress(text);
  }

  noteTranslating(words: number): void {
    this.base.noteTranslating(words);
  }

  noteTranslated(): void {
    this.base.noteTranslated();
  }

  noteCompiling(isCompiling: boolean): void {
    this.base.noteCompiling(isCompiling);
  }

  bundledModule(name: string): Uint8Array | undefined {
    return this.base.bundledModule(name);
  }

  unicodeNames(): string | undefined {
    return this.base.unicodeNames();
  }

  characterSet(name: string): CharacterSet | undefined {
    return this.base.characterSet(name);
  }

  setTicking(isTicking: boolean): void {
    this.base.setTicking(isTicking);
  }

  processorTime(): number {
    return this.base.processorTime();
  }

  get buildIdentity(): string {
    return this.base.buildIdentity;
  }

  environmentVariable(name: string): string | undefined {
    return this.base.environmentVariable(name);
  }

  /** The program gets a line at a time, so that what it does not read is left for the REPL. */
  readInput(): string | undefined {
    if (this.editor === undefined) return this.readPlainLine();
    for (;;) {
      this.flush();
      const reply = this.editor.read({ kind: "line", prompt: this.unfinishedLine });
      this.unfinishedLine = "";
      if (reply.kind === "text") return this.counted(`${reply.text}\n`);
      if (reply.kind === "end") return undefined;
      this.onInterrupt();
    }
  }

  /** Whole forms, unless the input ends inside one. Nothing at the end of the input. */
  readEntry(prompt: string, advisor: Advisor): string | undefined {
    const entry = this.editor ? this.editEntry(this.editor, prompt, advisor) : this.readPlainEntry(prompt, advisor);
    // A Ctrl-C that came while nothing ran is not for this entry.
    if (this.editor === undefined) this.terminal?.takeInterrupt();
    return entry;
  }

  private editEntry(editor: TerminalClient, prompt: string, advisor: Advisor): string | undefined {
    this.flush();
    const reply = editor.read({ kind: "entry", prompt: this.paint("prompt", prompt) }, advisor);
    if (reply.kind === "text") return this.counted(`${reply.text}\n`);
    return reply.kind === "end" ? undefined : "";
  }

  private readPlainEntry(prompt: string, advisor: Advisor): string | undefined {
    if (this.interactive) this.writeOutput(prompt);
    let entry = "";
    for (let line = this.readPlainLine(); line !== undefined; line = this.readPlainLine()) {
      entry += line.replace(/\r\n$/, "\n");
      // Each check reads the whole entry again, so a long one is not checked while an indented line is waiting.
      const goesOn = entry.length > longEntry && /^[ \t]/.test(this.received);
      if (!goesOn && advisor.isComplete(entry)) break;
    }
    return entry === "" ? undefined : entry;
  }

  private readPlainLine(): string | undefined {
    while (!this.received.includes("\n")) {
      const more = this.base.readInput();
      if (more === undefined) break;
      this.received += more;
    }
    const line = this.received.slice(0, this.received.indexOf("\n") + 1 || undefined);
    this.received = this.received.slice(line.length);
    if (this.interactive && line.endsWith("\n")) this.unfinishedLine = "";
    return line === "" ? undefined : this.counted(line);
  }

  private counted(text: string): string {
    this.linesRead += text.split("\n").length - 1;
    return text;
  }

  private noteWritten(text: string): void {
    const end = text.lastIndexOf("\n");
    this.unfinishedLine = (end < 0 ? this.unfinishedLine + text : text.slice(end + 1)).slice(-longestPrompt);
  }
}
