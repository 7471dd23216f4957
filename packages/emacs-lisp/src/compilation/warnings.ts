// The compiler's warnings. Whether a function is known is judged at the end, when all the definitions have been seen.

import { findReferences, type Reference, variablesBoundBy } from "@situ-lisp/compiler/internal";
import { forEachNode, type Node } from "@situ-lisp/expander";
import { globalVariables, macros, nodesOf } from "@situ-lisp/expander/internal";
import { type Diagnostic, listItems, NIL, type Origin, type Signature, type Value } from "@situ-lisp/reader";
import { Cons, describeArity, LispSymbol, maximumArguments } from "@situ-lisp/reader/internal";
import { isEditorFunction, isEditorVariable } from "../editor/names.ts";
import { printValue } from "../printer/printer.ts";
import { signatureOfFunction } from "../support/function-cells.ts";
import { getProperty } from "../support/properties.ts";
import { supplierOf } from "../support/supplier.ts";
import { el, obarray } from "../support/symbols.ts";
import type { Compilation } from "./compilation.ts";

const silencers: readonly Value[] = ["with-no-warnings", "with-suppressed-warnings"].map(el);
const guards: readonly Value[] = ["fboundp", "functionp", "boundp"].map(el);

function isSilenced({ expansion }: Origin): boolean {
  for (let step = expansion; step !== undefined; step = step.call.expansion)
    if (silencers.includes(step.macro)) return true;
  return false;
}

/** The names whose definition a test asks about, and `xemacs` if it asks for that editor. */
function namesTested(test: Node): Value[] {
  const names: Value[] = [];
  forEachNode(test, (node: Node): void => {
    const argument = node.kind === "callGlobal" ? node.args.at(0) : undefined;
    if (node.kind !== "callGlobal" || argument?.kind !== "constant") return;
    if (guards.includes(node.name) || (node.name === el("featurep") && argument.value === el("xemacs")))
      names.push(argument.value);
  });
  return names;
}

/** `#'name` is a constant in the tree, since its value is the symbol. `(funcall 'name)` counts too. */
function referencesIn(root: Node): Reference[] {
  const references = findReferences(nodesOf(root));
  forEachNode(root, (node: Node): void => {
    if (node.kind === "constant" && node.value instanceof LispSymbol && node.origin.expansion?.macro === el("function"))
      references.push({ kind: "function", name: node.value, origin: node.origin });
    const callee = node.kind === "callGlobal" && node.name === el("funcall") ? node.args.at(0) : undefined;
    if (callee?.kind === "constant" && callee.value instanceof LispSymbol)
      references.push({ kind: "function", name: callee.value, origin: callee.origin });
  });
  return references;
}

/** The uses that a conditional vouches for, or that it never reaches. */
function guardedBy(node: Extract<Node, { kind: "if" }>): Reference[] {
  const { test, consequent, alternative } = node;
  if (test.kind === "constant") return referencesIn(test.value === NIL ? consequent : alternative);
  const tested = namesTested(test);
  if (tested.length === 0) return [];
  if (tested.includes(el("xemacs"))) return referencesIn(node);
  return [test, consequent].flatMap(referencesIn).filter(({ name }: Reference) => tested.includes(name));
}

/** Gathers what `warnAtEnd` judges. A use under a test such as `(fboundp 'name)` is taken on trust. */
export function review(compilation: Compilation, root: Node): void {
  const guarded: Reference[] = [];
  forEachNode(root, (node: Node): void => {
    if (node.kind === "if") guarded.push(...guardedBy(node));
    for (const { name, special, namespace, origin } of variablesBoundBy(node)) {
      const isNew =
        !special && namespace === "variable" && name.home === obarray && !compilation.lexicalBindings.has(name);
      if (isNew && (node.kind === "let" || node.kind === "lambda") && !isSilenced(origin))
        compilation.lexicalBindings.set(name, origin);
    }
  });
  for (const reference of referencesIn(root)) {
    const { name, origin } = reference;
    const isGuarded = guarded.some((each: Reference) => each.name === name && each.origin === origin);
    // A variable that has a value while the file is compiled is known too.
    const isKnown = reference.kind === "variable" && compilation.image.cell(name).value !== undefined;
    if (name.home === obarray && !isGuarded && !isKnown && !isSilenced(origin)) compilation.references.push(reference);
  }
}

function knownFunction(
  { image, environment, notedFunctions }: Compilation,
  name: LispSymbol,
): Signature | "defined" | "macro" | undefined {
  if (!notedFunctions.has(name) && supplierOf(image)?.offersFunction(name)) return "defined";
  const defined = image.cell(name).function;
  const known = notedFunctions.get(name) ?? (defined && (signatureOfFunction(defined) ?? "defined"));
  return known ?? (environment.definitions.get(macros, name) && "macro");
}

type Problem = Omit<Diagnostic, "origin" | "severity"> & Partial<Pick<Diagnostic, "severity">>;

function obsolescence({ image }: Compilation, name: LispSymbol): Problem | undefined {
  const information = getProperty(image, name, el("byte-obsolete-info"));
  if (!(information instanceof Cons)) return undefined;
  const [replacement, , when = NIL] = listItems(information);
  const advice = printValue(replacement, { escape: false });
  return {
    code: "obsolete-function",
    message: `The function ${printValue(name)} is obsolete${when === NIL ? "" : ` (as of ${printValue(when, { escape: false })})`}.`,
    hint: replacement === NIL ? undefined : replacement instanceof LispSymbol ? `Use ${advice} instead.` : advice,
  };
}

function problemOf(compilation: Compilation, reference: Reference): Problem | undefined {
  const name = printValue(reference.name);
  if (reference.kind === "variable") {
    if (isEditorVariable(reference.name)) return undefined;
    return {
      code: "undefined-variable",
      message: `The variable ${name} is free here.`,
      hint: `Bind it, or declare it with (defvar ${name}) before this use.`,
    };
  }
  const known = knownFunction(compilation, reference.name);
  if (known === undefined && isEditorFunction(reference.name))
    return {
      severity: "style-warning",
      code: "editor-function",
      message: `Situ lacks the Emacs function ${name}.`,
      hint: "This code can be compiled, but not run.",
    };
  if (known === undefined) {
    const hint = "Define it, require its library, or say where it is with declare-function.";
    return { code: "undefined-function", message: `The function ${name} is not known to be defined.`, hint };
  }
  const count = reference.argumentCount;
  if (known === "macro") {
    const hint = "A macro must be defined before its first use.";
    return count === undefined
      ? undefined
      : {
          code: "macro-used-as-function",
          message: `The macro ${name} is defined too late, so this is compiled as a function call.`,
          hint,
        };
  }
  if (known === "defined" || count === undefined || (count >= known.required && count <= maximumArguments(known)))
    return obsolescence(compilation, reference.name);
  return {
    code: "wrong-argument-count",
    message: `${name} takes ${describeArity(known)}, but is called with ${count}.`,
  };
}

/** Each problem is reported where it first occurs. */
export function warnAtEnd(compilation: Compilation): void {
  const reported = new Set<string>();
  for (const reference of compilation.references) {
    const problem = problemOf(compilation, reference);
    if (problem === undefined || reported.has(problem.message)) continue;
    reported.add(problem.message);
    compilation.report({ severity: "warning", ...problem, origin: reference.origin, about: [reference.name] });
  }
  for (const [name, origin] of compilation.lexicalBindings) {
    if (compilation.environment.definitions.get(globalVariables, name) === undefined) continue;
    const message = `${printValue(name)} is bound lexically here, since it is declared special only later.`;
    compilation.report({
      severity: "warning",
      code: "variable-declared-late",
      message,
      origin,
      hint: `Put (defvar ${printValue(name)}) before this form.`,
    });
  }
}
