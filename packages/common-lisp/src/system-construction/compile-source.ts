// The file compiler: it carries out the steps of top-level processing, one form at a time.

import {
  type CompilationListener,
  CompiledFileWriter,
  compile,
  type LoadForms,
  LoadTimeValue,
  type Outcome,
} from "@situ-lisp/compiler/internal";
import { expand, invalidForm, type Node, processTopLevel, type Step } from "@situ-lisp/expander/internal";
import {
  Fault,
  NIL,
  type Origin,
  type Ranges,
  type Source,
  showForm,
  simpleError,
  unknownOrigin,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Code, Image } from "@situ-lisp/runtime/internal";
import { forEachTopLevelForm, workingOn } from "@situ-lisp/runtime/internal";
import { reviewTree, withCompilationUnit } from "../evaluation/compilation-unit.ts";
import { catchingErrors, compilerContext, expansionContext } from "../evaluation/contexts.ts";
import { collectingDiagnostics } from "../evaluation/diagnostics.ts";
import { globalEnvironment } from "../evaluation/environments.ts";
import { evaluateStep } from "../evaluation/evaluate.ts";
import { isExternalizable } from "../support/load-forms.ts";
import { dialectName } from "./source-files.ts";
import { formReader, type SourceForm, withinFile } from "./source-forms.ts";

class FileCompiler {
  private readonly writer: CompiledFileWriter;

  constructor(
    private readonly image: Image,
    private readonly source: Source,
    private readonly listener: CompilationListener,
  ) {
    // Only the last part of the name goes into the file, so that the bytes do not depend on where the source is.
    this.writer = new CompiledFileWriter(dialectName, source.name.replace(/^.*\//s, ""), (object: Value) =>
      this.observedLoadForms(object),
    );
  }

  /** Nothing if the text cannot be read to its end. */
  run(): Uint8Array | undefined {
    const next = formReader(this.image, this.source);
    let bytes: Uint8Array | undefined;
    forEachTopLevelForm(this.image.observer, (): boolean => {
      const form = this.reporting(unknownOrigin, () => catchingErrors(this.image, () => "", next) ?? "end");
      if (form === "end") bytes = this.writer.finish();
      else if (form !== undefined) this.process(form);
      return typeof form === "object";
    });
    return bytes;
  }

  private process(form: SourceForm): void {
    const { image } = this;
    const context = expansionContext(image, form.ranges, true);
    for (const step of processTopLevel(form, globalEnvironment(image), "not-compile-time", context)) {
      this.listener.step?.(step);
      // An invalid form has been reported, and must not stop the rest of the file from being checked.
      if (step.evaluate && step.rule.kind !== "invalid") evaluateStep(image, step, form.ranges);
      if (step.compile) workingOn(image, "expanding", step.origin, () => this.compileStep(step, form.ranges));
    }
  }

  private compileStep(step: Step, ranges: Ranges): void {
    const { image } = this;
    const tree =
      step.rule.kind === "invalid"
        ? step.rule.replacement
        : expand(step, step.environment, expansionContext(image, ranges, true));
    if (tree.kind === "constant") return;
    reviewTree(image, tree);
    const code = this.compileTree(tree);
    this.listener.code?.(code, step);
    this.reporting(step.origin, () => this.writer.add(code));
  }

  private compileTree(tree: Node): Code {
    return compile(
      tree,
      compilerContext(this.image, (code: Code) => new LoadTimeValue(code)),
    );
  }

  private observedLoadForms(object: Value): LoadForms {
    try {
      return this.loadForms(object);
    } catch (thrown: unknown) {
      const { image } = this;
      if (thrown instanceof Fault)
        image.observer?.consult("load form", showForm(image.call("type-of", object)), undefined);
      throw thrown;
    }
  }

  private loadForms(object: Value): LoadForms {
    const { image } = this;
    const what = (): string => `The literal ${showForm(object)} cannot be written to a compiled file: `;
    if (typeof object === "function") {
      const fault = simpleError`${what()}functions never can.`;
      fault.hint = "Put a form that gives the function in its place, such as #'name or a lambda expression.";
      throw fault;
    }
    const [creation = NIL, initialization = NIL] = isExternalizable(object)
      ? object.loadForms()
      : catchingErrors(image, what, () => image.valuesOf(image.call("make-load-form", object)));
    const compileForm = (form: Value): Code => {
      return this.compileTree(
        expand({ form, origin: unknownOrigin }, globalEnvironment(image), expansionContext(image, undefined, true)),
      );
    };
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
      invalidForm(thrown, origin, expansionContext(this.image, undefined, true));
      return undefined;
    }
  }
}

/** Compiles a text to the bytes of a compiled file. There are none if it could not be read. */
export function compileSource(
  image: Image,
  source: Source,
  listener: CompilationListener = {},
): Outcome<Uint8Array | undefined> {
  const compileAll = (): Uint8Array | undefined =>
    withinFile(image, () => new FileCompiler(image, source, listener).run());
  return collectingDiagnostics(image, () => withCompilationUnit(image, false, compileAll));
}
