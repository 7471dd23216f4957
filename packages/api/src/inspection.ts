// Tools that compile a file only to look at it. Its macros run, but cannot write to disk or into the report.
import type { Language } from "@situ-lisp/compiler/internal";
import { expansionWidth, type MacroExpansion, type Step, watchExpansions } from "@situ-lisp/expander/internal";
import {
  type Diagnostic,
  NIL,
  Package,
  type Position,
  type Source,
  simpleError,
  unknownOrigin,
  type Value,
} from "@situ-lisp/reader/internal";
import {
  type Code,
  defaultTimeLimit,
  disassemble,
  ExitRequest,
  type FileSystem,
  type Host,
  hasMagicNumber,
  type Image,
  LinkedCode,
  limitTime,
  loadCompiledFile,
  MemoryFileSystem,
  MemoryHost,
  showTranslation,
  TimeLimitExceeded,
  UnhandledError,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { type ExplainedForm, explainSteps } from "./explain/explanation.ts";

export interface Inspection<Result> {
  /** As far as the compiler came. */
  readonly result: Result;
  readonly diagnostics: readonly Diagnostic[];
  /** What stopped it, if anything did. */
  readonly error: UnhandledError | undefined;
}

export interface InspectionOptions {
  /** In seconds, for each top-level form. */
  readonly timeLimit?: number | undefined;
  /** The directories in which `require` looks. Each ends in `/`. */
  readonly loadPath?: readonly string[] | undefined;
  /** The implementation whose features and extension packages the file is to see. */
  readonly as?: "sbcl" | undefined;
  readonly bundledModule?: Host["bundledModule"];
  /** As a host names it. The features depend on it. */
  readonly operatingSystem?: string | undefined;
}

/** `look` restarts the clock for each top-level form, so that the limit does not depend on the length of the file. */
function inspect<Result>(
  language: Language,
  files: FileSystem,
  { timeLimit = defaultTimeLimit, loadPath = [], as, bundledModule, operatingSystem }: InspectionOptions,
  look: (image: Image, formDone: () => "continue") => void,
  conclude: (image: Image) => Result,
): Inspection<Result> {
  const image = language.createImage(
    Object.assign(new MemoryHost(new MemoryFileSystem(files)), { operatingSystem }, bundledModule && { bundledModule }),
  );
  if (as !== undefined) language.readAs?.(image, as);
  const restart = limitTime(image, timeLimit);
  for (const directory of loadPath) language.addToLoadPath(image, directory);
  const formDone = (): "continue" => {
    restart();
    return "continue";
  };
  const diagnostics: Diagnostic[] = [];
  language.redirectDiagnostics(image, (diagnostic: Diagnostic) => diagnostics.push(diagnostic));
  let error: UnhandledError | undefined;
  try {
    language.run(image, () => look(image, formDone));
  } catch (thrown: unknown) {
    if (thrown instanceof UnhandledError) error = thrown;
    else if (thrown instanceof TimeLimitExceeded) diagnostics.push(thrown.diagnostic);
    else if (thrown instanceof ExitRequest)
      diagnostics.push({ severity: "error", code: "exit", message: thrown.message, origin: unknownOrigin });
    else throw thrown;
  }
  // Code that is translated only to be listed should not show the counting.
  image.watchdog = undefined;
  return { result: conclude(image), diagnostics, error };
}

/** What happens to each top-level form of a file, and when. */
export function explainFile(
  language: Language,
  files: FileSystem,
  path: string,
  showStandardMacros: boolean,
  options: InspectionOptions = {},
): Inspection<ExplainedForm[]> {
  const steps: Step[] = [];
  return inspect(
    language,
    files,
    options,
    (image, formDone) => language.compileFile(image, path, { step: (step: Step) => steps.push(step), formDone }),
    () => explainSteps(steps, showStandardMacros, language.showForm),
  );
}

interface ExpandOptions extends InspectionOptions {
  /** Asks for the innermost macro call at this position, and not for every top-level form. */
  readonly at?: Position | undefined;
  /** Whether to list the steps too. */
  readonly steps?: boolean | undefined;
}

/** The expansions of a file's forms, as the compiler would make them. With `at`, there is one or none. */
export function expandFile(
  language: Language,
  files: FileSystem,
  path: string,
  { at, steps = false, ...options }: ExpandOptions = {},
): Inspection<MacroExpansion[]> {
  const expansions: MacroExpansion[] = [];
  const look = (image: Image, restart: () => void): void => {
    const print = (form: Value): string => language.printCode(image, form, expansionWidth);
    const offsetIn = at && ((source: Source): number => source.offsetAt(at));
    const watcher = watchExpansions(offsetIn, steps, print, expansions);
    const formDone = (): "stop" | "continue" => {
      restart();
      return watcher.formDone();
    };
    language.compileFile(image, path, { ...watcher, formDone, skipsCode: true });
  };
  return inspect(language, files, options, look, () => expansions);
}

/** The code of a compiled file, none of which is run. */
function listCompiledFile(image: Image, bytes: Uint8Array, codes: Code[]): void {
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified)) throw simpleError`The file ${verified.left}.`;
  const execute = (code: Code): Value => {
    codes.push(code);
    return NIL;
  };
  loadCompiledFile(image, verified.right, { execute, missingPackage: (name: string) => new Package(name) });
}

/** A listing of the code that a source file compiles to, or that a compiled file holds. */
export function disassembleFile(
  language: Language,
  files: FileSystem,
  path: string,
  as: "bytecode" | "javascript",
  options: InspectionOptions = {},
): Inspection<string> {
  const codes: Code[] = [];
  const look = (image: Image, formDone: () => "continue"): void => {
    const bytes = files.status(path)?.kind === "file" ? files.readFile(path) : new Uint8Array();
    if (hasMagicNumber(bytes)) listCompiledFile(image, bytes, codes);
    else language.compileFile(image, path, { code: (code: Code) => codes.push(code), formDone });
  };
  const list = (image: Image, code: Code): string =>
    as === "bytecode" ? disassemble(code, "top-level form") : showTranslation(new LinkedCode(image, code));
  return inspect(language, files, options, look, (image: Image) =>
    codes.map((code: Code) => list(image, code)).join("\n"),
  );
}
