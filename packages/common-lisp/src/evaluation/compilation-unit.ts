// A compilation unit holds back the warnings that a later definition could still make void.

import {
  findMismatchedCalls,
  findReferences,
  findUnusedVariables,
  type KnownDefinitions,
  type Reference,
  resolveReferences,
} from "@situ-lisp/compiler/internal";
import type { Node } from "@situ-lisp/expander";
import { globalVariables, macros, nodesOf } from "@situ-lisp/expander/internal";
import { type Diagnostic, type LispSymbol, type Signature, symbol } from "@situ-lisp/reader";
import { lambdaListPattern, parseFunctionName } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { reportDiagnostic } from "./diagnostics.ts";
import { findFaultyLibraryCalls } from "./library-calls.ts";
import { proclaimedFunctionTypes } from "./proclamations.ts";

export interface CompilationUnit {
  readonly references: Reference[];
  /** The functions that the compiled forms will define when they are loaded. */
  readonly notedFunctions: Map<LispSymbol, Signature | "defined">;
}

const state = imageState((): { unit: CompilationUnit | undefined } => ({ unit: undefined }));

export function currentUnit(image: Image): CompilationUnit | undefined {
  return state(image).unit;
}

function knownDefinitions(image: Image, { notedFunctions }: CompilationUnit): KnownDefinitions {
  const { definitions } = image;
  return {
    function(name: LispSymbol) {
      const noted = notedFunctions.get(name);
      if (noted !== undefined) return noted;
      if (definitions.get(macros, name) !== undefined) return "macro";
      const defined = image.cell(name).function;
      if (defined?.description && !defined.instance) return lambdaListPattern(defined.description.lambdaList);
      return defined || definitions.get(proclaimedFunctionTypes, name) ? "defined" : undefined;
    },
    hasVariable: (name: LispSymbol) => definitions.get(globalVariables, name) !== undefined,
  };
}

/** Runs `body` in a new unit. Then it reports the warnings that were held back, and returns them. */
export function withDeferredWarnings(image: Image, body: () => void): Diagnostic[] {
  const current = state(image);
  const outer = current.unit;
  const unit: CompilationUnit = { references: [], notedFunctions: new Map() };
  current.unit = unit;
  try {
    body();
  } finally {
    current.unit = outer;
  }
  const diagnostics = resolveReferences(unit.references, knownDefinitions(image, unit));
  for (const diagnostic of diagnostics) reportDiagnostic(image, diagnostic);
  return diagnostics;
}

/** Runs `body` in the current unit, or in a new one if there is none or `override` says so. */
export function withCompilationUnit<Result>(image: Image, override: boolean, body: () => Result): Result {
  if (currentUnit(image) !== undefined && !override) return body();
  const results: Result[] = [];
  withDeferredWarnings(image, () => results.push(body()));
  return results[0];
}

const DEFINE_FUNCTION = symbol("%define-function");

/** A `defun` below top level, as in a `let`, has no compile-time effect, but calls to it deserve no warning. */
function noteInnerDefinitions({ notedFunctions }: CompilationUnit, nodes: readonly Node[]): void {
  for (const node of nodes) {
    const written = node.kind === "callGlobal" && node.name === DEFINE_FUNCTION ? node.args[0] : undefined;
    const name = written?.kind === "constant" ? parseFunctionName(written.value) : undefined;
    if (name !== undefined && !notedFunctions.has(name)) notedFunctions.set(name, "defined");
  }
}

/** No later definition can make a wrong call of a standard function right, so it counts against its own file. */
function isSettled(image: Image, { kind, name }: Reference): boolean {
  return kind === "function" && name.standardIndex >= 0 && image.cell(name).function !== undefined;
}

/** Warns of what is wrong in a tree now, and leaves the rest for the end of the unit. */
export function reviewTree(image: Image, tree: Node): void {
  const nodes = nodesOf(tree);
  const unused = findUnusedVariables(nodes);
  // A form that could not be expanded may well have used them.
  const surelyUnused = unused.length > 0 && nodes.some(({ kind }: Node) => kind === "invalid") ? [] : unused;
  for (const diagnostic of [...surelyUnused, ...findMismatchedCalls(nodes), ...findFaultyLibraryCalls(image, nodes)])
    reportDiagnostic(image, diagnostic);
  const unit = currentUnit(image);
  if (unit === undefined) return;
  const references = findReferences(nodes);
  const settled: Reference[] = [];
  for (const reference of references) (isSettled(image, reference) ? settled : unit.references).push(reference);
  for (const diagnostic of resolveReferences(settled, knownDefinitions(image, unit)))
    reportDiagnostic(image, diagnostic);
  const isDefun = tree.kind === "callGlobal" && tree.name === DEFINE_FUNCTION;
  if (!isDefun && references.some(({ name }: Reference) => name === DEFINE_FUNCTION)) noteInnerDefinitions(unit, nodes);
}
