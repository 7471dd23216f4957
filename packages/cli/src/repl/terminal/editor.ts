// Edits a form as a whole, over all its lines. Node 20's readline can edit only the last line, so it only decodes keys.
import type { Reply } from "../link.ts";
import { breakLine, type Draft, editFor, emptyDraft, insert, moveVertically, textOf } from "./draft.ts";
import type { History } from "./history.ts";
import type { Keyboard, Press } from "./keyboard.ts";
import type { Screen } from "./screen.ts";
import { indentationAfter, tokenAtEnd } from "./syntax.ts";

/** What an entry of the REPL has, and a line that a program reads has not. */
export interface Assistance {
  readonly history: History;
  isComplete(text: string): Promise<boolean>;
  completions(token: string): Promise<readonly string[]>;
}

export interface Devices {
  readonly keyboard: Keyboard;
  readonly screen: Screen;
  suspend(): void;
}

function commonStart(names: readonly string[]): string {
  return names.reduce((common: string, name: string): string => {
    let length = 0;
    while (length < common.length && common[length] === name[length]) length++;
    return common.slice(0, length);
  });
}

/** Serves for one entry or line. */
export class Editor {
  private draft: Draft = emptyDraft;
  /** The history, with what has been typed over it, and last the new entry. */
  private readonly versions: string[];
  private version: number;

  constructor(
    private readonly devices: Devices,
    private readonly prompt: string,
    private readonly assistance: Assistance | undefined,
  ) {
    this.versions = [...(assistance?.history.entries ?? []), ""];
    this.version = this.versions.length - 1;
  }

  async edit(): Promise<Reply> {
    const { keyboard, screen } = this.devices;
    for (;;) {
      if (keyboard.isEmpty) screen.draw(this.prompt, this.draft);
      const press = await keyboard.next();
      const reply = await this.handle(press.name === "C-r" ? await this.search() : press);
      if (reply === undefined) continue;
      screen.finish(this.prompt, textOf(this.draft) + (reply.kind === "interrupted" ? "^C" : ""));
      return reply;
    }
  }

  private async handle({ name, text }: Press): Promise<Reply | undefined> {
    const { draft, devices } = this;
    if (name === "return" || name === "enter") return this.enter();
    if (name === "C-c") return { kind: "interrupted" };
    if (name === "C-d" && textOf(draft) === "") return { kind: "end" };
    if (name === "text") this.draft = insert(draft, text);
    else if (name === "tab") await this.complete();
    else if (name === "up" || name === "C-p") this.draft = moveVertically(draft, -1) ?? this.recall(this.version - 1);
    else if (name === "down" || name === "C-n") this.draft = moveVertically(draft, 1) ?? this.recall(this.version + 1);
    else if (name === "C-l") devices.screen.clear();
    else if (name === "C-z") {
      devices.screen.finish(this.prompt, textOf(draft));
      devices.suspend();
    } else this.draft = editFor(name)?.(draft) ?? draft;
    return undefined;
  }

  private async enter(): Promise<Reply | undefined> {
    const { assistance, draft, devices } = this;
    const text = textOf(draft);
    if (assistance !== undefined && !(await assistance.isComplete(`${text}\n`))) {
      // Keys that are waiting were pasted, with their own indentation.
      this.draft = devices.keyboard.isEmpty ? breakLine(draft) : insert(draft, "\n");
      return undefined;
    }
    assistance?.history.add(text);
    return { kind: "text", text };
  }

  private recall(version: number): Draft {
    if (version < 0 || version >= this.versions.length) return this.draft;
    this.versions[this.version] = textOf(this.draft);
    this.version = version;
    return { ...this.draft, before: this.versions[version], after: "" };
  }

  /** Completes as far as is certain, or else lists the choices. At the start of a line it indents. */
  private async complete(): Promise<void> {
    const { draft, assistance, devices } = this;
    const token = tokenAtEnd(draft.before);
    if (assistance === undefined) this.draft = insert(draft, "\t");
    else if (token === "") this.indent();
    else {
      const names = await assistance.completions(token);
      const certain = names.length > 0 ? commonStart(names) : token;
      if (certain.length > token.length)
        this.draft = { ...draft, before: draft.before.slice(0, -token.length) + certain };
      else if (names.length > 1) {
        devices.screen.finish(this.prompt, textOf(draft));
        devices.screen.list(names);
      }
    }
  }

  private indent(): void {
    const { before, after, killed } = this.draft;
    const above = before.slice(0, before.lastIndexOf("\n") + 1);
    if (before.slice(above.length).trim() !== "") return;
    this.draft = { before: above + " ".repeat(indentationAfter(above)), after: after.replace(/^ +/, ""), killed };
  }

  /** Searches back through the history as a text is typed. Gives the key that ended the search. */
  private async search(): Promise<Press> {
    const { keyboard, screen } = this.devices;
    const start = this.version;
    for (let wanted = ""; ; ) {
      screen.draw(`search for "${wanted.slice(-20)}": `, this.draft);
      const press = await keyboard.next();
      if (press.name === "text") wanted += press.text.replace(/\p{Cc}/gu, " ");
      else if (press.name === "backspace") wanted = [...wanted].slice(0, -1).join("");
      else if (press.name !== "C-r") return press;
      const limit = press.name === "C-r" ? this.version : start;
      this.draft = this.recall(this.versions.slice(0, limit).findLastIndex((each: string) => each.includes(wanted)));
    }
  }
}
