// What a dialect gives the commands that work in a running image: the read-eval-print loop, and the test runner.
import type { Source } from "@situ-lisp/reader";
import type { Image } from "./image.ts";
import type { UnhandledError } from "./unhandled-error.ts";

/** A way to go on after an error. */
export interface RestartChoice {
  readonly name: string;
  readonly description: string;
  /** Asks for any arguments, and then most often leaves the debugger by throwing. */
  invoke(): void;
}

/** Runs where the error happened, before anything is unwound. If it returns, the error is unhandled. */
export type Debugger = (error: UnhandledError, restarts: readonly RestartChoice[]) => void;

/** Evaluates a form that has been read, keeps it in the history variables, and gives its values, printed. */
export type Evaluation = () => string[];

export interface Interaction {
  /** Readies a fresh image for the loop. Without a debugger, errors are unhandled. */
  start(image: Image, debug: Debugger | undefined): void;
  /** Says that a prompt comes next, so that the standard streams are at the start of a line. Gives the prompt's name. */
  prompt(image: Image): string;
  /** Whether more text could not be part of the last form. It evaluates nothing. */
  isComplete(image: Image, text: string): boolean;
  /** The usual spellings of the symbols that may be meant by a token that starts like this. */
  spellings(image: Image, token: string): string[];
  /** Reads a text's forms, one with each call. */
  read(image: Image, source: Source): () => Evaluation | undefined;
  /** Runs `body` with a restart named abort, which calls `leave`. */
  withAbort<Result>(image: Image, description: string, leave: () => never, body: () => Result): Result;
  /** Called by the watchdog after Ctrl-C. Returns if the program is to go on. */
  interrupt(image: Image): void;
}

export interface Interactive {
  readonly interaction: Interaction;
  /** Runs the tests that loaded files have defined, and reports on them. For a dialect with a test framework of its own. */
  runTests?(image: Image, selector?: string): { readonly ran: number; readonly unexpected: number };
}
