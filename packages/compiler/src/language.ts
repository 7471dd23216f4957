// What a dialect gives the tools, so that none of them needs to know which dialect it works on.
import type { Environment, Node, Step } from "@situ-lisp/expander";
import type { ExpansionContext } from "@situ-lisp/expander/internal";
import type { Diagnostic, LispFunction, LispSymbol, ReaderClient, Source, Value } from "@situ-lisp/reader";
import type { FormReader } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import type { HashTable, Host, Image, Observer, Tier } from "@situ-lisp/runtime/internal";
import type { Pass, PassHooks } from "./passes/pass.ts";

export interface Outcome<Result> {
  readonly result: Result;
  readonly diagnostics: readonly Diagnostic[];
  /** The second and third values of `compile` and `compile-file`. */
  readonly warnings: boolean;
  readonly failure: boolean;
}

/** Lets a tool watch the real compiler. */
export interface CompilationListener {
  /** In the place of Situ's own, for the code of the file. */
  readonly passes?: readonly Pass[] | undefined;
  /** Called before the step is carried out. In `context` the listener can expand the step's form itself. */
  step?(step: Step, context: ExpansionContext): void;
  /** Steps are evaluated as ever, but none is expanded or compiled for the file. */
  readonly skipsCode?: boolean;
  /** For a listener that has expanded the step: its tree, which is then compiled. With none, the step is left out. */
  treeOf?(step: Step): Node | undefined;
  /** After a syntax error, the forms that follow are still processed. */
  readonly readsOn?: boolean;
  /** Called when a form that was read has had all its steps. "stop" ends the compilation, which then gives no bytes. */
  formDone?(): "stop" | "continue";
  /** The code that a step adds to the file. */
  code?(code: Code, step: Step): void;
}

/** A dialect's part in the public stages, for one image. */
export interface DialectStages {
  readonly client: ReaderClient;
  open(source: Source): FormReader;
  readonly environment: Environment;
  readonly hooks: PassHooks;
  /** Runs `body` as a part of a compilation, so that the warnings of a program's macros become diagnostics. */
  compiling<Result>(body: () => Result): Result;
  /** Surrounds `execute`, where what the compiler is told of definitions does not stay in the image itself. */
  evaluating?(body: () => Value[]): Value[];
}

export const dialectBrand: unique symbol = Symbol("dialect");

/** A dialect of Lisp, as its package exports it or as `defineDialect` makes it. No other object is one. */
export interface Dialect {
  /** As `--dialect` and compiled files have it. */
  readonly name: string;
  readonly [dialectBrand]: true;
}

/** What is behind a `Dialect`. Paths are absolute. The methods that run Lisp code must be called within `run`. */
export interface Language extends Dialect {
  createImage(host: Host, tier?: Tier, observer?: Observer): Image;
  /** Makes the faults and stack overflows of `body` Lisp errors. One that it does not handle is thrown as an UnhandledError. */
  run<Result>(image: Image, body: () => Result): Result;
  /** Adds a directory, ending in `/`, in which `require` looks. */
  addToLoadPath(image: Image, directory: string): void;
  /** From now on, programs see the features and the extension packages of another implementation. */
  readAs?(image: Image, implementation: "sbcl"): void;
  /** Takes the place of writing diagnostics to the error output. */
  redirectDiagnostics(image: Image, show: (diagnostic: Diagnostic) => void): void;
  /** Loads a source or a compiled file. */
  loadFile(image: Image, path: string): void;
  /** Gives the bytes of the compiled file, or none if the source cannot be read, and writes nothing. */
  compileFile(image: Image, path: string, listener?: CompilationListener): Outcome<Uint8Array | undefined>;
  /** Like `compileFile`, for a text that is in no file. */
  compileSource(image: Image, source: Source, listener: CompilationListener): Outcome<Uint8Array | undefined>;
  stagesOf(image: Image): DialectStages;
  /** Makes the compilations in `body` one unit. Returns the warnings that were held back to its end. */
  compilationUnit(image: Image, body: () => void): readonly Diagnostic[];
  /** Evaluates the forms of a text, and returns the values of the last. */
  evaluate(image: Image, source: Source): Value[];
  /** A value as the dialect's `prin1` writes it. */
  print(image: Image, value: Value): string;
  /** As `print`, but long and deep parts are left out. Where a dialect lacks this, `showForm` serves. */
  printBriefly?(image: Image, value: Value): string;
  /** A form laid out as source code, for people. Its lines fit the width where they can. */
  printCode(image: Image, form: Value, width: number): string;
  /** A form on one line, cut short at about `limit` objects. Where a dialect lacks this, it is shown as Common Lisp. */
  showForm?(form: Value, limit?: number): string;
  /** An empty table with the test `equal`, where the dialect has a class of its own for those. */
  makeHashTable?(): HashTable;
  /** The symbol that a name, such as an application gives for a function, means in source text. */
  symbolNamed(image: Image, name: string): LispSymbol;
  /** Gives a symbol a global function, as a program would. */
  defineFunction(image: Image, name: LispSymbol, definition: LispFunction): void;
  /** Signals, as an error, the condition of an UnhandledError. */
  signalAgain(image: Image, condition: Value): void;
  /**
   * Writes out what the image still holds back. To be called when it is done with. After a run that was cut
   * short, what has been written so far replaces no file.
   */
  finish(image: Image, isCutShort?: boolean): void;
}

export function isLanguage(dialect: Dialect): dialect is Language {
  return typeof dialect === "object" && dialect !== null && dialectBrand in dialect;
}
