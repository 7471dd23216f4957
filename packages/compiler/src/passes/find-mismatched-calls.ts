// Calls whose callee is in sight, as in `((lambda ...) ...)` or an inline expansion, and cannot take their arguments.
import type { Node } from "@situ-lisp/expander/internal";
import {
  type Diagnostic,
  describeArity,
  LispSymbol,
  maximumArguments,
  type Signature,
  showForm,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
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

function mismatch(signature: Signature, args: readonly Node[]): Pick<Diagnostic, "code" | "message"> | undefined {
  if (args.length < signature.required || args.length > maximumArguments(signature)) {
    const message = `This function takes ${describeArity(signature)}, but is called with ${args.length}.`;
    return { code: "wrong-argument-count", message };
  }
  const unknown = unknownKeyword(signature, args);
  if (unknown === undefined) return undefined;
  return { code: "unknown-keyword", message: `This function has no keyword parameter ${showForm(unknown)}.` };
}

/** These are style warnings, since the call may be one that a macro wrote and that is never reached. */
export function findMismatchedCalls(nodes: readonly Node[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const node of nodes) {
    if (node.kind !== "call" || node.callee.kind !== "lambda") continue;
    const found = mismatch(signatureOf(node.callee.parameters), node.args);
    if (found !== undefined) diagnostics.push({ severity: "style-warning", origin: node.origin, ...found });
  }
  return diagnostics;
}
