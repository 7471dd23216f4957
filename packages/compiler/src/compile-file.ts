// The file compiler: it carries out the steps of top-level processing, one form at a time.

import {
  type Environment,
  type ExpansionContext,
  invalidForm,
  type Node,
  processTopLevel,
  type Step,
  type Syntax,
} from "@situ-lisp/expander/internal";
import {
  Fault,
  NIL,
  type Origin,
  type Ranges,
  type Source,
  unknownOrigin,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Code, forEachTopLevelForm, type Image, workingOn } from "@situ-lisp/runtime/internal";
import { compile } from "./compile.ts";
import type { LoadForms } from "./compiled-file/load-forms.ts";
import { CompiledFileWriter } from "./compiled-file/writer.ts";
import type { CompilationListener } from "./language.ts";
import type { PassHooks } from "./passes/pass.ts";

/** A form that was read at top level. */
export interface SourceForm extends Syntax {
  readonly ranges: Ranges;
}

/** A dialect's part in the compilation of one text. */
export interface FileCompilation {
  readonly image: Image;
  readonly source: Source;
  /** That of the forms at top level. */
  readonly environment: Environment;
  /** The next form, or nothing at the end. Throws a Fault if it cannot be read. */
  read(): SourceForm | undefined;
  /** In this context an error in a macro is reported, and does not stop the compilation. */
  context(ranges: Ranges | undefined): ExpansionContext;
  evaluate(step: Step, ranges: Ranges): void;
  /** Expands a form for the compiled file. */
  expand(syntax: Syntax, environment: Environment, ranges: Ranges | undefined): Node;
  /** Warns of what is wrong in the tree of a top-level form. */
  review(tree: Node): void;
  expandType: PassHooks["expandType"];
  /** The forms that make and initialize a literal that has no step of its own. Throws a Fault if there are none. */
  loadForms(object: Value): readonly (Value | undefined)[];
}

class FileCompiler {
  private readonly writer: CompiledFileWriter;

  constructor(
    private readonly dialect: FileCompilation,
    private readonly listener: CompilationListener,
  ) {
    // Only the last part of the name goes into the file, so that the bytes do not depend on where the source is.
    const name = dialect.source.name.replace(/^.*\//s, "");
    this.writer = new CompiledFileWriter(dialect.image.dialect.name, name, (object: Value) => this.loadForms(object));
  }

  run(): Uint8Array | undefined {
    let bytes: Uint8Array | undefined;
    forEachTopLevelForm(this.dialect.image.observer, (): boolean => {
      const form = this.reporting(unknownOrigin, () => this.dialect.read() ?? "end");
      if (form === "end") bytes = this.writer.finish();
      else if (form !== undefined) this.process(form);
      return typeof form === "object" && this.listener.formDone?.() !== "stop";
    });
    return bytes;
  }

  private process(form: SourceForm): void {
    const { dialect, listener } = this;
    const context = dialect.context(form.ranges);
    for (const step of processTopLevel(form, dialect.environment, "not-compile-time", context)) {
      listener.step?.(step, context);
      // An invalid form has been reported, and must not stop the rest of the file from being checked.
      if (step.evaluate && step.rule.kind !== "invalid") dialect.evaluate(step, form.ranges);
      if (step.compile && !listener.skipsCode)
        workingOn(dialect.image, "expanding", step.origin, () => this.compileStep(step, form.ranges));
    }
  }

  private compileStep(step: Step, ranges: Ranges): void {
    const tree =
      step.rule.kind === "invalid" ? step.rule.replacement : this.dialect.expand(step, step.environment, ranges);
    if (tree.kind === "constant") return;
    this.dialect.review(tree);
    const code = this.compileTree(tree);
    this.listener.code?.(code, step);
    this.reporting(step.origin, () => this.writer.add(code));
  }

  private compileTree(tree: Node): Code {
    const { environment, expandType } = this.dialect;
    const { report, runMacro } = this.dialect.context(undefined);
    return compile(tree, { environment, report, hooks: { runMacro, expandType } });
  }

  private loadForms(object: Value): LoadForms {
    const { dialect } = this;
    const [creation = NIL, initialization = NIL] = dialect.loadForms(object);
    const compileForm = (form: Value): Code =>
      this.compileTree(dialect.expand({ form, origin: unknownOrigin }, dialect.environment, undefined));
    return {
      creation: compileForm(creation),
      initialization: initialization === NIL ? undefined : compileForm(initialization),
    };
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
export function compileFile(compilation: FileCompilation, listener: CompilationListener): Uint8Array | undefined {
  return new FileCompiler(compilation, listener).run();
}
