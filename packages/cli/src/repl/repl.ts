// The read-eval-print loop. The debugger is the same loop one level down, called from where the error happened.
import { renderUnhandledError } from "@situ-lisp/api/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { Source } from "@situ-lisp/reader";
import { harmless } from "@situ-lisp/reader/internal";
import {
  Escape,
  ExitRequest,
  type Image,
  type Interaction,
  type Interactive,
  type RestartChoice,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import manifest from "../../package.json" with { type: "json" };
import { completions } from "./completion.ts";
import type { ReplHost } from "./repl-host.ts";
import type { Advisor } from "./terminal-client.ts";

/** Level 0 is the top, and has no error. */
interface Level {
  readonly depth: number;
  readonly error?: UnhandledError;
  readonly restarts: readonly RestartChoice[];
}

class ReturnToLevel extends Escape {
  constructor(readonly depth: number) {
    super();
  }
}

const framesShownAtFirst = 5;

const help = `Keys and commands:
  Enter       evaluates a form that is complete; Alt-Enter always adds a line
  Tab         completes a symbol
  Up, Ctrl-R  go back through the history, and search it
  Ctrl-C      interrupts the program
  Ctrl-D      leaves a level of the debugger, or the REPL
  :quit       leaves the REPL, from any level
The debugger evaluates forms too, and takes these:
  a number    invokes that restart
  :backtrace  shows the error again, with all its frames and restarts
  :abort      leaves this level
  :top        leaves all levels
`;

export class Repl {
  private readonly advisor: Advisor = {
    isComplete: (text: string) => this.interaction.isComplete(this.image, text),
    completions: (token: string) => completions(token, this.interaction.spellings(this.image, token)),
  };
  private readonly interaction: Interaction;
  private level: Level = { depth: 0, restarts: [] };

  constructor(
    private readonly language: Language & Interactive,
    private readonly image: Image,
    private readonly host: ReplHost,
  ) {
    this.interaction = language.interaction;
  }

  run(files: readonly string[]): void {
    const { language, interaction, image, host } = this;
    interaction.start(image, host.interactive ? (error, restarts) => this.debug(error, restarts) : undefined);
    if (host.interactive) {
      host.onInterrupt = () => interaction.interrupt(image);
      image.watchdog = () => host.checkInterrupt();
      host.startEditor(language.name);
      const banner = `Situ ${manifest.version}, ${language.name}. Type :help for help; Ctrl-D leaves.`;
      host.writeOutput(`${host.paint("quiet", banner)}\n`);
    }
    for (const file of files) this.attempt(() => language.loadFile(image, file));
    this.loop(this.level);
  }

  /** Returns at the end of the input. */
  private loop(level: Level): void {
    const { host } = this;
    for (let ended = false; !ended; ) {
      // Reading is attempted too, since a reader macro that is asked whether an entry is complete may never return.
      let source: Source | undefined;
      this.attempt((): void => {
        const prompt = `${this.startLine()}${level.depth > 0 ? ` [${level.depth}]` : ""}> `;
        const firstLine = host.linesRead + 1;
        const text = host.readEntry(harmless(prompt), this.advisor);
        ended = text === undefined;
        if (text !== undefined && !(host.interactive && this.obey(text.trim().toLowerCase(), level)))
          source = new Source(host.interactive ? "repl" : "stdin", text, firstLine);
      });
      if (source !== undefined) this.evaluate(source);
    }
    host.freshLine();
  }

  /** A person who leaves a form also leaves those after it. Piped input goes on, unless it cannot be read. */
  private evaluate(source: Source): void {
    const { host } = this;
    const read = this.interaction.read(this.image, source);
    for (;;) {
      const evaluation = this.attempt(read);
      const values = evaluation && this.attempt(evaluation);
      if (evaluation === undefined || (values === undefined && host.interactive)) return;
      this.startLine();
      for (const value of values ?? []) this.attempt(() => host.writeOutput(`${harmless(value)}\n`));
    }
  }

  /** Carries out an entry if it is a command, and says whether it was. */
  private obey(entry: string, level: Level): boolean {
    const restart = /^\d+$/.test(entry) ? level.restarts[Number(entry)] : undefined;
    if (entry === ":help") this.host.writeOutput(help);
    else if (entry === ":quit") throw new ExitRequest(0);
    else if (level.error === undefined) return false;
    else if (restart !== undefined) restart.invoke();
    else if (entry === ":backtrace") this.showStop(level.error, level.restarts, Number.POSITIVE_INFINITY);
    else if (entry === ":abort") throw new ReturnToLevel(level.depth - 1);
    else if (entry === ":top") throw new ReturnToLevel(0);
    else return false;
    return true;
  }

  /** Gives nothing if `body` was aborted, or had an error that no debugger took. */
  private attempt<Result>(body: () => Result): Result | undefined {
    const { language, interaction, image } = this;
    const { depth } = this.level;
    const description = depth === 0 ? "Return to the top level." : `Return to level ${depth} of the debugger.`;
    const leave = (): never => {
      throw new ReturnToLevel(depth);
    };
    try {
      return interaction.withAbort(image, description, leave, () => language.run(image, body));
    } catch (thrown: unknown) {
      if (thrown instanceof UnhandledError) this.showError(thrown);
      else if (!(thrown instanceof ReturnToLevel && thrown.depth === depth)) throw thrown;
      return undefined;
    }
  }

  private debug(error: UnhandledError, restarts: readonly RestartChoice[]): never {
    const outer = this.level;
    // A slip in typing an entry, such as a `)` too many, leaves nothing to look at or to resume.
    const ranNothing = error.activity === "reading" && error.backtrace.length <= (outer.error?.backtrace.length ?? 0);
    if (ranNothing && error.origin.range?.source.name === "repl" && restarts.length <= outer.restarts.length + 1) {
      this.showError(new UnhandledError(error.message, error.condition, error.type, error.activity, error.origin, []));
      throw new ReturnToLevel(outer.depth);
    }
    this.level = { depth: outer.depth + 1, error, restarts };
    try {
      this.attempt(() => this.showStop(error, restarts, framesShownAtFirst));
      this.loop(this.level);
    } finally {
      this.level = outer;
    }
    throw new ReturnToLevel(outer.depth);
  }

  /** Gives the name for the prompt. */
  private startLine(): string {
    this.host.freshLine();
    return this.interaction.prompt(this.image);
  }

  private showError(error: UnhandledError, mostFrames?: number): void {
    const { host } = this;
    this.startLine();
    const report = renderUnhandledError(error, host.files, mostFrames);
    host.writeError(report.replace(/^.*/, (heading: string) => host.paint("error", heading)));
  }

  private showStop(error: UnhandledError, restarts: readonly RestartChoice[], mostFrames: number): void {
    const { host } = this;
    this.showError(error, mostFrames);
    const width = Math.max(...restarts.map(({ name }: RestartChoice) => name.length));
    const lines = restarts.map(({ name, description }: RestartChoice, index: number): string => {
      return `  ${host.paint("choice", `${index}:`)} ${harmless(`${`[${name}]`.padEnd(width + 2)} ${description}`)}\n`;
    });
    host.writeError(`Restarts ${host.paint("quiet", "(type a number, a form, or :help)")}:\n${lines.join("")}`);
  }
}
