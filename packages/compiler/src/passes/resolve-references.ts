import type { Diagnostic, LispSymbol, Signature } from "@situ-lisp/reader";
import { describeArity, maximumArguments, showForm } from "@situ-lisp/reader/internal";
import type { Reference } from "./find-references.ts";

/** What is known at the end of a compilation unit. */
export interface KnownDefinitions {
  /** "defined" is a function whose parameters are not known. */
  function(name: LispSymbol): Signature | "defined" | "macro" | undefined;
  hasVariable(name: LispSymbol): boolean;
}

function diagnose(reference: Reference, known: KnownDefinitions): Diagnostic | undefined {
  const { origin } = reference;
  const name = (): string => showForm(reference.name);
  if (reference.kind === "variable") {
    const hint = known.hasVariable(reference.name)
      ? "Its DEFVAR comes too late; move that before this use."
      : "Bind it, or define it with DEFVAR before this use.";
    return {
      severity: "warning",
      code: "undefined-variable",
      message: `The variable ${name()} is undefined.`,
      origin,
      hint,
    };
  }
  const definition = known.function(reference.name);
  if (definition === undefined) {
    const hint = "Define it, or load the file that does before compiling this one.";
    return {
      severity: "style-warning",
      code: "undefined-function",
      message: `The function ${name()} is undefined.`,
      origin,
      hint,
    };
  }
  if (definition === "macro") {
    const message = `${name()} is used as a function here, but it is a macro.`;
    return {
      severity: "style-warning",
      code: "macro-used-as-function",
      message,
      origin,
      hint: "A macro must be defined before its first use.",
    };
  }
  const count = reference.argumentCount;
  if (definition === "defined" || count === undefined) return undefined;
  if (count >= definition.required && count <= maximumArguments(definition)) return undefined;
  // A program's own function may yet be redefined to fit the call; one of the standard's cannot.
  const severity = reference.name.home?.shared ? "warning" : "style-warning";
  const message = `${name()} takes ${describeArity(definition)}, but is called with ${count}.`;
  return { severity, code: "wrong-argument-count", message, origin };
}

/** The warnings for a compilation unit's references. An undefined name is reported at its first use only. */
export function resolveReferences(references: readonly Reference[], known: KnownDefinitions): Diagnostic[] {
  const reported = { function: new Set<LispSymbol>(), variable: new Set<LispSymbol>() };
  return references.flatMap((reference: Reference): Diagnostic[] => {
    const diagnostic = reported[reference.kind].has(reference.name) ? undefined : diagnose(reference, known);
    if (diagnostic === undefined) return [];
    if (diagnostic.code !== "wrong-argument-count") reported[reference.kind].add(reference.name);
    return [{ ...diagnostic, about: [reference.name] }];
  });
}
