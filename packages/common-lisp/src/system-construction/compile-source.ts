// Common Lisp's part in the file compiler.
import {
  type CompilationListener,
  compileFile,
  type FileCompilation,
  type Outcome,
} from "@situ-lisp/compiler/internal";
import { expandForm } from "@situ-lisp/expander/internal";
import { Fault, type Source, showForm, simpleError, type Value } from "@situ-lisp/reader/internal";
import { type Image, whileCompiling } from "@situ-lisp/runtime/internal";
import { reviewTree, withCompilationUnit } from "../evaluation/compilation-unit.ts";
import { catchingErrors, expandDeclaredType, expansionContext } from "../evaluation/contexts.ts";
import { collectingDiagnostics } from "../evaluation/diagnostics.ts";
import { globalEnvironment } from "../evaluation/environments.ts";
import { evaluateStep } from "../evaluation/evaluate.ts";
import { isExternalizable } from "../support/load-forms.ts";
import { formReader, withinFile } from "./source-forms.ts";

function loadForms(image: Image, object: Value): readonly (Value | undefined)[] {
  const what = (): string => `The literal ${showForm(object)} cannot be written to a compiled file: `;
  if (typeof object === "function") {
    const fault = simpleError`${what()}functions never can.`;
    fault.hint = "Put a form that gives the function in its place, such as #'name or a lambda expression.";
    throw fault;
  }
  if (isExternalizable(object)) return object.loadForms();
  return catchingErrors(image, what, () => image.valuesOf(image.call("make-load-form", object)));
}

function observedLoadForms(image: Image, object: Value): readonly (Value | undefined)[] {
  try {
    return loadForms(image, object);
  } catch (thrown: unknown) {
    if (!(thrown instanceof Fault)) throw thrown;
    image.observer?.notice({ type: "unwritable-literal", literal: object, literalType: image.call("type-of", object) });
    throw thrown;
  }
}

function compilationOf(image: Image, source: Source): FileCompilation {
  const next = formReader(image, source);
  return {
    image,
    source,
    environment: globalEnvironment(image),
    read: () => catchingErrors(image, () => "", next),
    context: (ranges) => expansionContext(image, ranges, true),
    evaluate: (step, ranges) => evaluateStep(image, step, ranges),
    expand: (syntax, environment, ranges) => expandForm(syntax, environment, expansionContext(image, ranges, true)),
    review: (tree) => reviewTree(image, tree),
    expandType: (specifier) => expandDeclaredType(image, specifier),
    loadForms: (object) => observedLoadForms(image, object),
  };
}

/** Compiles a text to the bytes of a compiled file. There are none if it could not be read. */
export function compileSource(
  image: Image,
  source: Source,
  listener: CompilationListener = {},
): Outcome<Uint8Array | undefined> {
  const compileAll = (): Uint8Array | undefined =>
    withinFile(image, () => whileCompiling(image.host, () => compileFile(compilationOf(image, source), listener)));
  return collectingDiagnostics(image, () => withCompilationUnit(image, false, compileAll));
}
