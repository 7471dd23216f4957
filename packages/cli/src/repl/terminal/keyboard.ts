import type { Key } from "node:readline";

export interface Press {
  /** As in Emacs: "left", "C-a", "M-return". It is "text" for a character, and for all that is pasted. */
  readonly name: string;
  readonly text: string;
}

/** Holds what is typed until the editor wants it, so that one can type while Lisp runs. */
export class Keyboard {
  private readonly queue: Press[] = [];
  private pasted: string | undefined = undefined;
  private wake: () => void = () => undefined;

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  /** Takes a key as Node's readline decodes it. */
  receive({ name, sequence = "", ctrl, meta }: Key): void {
    if (name === "paste-start") this.pasted = "";
    else if (this.pasted !== undefined && name !== "paste-end") this.pasted += sequence;
    else if (this.pasted !== undefined) {
      this.push({ name: "text", text: this.pasted.replace(/\r\n?/g, "\n") });
      this.pasted = undefined;
    } else if (/^\P{Cc}+$/u.test(sequence)) this.push({ name: "text", text: sequence });
    else this.push({ name: `${ctrl ? "C-" : ""}${meta ? "M-" : ""}${name}`, text: "" });
  }

  discard(): void {
    this.queue.length = 0;
  }

  async next(): Promise<Press> {
    for (;;) {
      const press = this.queue.shift();
      if (press !== undefined) return press;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  push(press: Press): void {
    this.queue.push(press);
    this.wake();
  }
}
