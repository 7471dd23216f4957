// A whole language from a list of definitions. It has the standard syntax and the core's special operators, and no
// condition system: an error ends what is being run.

import type { FormInput, Step } from "@situ-lisp/expander";
import {
  Environment,
  type ExpanderHost,
  type ExpansionContext,
  expandForm,
  globalVariables,
  type Macro,
  macros,
  specialOperators,
  topLevelSteps,
} from "@situ-lisp/expander/internal";
import {
  cdr,
  type Diagnostic,
  lisp,
  listOf,
  NIL,
  printForm,
  type Ranges,
  renderDiagnostic,
  Source,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  Definitions,
  decodeSource,
  destructure,
  errorOf,
  Fault,
  type FormReader,
  formItems,
  isError,
  isStackOverflow,
  LispSymbol,
  programError,
  StandaloneClient,
  showFault,
  simpleError,
  standardFormReader,
  unknownOrigin,
} from "@situ-lisp/reader/internal";
import {
  assembleLibrary,
  displayPath,
  FileSystemError,
  forEachTopLevelForm,
  hasMagicNumber,
  Image,
  imageState,
  LibrarySection,
  loadCode,
  loadCompiledFile,
  UnhandledError,
  unhandledError,
  verifyCompiledFile,
  workingOn,
} from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { compile } from "../compile.ts";
import { compileForms, type FileCompilation } from "../compile-file.ts";
import { evaluationWatcher } from "../evaluation-watcher.ts";
import { type CompilationListener, type Dialect, dialectBrand, type Language, type Outcome } from "../language.ts";
import type { PassHooks } from "../passes/pass.ts";
import { type Definition, definitionsIn, installDefinitions } from "./definitions.ts";

/** The functions that the passes and the code generator call, or take for granted. */
const coreFunctions = ["funcall", "list", "values", "not", "null"].map(symbol);

function coreLibrary(): Definitions {
  const core = new LibrarySection(symbol);
  core.defineFunction("funcall", "function &rest arguments", (image, callee, args) =>
    image.valuesOf(image.toFunction(callee)(...args)),
  );
  core.defineFunction("list", "&rest objects", (_, objects) => listOf(objects));
  core.defineFunction("values", "&rest objects", (_, objects) => objects);
  for (const name of ["not", "null"]) core.defineFunction(name, "object", (_, object) => object === NIL);
  for (const [name, value] of Object.entries({ nil: NIL, t: T })) {
    core.defineConstant(name, value);
    core.define(globalVariables, name, { kind: "constant", value });
  }
  return assembleLibrary([core]);
}

function signal(image: Image, fault: Fault): never {
  return workingOn(image, "reading", { range: fault.range, expansion: undefined }, (): never => {
    throw unhandledError(image, NIL, fault.type, describeFault(fault));
  });
}

function describeFault(fault: Fault): string {
  if (fault.type === symbol("undefined-function")) return `The function ${printForm(fault.slots.name)} is undefined.`;
  return fault.type === symbol("unbound-variable")
    ? `The variable ${printForm(fault.slots.name)} is unbound.`
    : showFault(fault);
}

/** One image's expander and evaluator. */
class World implements ExpanderHost {
  readonly definitions: Definitions;
  readonly environment: Environment = new Environment(this);
  readonly client: StandaloneClient;
  show = (diagnostic: Diagnostic): void => this.image.host.writeError(renderDiagnostic(diagnostic));

  readonly hooks: PassHooks = {
    runMacro: (macro, { form }, environment) => this.applyMacro(macro, form, environment),
    expandType: (specifier) => specifier,
  };

  constructor(private readonly image: Image) {
    this.definitions = image.definitions;
    this.client = new StandaloneClient([image.dialect.name.toUpperCase()]);
    image.packages.add(this.client.current);
  }

  applyMacro(macro: Macro, form: Value, environment: Environment): Value {
    try {
      return macro.expand(form, environment);
    } catch (thrown: unknown) {
      if (!(thrown instanceof UnhandledError)) throw thrown;
      throw programError`The macro ${form instanceof Cons ? form.car : form} signalled an error: ${thrown.message}`;
    }
  }

  /** A local macro has an ordinary lambda list. */
  makeLocalMacro(definition: Value, environment: Environment): Macro {
    const [name, lambdaList, body] = destructure("name lambda-list &body forms", definition);
    const [expander] = this.evaluate({ form: lisp`#'(situ:named-lambda ${name} ${lambdaList} ${body})` }, environment);
    return { expand: (form: Value) => this.image.toFunction(expander)(...formItems(cdr(form))) };
  }

  intern(name: string): LispSymbol {
    return this.client.intern(name, this.client.current);
  }

  bindSpecials(): never {
    throw programError`This dialect has no COMPILER-LET.`;
  }

  private context(ranges: Ranges | undefined, report: ExpansionContext["report"]): ExpansionContext {
    return { ranges, optimize: true, report, runMacro: this.hooks.runMacro };
  }

  private readonly refuse = ({ message, origin }: Diagnostic): never =>
    workingOn(this.image, "expanding", origin, () => this.image.signal(programError`${message}`));

  private evaluateStep(step: Step): Value[] {
    const { image, hooks, environment } = this;
    const tree = expandForm(step, step.environment, this.context(step.ranges, this.refuse));
    const code = compile(tree, { environment, hooks });
    return workingOn(image, "evaluating", step.origin, () => image.valuesOf(loadCode(image, code)));
  }

  private evaluate({ form, origin = unknownOrigin, ranges }: FormInput, environment: Environment): Value[] {
    let values: Value[] = [NIL];
    for (const step of topLevelSteps(
      { form, origin },
      environment,
      "evaluate",
      this.context(ranges?.extended(), this.refuse),
    )) {
      evaluationWatcher(this.image).step?.(step);
      values = step.evaluate ? this.evaluateStep(step) : [NIL];
    }
    return values;
  }

  private formReader(source: Source): FormReader {
    const next = standardFormReader(this.client, source);
    let offset = 0;
    return () => {
      this.image.observer?.startReading(source, offset);
      const form = next();
      offset = form?.origin.range?.end ?? offset;
      return form;
    };
  }

  evaluateSource(source: Source): Value[] {
    const next = this.formReader(source);
    let values: Value[] = [NIL];
    forEachTopLevelForm(this.image.observer, (): boolean => {
      const form = next();
      if (form !== undefined) values = this.evaluate(form, this.environment);
      return form !== undefined;
    });
    return values;
  }

  compileSource(source: Source, listener: CompilationListener = {}): Outcome<Uint8Array | undefined> {
    const { image, environment, hooks } = this;
    const diagnostics: Diagnostic[] = [];
    const report = (diagnostic: Diagnostic): void => {
      diagnostics.push(diagnostic);
      this.show(diagnostic);
    };
    const compilation: FileCompilation = {
      image,
      source,
      environment,
      hooks,
      read: this.formReader(source),
      context: (ranges) => this.context(ranges, report),
      evaluate: (step) => this.evaluateStep(step),
      review: () => undefined,
    };
    const result = compileForms(compilation, listener);
    return { result, diagnostics, warnings: diagnostics.length > 0, failure: diagnostics.some(isError) };
  }
}

const worldOf = imageState((image: Image) => new World(image));

function run<Result>(image: Image, body: () => Result): Result {
  try {
    return image.enter(body);
  } catch (thrown: unknown) {
    if (isStackOverflow(thrown)) signal(image, errorOf("storage-condition")`The stack is full.`);
    throw thrown instanceof Fault ? signal(image, thrown) : thrown;
  }
}

function readFile({ host }: Image, path: string): Uint8Array {
  try {
    return host.files.readFile(path);
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    throw errorOf("file-error")`Cannot read ${path}: ${thrown.message}.`;
  }
}

function sourceAt(image: Image, path: string, bytes: Uint8Array = readFile(image, path)): Source {
  return decodeSource(displayPath(image.host, path), bytes).source;
}

function loadFile(image: Image, path: string): void {
  const bytes = readFile(image, path);
  if (!hasMagicNumber(bytes)) {
    worldOf(image).evaluateSource(sourceAt(image, path, bytes));
    return;
  }
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified)) throw simpleError`The file ${path} ${verified.left}.`;
  loadCompiledFile(image, verified.right);
}

function symbolNamed(image: Image, name: string): LispSymbol {
  const next = standardFormReader(worldOf(image).client, new Source("name", name));
  const form = next()?.form;
  if (form instanceof LispSymbol && next() === undefined) return form;
  throw programError`"${name}" is not the name of a symbol.`;
}

/** What `defineDialect` takes. */
export interface DialectOptions {
  /** Its compiled files hold the name, and load only into a dialect that has it. */
  readonly name: string;
  readonly definitions: readonly Definition[];
}

/**
 * A Lisp with the standard syntax, the special operators of Common Lisp, `funcall`, `list`, `values`, `not` and `null`,
 * and these definitions. Give it to `imageOf`, `createLisp`, `explain` or `expand`.
 */
export function defineDialect({ name, definitions }: DialectOptions): Dialect {
  if (typeof name !== "string" || !/^[a-z][a-z\d-]*$/.test(name) || name === "common-lisp" || name === "emacs-lisp")
    throw new TypeError("A dialect needs a name of its own, of lower-case letters, digits and hyphens.");
  const own = definitionsIn(definitions);
  const library = coreLibrary();
  const language: Language = {
    name,
    [dialectBrand]: true,
    createImage(host, tier = "javascript", observer): Image {
      const image = new Image({
        dialect: { name, signal },
        definitions: new Definitions(library),
        host,
        tier,
        observer,
      });
      worldOf(image);
      installDefinitions(language, image, own);
      return image;
    },
    run,
    addToLoadPath: () => undefined,
    redirectDiagnostics(image, show): void {
      worldOf(image).show = show;
    },
    loadFile,
    compileFile: (image, path, listener) => worldOf(image).compileSource(sourceAt(image, path), listener),
    compileSource: (image, source, listener) => worldOf(image).compileSource(source, listener),
    compilationUnit(_, body) {
      body();
      return [];
    },
    stagesOf(image) {
      const { client, environment, hooks } = worldOf(image);
      return {
        client,
        environment,
        hooks,
        open: (source) => standardFormReader(client, source),
        compiling: (body) => body(),
      };
    },
    evaluate: (image, source) => worldOf(image).evaluateSource(source),
    print: (_, value) => printForm(value),
    printCode: (_, form, width) => printForm(form, { width }),
    symbolNamed,
    defineFunction(image, defined, definition): void {
      if (coreFunctions.includes(defined) || specialOperators.has(defined))
        throw programError`${defined} belongs to the core, so it cannot be defined.`;
      image.definitions.set(macros, defined, undefined);
      image.setFunction(defined, definition);
    },
    signalAgain: () => undefined,
    finish: () => undefined,
  };
  return language;
}
