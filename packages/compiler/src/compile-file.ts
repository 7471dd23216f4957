// The file compiler: it carries out the steps of top-level processing, one form at a time.
import type { Environment, Node, Step } from "@situ-lisp/expander";
import {
  type ExpansionContext,
  expandForm,
  expandStep,
  invalidForm,
  topLevelSteps,
} from "@situ-lisp/expander/internal";
import { NIL, type Origin, type Ranges, type Source, type SourceForm, type Value } from "@situ-lisp/reader";
import { Fault, type FormReader, simpleError, unknownOrigin } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import { forEachTopLevelForm, type Image, workingOn } from "@situ-lisp/runtime/internal";
import { compile } from "./compile.ts";
import type { LoadForms } from "./compiled-file/load-forms.ts";
import { CompiledFileWriter } from "./compiled-file/writer.ts";
import type { CompilationListener } from "./language.ts";
import type { PassContext, PassHooks } from "./passes/pass.ts";
import { type Rereading, readingOn } from "./reading-on.ts";

/** A dialect's part in the compilation of one text. */
export interface FileCompilation {
  readonly image: Image;
  readonly source: Source;
  /** That of the forms at top level. */
  readonly environment: Environment;
  readonly hooks: PassHooks;
  readonly read: FormReader;
  readonly rereading?: Rereading;
  /** In this context an error in a macro is reported, and does not stop the compilation. */
  context(ranges: Ranges | undefined): ExpansionContext;
  evaluate(step: Step): void;
  /** Warns of what is wrong in the tree of a top-level form. */
  review(tree: Node): void;
}

/** The environment in which to expand code for the file. */
function forFile({ hooks }: PassContext, environment: Environment): Environment {
  return hooks.belowTopLevel?.(environment, true) ?? environment;
}

function loadFormsOf(object: Value, context: PassContext): LoadForms {
  const { hooks, environment, report = () => undefined } = context;
  if (hooks.loadForms === undefined) throw simpleError`The literal ${object} cannot be written to a compiled file.`;
  const [creation = NIL, initialization = NIL] = hooks.loadForms(object);
  const expansion: ExpansionContext = { ranges: undefined, optimize: true, report, runMacro: hooks.runMacro };
  const codeOf = (form: Value): Code =>
    compile(expandForm({ form, origin: unknownOrigin }, forFile(context, environment), expansion), context);
  return { creation: codeOf(creation), initialization: initialization === NIL ? undefined : codeOf(initialization) };
}

/** Only the last part of the source's name goes into the file, so that the bytes do not depend on where that is. */
export function writerFor(dialect: string, path: string, context: PassContext): CompiledFileWriter {
  const loadForms = (object: Value): LoadForms => loadFormsOf(object, context);
  return new CompiledFileWriter(dialect, path.replace(/^.*\//s, ""), loadForms, context.hooks.hasLoadForms);
}

class FileCompiler {
  private readonly context: PassContext;
  private readonly writer: CompiledFileWriter;

  constructor(
    private readonly dialect: FileCompilation,
    private readonly listener: CompilationListener,
  ) {
    const { image, source, environment, hooks } = dialect;
    this.context = { environment, hooks, report: dialect.context(undefined).report, passes: listener.passes };
    this.writer = writerFor(image.dialect.name, source.name, this.context);
  }

  run(): Uint8Array | undefined {
    const { source, rereading } = this.dialect;
    const read =
      this.listener.readsOn && rereading
        ? readingOn(source, rereading, this.dialect.context(undefined).report)
        : this.dialect.read;
    let bytes: Uint8Array | undefined;
    forEachTopLevelForm(this.dialect.image.observer, (): boolean => {
      const form = this.reporting(unknownOrigin, () => read() ?? "end");
      if (form === "end") bytes = this.writer.finish();
      else if (form !== undefined) this.process(form);
      return typeof form === "object" && this.listener.formDone?.() !== "stop";
    });
    return bytes;
  }

  private process(form: SourceForm): void {
    const { dialect, listener } = this;
    const context = dialect.context(form.ranges.extended());
    for (const step of topLevelSteps(form, dialect.environment, "not-compile-time", context)) {
      listener.step?.(step, context);
      // An invalid form has been reported, and must not stop the rest of the file from being checked.
      if (step.evaluate && step.rule.kind !== "invalid") dialect.evaluate(step);
      if (step.compile && !listener.skipsCode)
        workingOn(dialect.image, "expanding", step.origin, () => this.compileStep(step, context));
    }
  }

  private compileStep(step: Step, expansion: ExpansionContext): void {
    const { treeOf } = this.listener;
    const tree = treeOf ? treeOf(step) : expandStep(step, forFile(this.context, step.environment), expansion);
    if (tree === undefined || tree.kind === "constant") return;
    this.dialect.review(tree);
    const code = compile(tree, this.context);
    this.listener.code?.(code, step);
    this.reporting(step.origin, () => this.writer.add(code));
  }

  /** Reports a fault as an error in the source, and then gives nothing. */
  private reporting<Result>(origin: Origin, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (thrown: unknown) {
      if (!(thrown instanceof Fault)) throw thrown;
      invalidForm(thrown, origin, this.dialect.context(undefined));
      return undefined;
    }
  }
}

/** The bytes of the compiled file. There are none if the text cannot be read to its end. */
export function compileForms(compilation: FileCompilation, listener: CompilationListener): Uint8Array | undefined {
  return new FileCompiler(compilation, listener).run();
}
