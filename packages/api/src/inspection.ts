// Tools that compile a file only to look at it. Its macros run, but cannot write to disk or into the report.
import type { CompilationListener, Language } from "@situ-lisp/compiler/internal";
import type { Step } from "@situ-lisp/expander/internal";
import { type Diagnostic, NIL, Package, simpleError, type Value } from "@situ-lisp/reader/internal";
import {
  type Code,
  disassemble,
  type FileSystem,
  hasMagicNumber,
  type Image,
  LinkedCode,
  loadCompiledFile,
  showTranslation,
  UnhandledError,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { type ExplainedForm, explainSteps } from "./explain/explanation.ts";
import { MemoryFileSystem } from "./hosts/memory-file-system.ts";
import { MemoryHost } from "./hosts/memory-host.ts";

export interface Inspection<Result> {
  /** As far as the compiler came. */
  readonly result: Result;
  readonly diagnostics: readonly Diagnostic[];
  /** What stopped it, if anything did. */
  readonly error: UnhandledError | undefined;
}

function inspect<Result>(
  language: Language,
  files: FileSystem,
  look: (image: Image) => void,
  conclude: (image: Image) => Result,
): Inspection<Result> {
  const image = language.createImage(new MemoryHost(new MemoryFileSystem(files)));
  const diagnostics: Diagnostic[] = [];
  language.redirectDiagnostics(image, (diagnostic: Diagnostic) => diagnostics.push(diagnostic));
  let error: UnhandledError | undefined;
  try {
    language.run(image, () => look(image));
  } catch (thrown: unknown) {
    if (!(thrown instanceof UnhandledError)) throw thrown;
    error = thrown;
  }
  return { result: conclude(image), diagnostics, error };
}

/** What happens to each top-level form of a file, and when. */
export function explainFile(
  language: Language,
  files: FileSystem,
  path: string,
  showStandardMacros: boolean,
): Inspection<ExplainedForm[]> {
  const steps: Step[] = [];
  const listener: CompilationListener = { step: (step: Step) => steps.push(step) };
  return inspect(
    language,
    files,
    (image: Image) => language.compileFile(image, path, listener),
    () => explainSteps(steps, showStandardMacros),
  );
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
): Inspection<string> {
  const codes: Code[] = [];
  const look = (image: Image): void => {
    const bytes = files.status(path)?.kind === "file" ? files.readFile(path) : new Uint8Array();
    if (hasMagicNumber(bytes)) listCompiledFile(image, bytes, codes);
    else language.compileFile(image, path, { code: (code: Code) => codes.push(code) });
  };
  const list = (image: Image, code: Code): string =>
    as === "bytecode" ? disassemble(code, "top-level form") : showTranslation(new LinkedCode(image, code));
  return inspect(language, files, look, (image: Image) => codes.map((code: Code) => list(image, code)).join("\n"));
}
