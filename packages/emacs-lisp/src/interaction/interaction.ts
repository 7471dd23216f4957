// Emacs Lisp's side of the read-eval-print loop. The language has no restarts, so its debugger can only resume or leave.
import { type LispSymbol, list, NIL, Source, T, type Value } from "@situ-lisp/reader";
import { Fault, isStackOverflow, keywordPackage } from "@situ-lisp/reader/internal";
import {
  type Debugger,
  type Evaluation,
  type Image,
  type Interaction,
  imageState,
  type RestartChoice,
  type UnhandledError,
  unhandledError,
} from "@situ-lisp/runtime/internal";
import { debuggerState, withoutHandlers } from "../errors/handlers.ts";
import { evaluateSyntax, unitEnvironment } from "../evaluation/evaluate.ts";
import { formReader } from "../loading/source-forms.ts";
import { printToString, terminal } from "../printer/output.ts";
import { symbolFunction } from "../support/function-cells.ts";
import { el, symbolName, symbolsOfObarray } from "../support/symbols.ts";
import { EmacsReader } from "../syntax/reader.ts";
import { defineConveniences } from "./conveniences.ts";

const session = imageState((image: Image) => ({
  /** One for all entries, so that a `(defvar name)` lasts. */
  environment: unitEnvironment(image, true),
  /** Innermost first. */
  choices: [] as readonly RestartChoice[],
}));

function offering<Result>(image: Image, choice: RestartChoice, body: () => Result): Result {
  const state = session(image);
  const outer = state.choices;
  state.choices = [choice, ...outer];
  try {
    return body();
  } finally {
    state.choices = outer;
  }
}

/** The variables that are spelled with one sign, newest first. */
function historyOf(sign: string): LispSymbol[] {
  return [1, 2, 3].map((count: number) => el(sign.repeat(count)));
}

function remember(image: Image, sign: string, newest: Value): void {
  const [first, second, third] = historyOf(sign).map((name: LispSymbol) => image.cell(name));
  [first.value, second.value, third.value] = [newest, first.value, second.value];
}

export const interaction: Interaction = {
  start(image: Image, debug: Debugger | undefined): void {
    for (const name of ["*", "+"].flatMap(historyOf)) image.setValue(name, NIL);
    image.setValue(el("lexical-binding"), T);
    defineConveniences(image);
    if (debug === undefined) return;
    debuggerState(image).debug = (error: UnhandledError) =>
      image.bind(el("standard-output"), T, () => withoutHandlers(image, () => debug(error, session(image).choices)));
  },
  prompt(image: Image): string {
    terminal(image).atLineStart = true;
    return "ELISP";
  },
  isComplete(image: Image, text: string): boolean {
    const reader = new EmacsReader(new Source("", text));
    reader.host = image.host;
    try {
      while (reader.read() !== undefined);
      return true;
    } catch (thrown: unknown) {
      if (!(thrown instanceof Fault || isStackOverflow(thrown))) throw thrown;
      return !(thrown instanceof Fault && thrown.type === el("end-of-file"));
    }
  },
  spellings(image: Image, token: string): string[] {
    if (token.startsWith(":")) return [...keywordPackage.externals.values()].map(symbolName);
    const isDefined = (name: LispSymbol): boolean =>
      image.cell(name).value !== undefined || symbolFunction(image, name) !== NIL;
    return symbolsOfObarray().filter(isDefined).map(symbolName);
  },
  read(image: Image, source: Source): () => Evaluation | undefined {
    const next = formReader(image, source);
    return (): Evaluation | undefined => {
      const entry = next();
      if (entry === undefined) return undefined;
      return (): string[] => {
        const value = evaluateSyntax(entry, session(image).environment, entry.ranges);
        remember(image, "+", entry.form);
        remember(image, "*", value);
        return [printToString(image, value, true)];
      };
    };
  },
  withAbort: (image, description, invoke, body) => offering(image, { name: "abort", description, invoke }, body),
  interrupt(image: Image): void {
    const resume: RestartChoice = {
      name: "continue",
      description: "Go on from where the program was interrupted.",
      invoke(): never {
        throw resume;
      },
    };
    const error = unhandledError(image, list(el("quit")), el("quit"), "Interrupted.");
    try {
      offering(image, resume, () => debuggerState(image).debug?.(error));
    } catch (thrown: unknown) {
      if (thrown !== resume) throw thrown;
    }
  },
};
