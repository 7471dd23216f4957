// Compiling a file, and compiling one function.

import type { PassHooks } from "@situ-lisp/compiler";
import {
  type CompilationListener,
  compileForms,
  type DialectStages,
  type FileCompilation,
  type Outcome,
} from "@situ-lisp/compiler/internal";
import type { Environment, Step } from "@situ-lisp/expander";
import { type ExpansionContext, expandForm } from "@situ-lisp/expander/internal";
import { cdr, type Diagnostic, NIL, type Source, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  decodeSource,
  type FormReader,
  fromBoolean,
  LispSymbol,
  makeString,
  opaqueTokens,
  StandaloneClient,
  startsWith,
  unknownOrigin,
} from "@situ-lisp/reader/internal";
import { displayPath, type Image } from "@situ-lisp/runtime/internal";
import { evaluateStep, inPhase, runTree, unitEnvironment } from "../evaluation/evaluate.ts";
import { sourceOfFunction } from "../evaluation/function-sources.ts";
import { fileVariable } from "../loading/file-variables.ts";
import { loadFile } from "../loading/load.ts";
import { attemptOnFile, expandFileName } from "../loading/paths.ts";
import { formReader, hasLexicalCookie, sourceEnvironment } from "../loading/source-forms.ts";
import { asText } from "../support/arguments.ts";
import { setSymbolFunction, symbolFunction } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el, elisp, obarray } from "../support/symbols.ts";
import { Compilation, compilerState } from "./compilation.ts";
import { isAnnotated, loadForms } from "./literals.ts";
import { review, warnAtEnd } from "./warnings.ts";

export const byteCompilation = new Section();

byteCompilation.defineVariable("byte-compile-current-file", () => NIL);
byteCompilation.defineVariable("byte-compile-dest-file", () => NIL);
byteCompilation.defineVariable("byte-compile-error-on-warn", () => NIL);
byteCompilation.defineVariable("byte-compile-warnings", () => T);

function hooksOf(compilation: Compilation): PassHooks {
  return {
    runMacro: compilation.context(undefined).runMacro,
    belowTopLevel: (environment, isForFile) => inPhase(environment, isForFile ? "compiled-to-file" : "interpreted"),
    expandType: (specifier) => specifier,
    loadForms: (object) => loadForms(compilation.image, object),
    hasLoadForms: isAnnotated,
  };
}

function guardedReader(compilation: Compilation, source: Source, offset?: number): FormReader {
  const next = formReader(compilation.image, source, offset);
  return () => compilation.catchingErrors("", next);
}

function fileCompilation(compilation: Compilation, source: Source): FileCompilation {
  return {
    image: compilation.image,
    source,
    environment: inPhase(compilation.environment, "top-level"),
    hooks: hooksOf(compilation),
    read: guardedReader(compilation, source),
    rereading: { open: (text, offset) => guardedReader(compilation, text, offset), opaque: opaqueTokens.questionMark },
    context: (ranges) => compilation.context(ranges),
    evaluate: evaluateStep,
    review: (tree) => review(compilation, tree),
  };
}

/** The stages of one context are one compilation, with lexical binding. */
export function stagesOf(image: Image): DialectStages {
  const compilation = new Compilation(unitEnvironment(image, true));
  const client = new StandaloneClient();
  client.current = obarray;
  return {
    client,
    open: (source) => guardedReader(compilation, source),
    environment: inPhase(compilation.environment, "top-level"),
    hooks: hooksOf(compilation),
    compiling: (body) => compilation.run(body),
    evaluating: (body) => compilation.run(body),
  };
}

/** A listener that expands a step's form must do so in the phase in which the step is carried out. */
function belowTopLevel(listener: CompilationListener): CompilationListener {
  return {
    ...listener,
    step(step: Step, context: ExpansionContext): void {
      const phase = step.rule.kind !== "ordinary" ? "top-level" : step.compile ? "compiled-to-file" : "interpreted";
      listener.step?.({ ...step, environment: inPhase(step.environment, phase) }, context);
    },
  };
}

/** Compiles a file to bytes, with the bindings that `byte-compile-file` makes. It writes nothing. */
export function compileFileToBytes(
  image: Image,
  path: string,
  listener: CompilationListener = {},
): Outcome<Uint8Array | undefined> {
  const bytes = attemptOnFile("Opening input file", path, () => image.host.files.readFile(path));
  return compileBytes(image, path, bytes, listener);
}

export function compileBytes(
  image: Image,
  path: string,
  bytes: Uint8Array,
  listener: CompilationListener,
): Outcome<Uint8Array | undefined> {
  const { source, warning } = decodeSource(displayPath(image.host, path), bytes);
  return compileSource(image, source, listener, path, warning);
}

export function compileSource(
  image: Image,
  source: Source,
  listener: CompilationListener,
  path: string = source.name,
  warning?: Diagnostic,
): Outcome<Uint8Array | undefined> {
  const lexical = hasLexicalCookie(source);
  const compilation = new Compilation(sourceEnvironment(image, source, lexical));
  if (warning !== undefined) compilation.report(warning);
  const bindings: [LispSymbol, Value][] = [
    [el("byte-compile-current-file"), makeString(path)],
    // cc-mode tells by this, and by `load-in-progress`, which file a macro is in. Where both are set it searches the
    // backtrace, in which Situ has no `load` to be found.
    [
      el("byte-compile-dest-file"),
      image.value(el("load-in-progress")) === NIL ? makeString(compiledFileName(path)) : NIL,
    ],
    [el("lexical-binding"), fromBoolean(lexical)],
    ...["byte-compile-error-on-warn", "byte-compile-warnings"].map((name: string): [LispSymbol, Value] => [
      el(name),
      fileVariable(source, name) ?? image.value(el(name)),
    ]),
  ];
  const result = compilation.run(() =>
    image.bindAll(bindings, (): Uint8Array | undefined => {
      const compiled = image.whileCompiling(() =>
        compileForms(fileCompilation(compilation, source), belowTopLevel(listener)),
      );
      if (compiled !== undefined) warnAtEnd(compilation);
      return compiled;
    }),
  );
  const { diagnostics, failed } = compilation;
  return { result, diagnostics, warnings: diagnostics.length > 0, failure: failed };
}

function compiledFileName(name: string): string {
  return `${name.replace(/\.el$/, "")}.sfasl`;
}

byteCompilation.defineFunction("byte-compile-dest-file", "file", (_, file) =>
  makeString(compiledFileName(asText(file))),
);

byteCompilation.defineFunction("byte-compile-file", "file &optional load", (image, file, load) => {
  const path = expandFileName(image, asText(file));
  const { result, failure } = compileFileToBytes(image, path);
  if (result === undefined || failure) return false;
  const output = compiledFileName(path);
  attemptOnFile("Opening output file", output, () => image.host.files.writeFile(output, result));
  if (load !== NIL) loadFile(image, output);
  return true;
});

/** The value of a form that has been compiled, or nil if that failed. */
function compileAndRun(form: Value, environment: Environment): Value {
  const compilation = new Compilation(environment);
  const tree = compilation.run(() =>
    expandForm({ form, origin: unknownOrigin }, inPhase(environment, "compiled"), compilation.context(undefined)),
  );
  review(compilation, tree);
  warnAtEnd(compilation);
  return compilation.failed ? NIL : compilation.run(() => runTree(tree, environment, compilation.context(undefined)));
}

function byteCompile(image: Image, name: Value, definition: Value): Value {
  if (startsWith(definition, el("macro"))) return new Cons(el("macro"), byteCompile(image, name, cdr(definition)));
  if (typeof definition === "function") {
    const source = sourceOfFunction(image, definition);
    return source === undefined || !source.environment.bindsNothing
      ? definition
      : compileAndRun(elisp`(%named-function ${name} ${source.lambda})`, source.environment);
  }
  const form = startsWith(definition, el("lambda")) ? elisp`(%named-function ${name} ${definition})` : definition;
  return compileAndRun(form, unitEnvironment(image, image.value(el("lexical-binding")) !== NIL));
}

byteCompilation.defineFunction("byte-compile", "form", (image, form) => {
  if (!(form instanceof LispSymbol)) return byteCompile(image, el("lambda"), form);
  const definition = symbolFunction(image, form);
  const compiled = definition instanceof LispSymbol ? definition : byteCompile(image, form, definition);
  if (compiled !== NIL && compiled !== definition) setSymbolFunction(image, form, compiled);
  return compiled;
});

/** These two speak of the form that is being expanded, so a library that the compiler loads is not being compiled. */
function isCompiling(image: Image): boolean {
  const compilation = compilerState(image).current;
  return compilation !== undefined && compilation.loadedFile === image.value(el("load-file-name"));
}

byteCompilation.defineFunction("macroexp-compiling-p", "", isCompiling);

byteCompilation.defineFunction("macroexp-file-name", "", (image) =>
  image.value(el(isCompiling(image) ? "byte-compile-current-file" : "load-file-name")),
);
