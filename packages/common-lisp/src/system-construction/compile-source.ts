// Common Lisp's part in the file compiler.

import type { PassHooks } from "@situ-lisp/compiler";
import {
  type CompilationListener,
  compileForms,
  type DialectStages,
  type FileCompilation,
  type Outcome,
} from "@situ-lisp/compiler/internal";
import type { Source, Value } from "@situ-lisp/reader";
import { Fault, type FormReader, opaqueTokens, showForm, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { reviewTree, withCompilationUnit } from "../evaluation/compilation-unit.ts";
import { catchingErrors, expandDeclaredType, expansionContext } from "../evaluation/contexts.ts";
import { collectingDiagnostics } from "../evaluation/diagnostics.ts";
import { globalEnvironment } from "../evaluation/environments.ts";
import { evaluateStep } from "../evaluation/evaluate.ts";
import { readerClient } from "../reader/client.ts";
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

function hooksOf(image: Image): PassHooks {
  return {
    runMacro: expansionContext(image, undefined, true).runMacro,
    expandType: (specifier) => expandDeclaredType(image, specifier),
    loadForms: (object) => observedLoadForms(image, object),
  };
}

function guardedReader(image: Image, source: Source, offset?: number): FormReader {
  const next = formReader(image, source, offset);
  return () => catchingErrors(image, () => "", next);
}

function compilationOf(image: Image, source: Source): FileCompilation {
  return {
    image,
    source,
    environment: globalEnvironment(image),
    hooks: hooksOf(image),
    read: guardedReader(image, source),
    rereading: { open: (text, offset) => guardedReader(image, text, offset), opaque: opaqueTokens.sharpsign },
    context: (ranges) => expansionContext(image, ranges, true),
    evaluate: (step) => evaluateStep(image, step),
    review: (tree) => reviewTree(image, tree),
  };
}

export function stagesOf(image: Image): DialectStages {
  return {
    client: readerClient(image),
    open: (source) => guardedReader(image, source),
    environment: globalEnvironment(image),
    hooks: hooksOf(image),
    compiling: (body) => collectingDiagnostics(image, body).result,
  };
}

/** Compiles a text to the bytes of a compiled file. There are none if it could not be read. */
export function compileSource(
  image: Image,
  source: Source,
  listener: CompilationListener = {},
): Outcome<Uint8Array | undefined> {
  const compileAll = (): Uint8Array | undefined =>
    withinFile(image, () => image.whileCompiling(() => compileForms(compilationOf(image, source), listener)));
  return collectingDiagnostics(image, () => withCompilationUnit(image, false, compileAll));
}
