// Calls whose callee is in sight, as in `((lambda ...) ...)`, and cannot take their arguments.
import type { Node, NodeOf } from "@situ-lisp/expander";
import { type Diagnostic, type Signature, symbol, type Value } from "@situ-lisp/reader";
import { describeArity, LispSymbol, maximumArguments, showForm } from "@situ-lisp/reader/internal";
import { signatureOf } from "./find-references.ts";

const ALLOW_OTHER_KEYS = symbol(":allow-other-keys");

/** The first constant keyword among a call's arguments that the callee is sure to refuse. */
export function unknownKeyword(signature: Signature, args: readonly Node[]): Value | undefined {
  const { keys } = signature;
  if (keys === undefined || signature.allowOtherKeys) return undefined;
  const given = args
    .slice(signature.required + signature.optional)
    .filter((_: Node, index: number) => index % 2 === 0)
    .map((key: Node) => (key.kind === "constant" ? key.value : undefined));
  // A key that is computed could be :ALLOW-OTHER-KEYS.
  if (given.includes(undefined) || given.includes(ALLOW_OTHER_KEYS)) return undefined;
  return given.find((key) => !(key instanceof LispSymbol && keys.includes(key)));
}

type Call = NodeOf<"call" | "callGlobal">;

// These are style warnings, since the call may be one that a macro wrote and that is never reached.

export function findUnknownKeyword({ parameters }: NodeOf<"lambda">, { args, origin }: Call): Diagnostic | undefined {
  const unknown = unknownKeyword(signatureOf(parameters), args);
  if (unknown === undefined) return undefined;
  const message = `This function has no keyword parameter ${showForm(unknown)}.`;
  return { severity: "style-warning", code: "unknown-keyword", message, origin };
}

function findWrongCount({ parameters }: NodeOf<"lambda">, { args, origin }: Call): Diagnostic | undefined {
  const signature = signatureOf(parameters);
  if (args.length >= signature.required && args.length <= maximumArguments(signature)) return undefined;
  const message = `This function takes ${describeArity(signature)}, but is called with ${args.length}.`;
  return { severity: "style-warning", code: "wrong-argument-count", message, origin };
}

export function findMismatchedCalls(nodes: readonly Node[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const node of nodes) {
    if (node.kind !== "call" || node.callee.kind !== "lambda") continue;
    const found = findWrongCount(node.callee, node) ?? findUnknownKeyword(node.callee, node);
    if (found !== undefined) diagnostics.push(found);
  }
  return diagnostics;
}
