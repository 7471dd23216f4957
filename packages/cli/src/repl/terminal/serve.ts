// The main thread's part of the REPL, in a bundle of its own, which only the REPL on a terminal loads.
import { emitKeypressEvents, type Key } from "node:readline";
import { type FromTerminal, flag, type Link, type ReadRequest, type ToTerminal } from "../link.ts";
import { type Assistance, type Devices, Editor } from "./editor.ts";
import { History, historyPath } from "./history.ts";
import { Keyboard } from "./keyboard.ts";
import { Screen } from "./screen.ts";

/** In milliseconds: how long Lisp may take to notice Ctrl-C before another one offers to end the process. */
const interruptTimeout = 1000;
const statusAfterInterrupt = 130;

function markPastes(on: boolean): void {
  process.stdout.write(on ? "\x1b[?2004h" : "\x1b[?2004l");
}

class Terminal {
  private readonly keyboard = new Keyboard();
  private editing: { readonly devices: Devices; readonly assistance: Assistance } | undefined = undefined;
  /** Whether Lisp waits for the editor. Otherwise it runs, and Ctrl-C is for it. */
  private lispWaits = false;
  private answer: (message: ToTerminal) => void = () => undefined;
  private interruptedAt = 0;
  private warned = false;

  constructor(private readonly link: Link) {}

  receive(message: ToTerminal): void {
    if (message.kind === "start") this.start(message.dialect, message.colour);
    else if (message.kind === "entry" || message.kind === "line") void this.read(message);
    else this.answer(message);
  }

  interrupt(): void {
    if (this.lispWaits) {
      this.keyboard.push({ name: "C-c", text: "" });
      return;
    }
    this.keyboard.discard();
    if (Atomics.exchange(this.link.flags, flag.interrupt, 1) === 0) {
      this.interruptedAt = performance.now();
      this.warned = false;
    } else if (this.warned) process.exit(statusAfterInterrupt);
    else if (performance.now() - this.interruptedAt > interruptTimeout) {
      process.stderr.write("\nThis operation cannot be interrupted. Ctrl-C again ends Situ.\n");
      this.warned = true;
    }
  }

  wakeLisp(): void {
    Atomics.add(this.link.flags, flag.sent, 1);
    Atomics.notify(this.link.flags, flag.sent);
  }

  /** The terminal stays in raw mode while Lisp runs, so that what is typed ahead is neither echoed nor changed. */
  private start(dialect: string, colour: boolean): void {
    const { stdin, stdout } = process;
    emitKeypressEvents(stdin);
    stdin.setRawMode(true);
    stdin.on("keypress", (_: unknown, key: Key): void => {
      if (key.ctrl && key.name === "c") this.interrupt();
      else if (key.ctrl && key.name === "z" && !this.lispWaits) this.suspend();
      else this.keyboard.receive(key);
    });
    for (const event of ["end", "error"]) stdin.on(event, () => process.exit(0));
    markPastes(true);
    process.on("exit", () => markPastes(false));
    this.editing = {
      devices: { keyboard: this.keyboard, screen: new Screen(stdout, colour), suspend: () => this.suspend() },
      assistance: {
        history: new History(historyPath(dialect)),
        isComplete: async (text: string): Promise<boolean> => {
          const answer = await this.ask({ kind: "is-complete", text });
          return answer.kind === "completeness" && answer.complete;
        },
        completions: async (token: string): Promise<readonly string[]> => {
          const answer = await this.ask({ kind: "complete", token });
          return answer.kind === "completions" ? answer.names : [];
        },
      },
    };
  }

  private async read({ kind, prompt }: ReadRequest): Promise<void> {
    if (this.editing === undefined) return;
    const { devices, assistance } = this.editing;
    // A Ctrl-C that Lisp has not seen by now was for what has just finished, or for the line that it now wants.
    const missed = Atomics.exchange(this.link.flags, flag.interrupt, 0) !== 0;
    this.lispWaits = true;
    if (missed && kind === "line") this.interrupt();
    const shown = devices.screen.begin(prompt, kind === "line");
    this.send(await new Editor(devices, shown, kind === "entry" ? assistance : undefined).edit());
  }

  /** Lisp runs while it answers. If it is interrupted then, it may never do so, and asks for a new entry instead. */
  private async ask(question: FromTerminal): Promise<ToTerminal> {
    this.send(question);
    const answer = await new Promise<ToTerminal>((resolve) => {
      this.answer = resolve;
    });
    this.lispWaits = true;
    return answer;
  }

  private send(message: FromTerminal): void {
    this.lispWaits = false;
    this.link.port.postMessage(message);
    this.wakeLisp();
  }

  /** Returns when the shell has brought the process back. */
  private suspend(): void {
    markPastes(false);
    process.stdin.setRawMode(false);
    process.kill(0, "SIGTSTP");
    process.stdin.setRawMode(true);
    markPastes(true);
  }
}

export function serveTerminal(link: Link): void {
  const terminal = new Terminal(link);
  link.port.on("message", (message: ToTerminal) => terminal.receive(message));
  process.on("SIGINT", () => terminal.interrupt());
  terminal.wakeLisp();
}
