// Removes the closures that need not exist: a lambda that is called on the spot, and a local function that is called
// from one place. Exits from their bodies then become plain jumps.
import { mapChildren, type Node, type NodeOf, type OptionalParameter, type Variable } from "@situ-lisp/expander";
import { type Binding, nodesOf } from "@situ-lisp/expander/internal";
import { NIL, type Origin, symbol, T, type Value } from "@situ-lisp/reader";
import { constant, reference, sequentialLet, temporary } from "./build.ts";
import { asCall, countUses } from "./count-uses.ts";

type Lambda = NodeOf<"lambda">;

/** For each keyword, the index of its value among the arguments. Nothing unless all are constants that the lambda takes. */
function matchKeywords({ parameters }: Lambda, args: readonly Node[], start: number): Map<Value, number> | undefined {
  const positions = new Map<Value, number>();
  for (let index = start; index < args.length; index += 2) {
    const key = args[index];
    if (key.kind !== "constant" || index + 1 === args.length) return undefined;
    if (!parameters.allowOtherKeys && !parameters.keys?.some(({ keyword }) => keyword === key.value)) return undefined;
    if (!positions.has(key.value)) positions.set(key.value, index + 1);
  }
  return positions;
}

/** The call as a `let`, unless the arguments can be matched, or found wrong, only at run time. */
function bindArguments(lambda: Lambda, args: readonly Node[], origin: Origin): Node | undefined {
  const { required, optional, rest, keys } = lambda.parameters;
  const positional = required.length + optional.length;
  if (args.length < required.length || (args.length > positional && !rest && !keys)) return undefined;
  if (optional.length === 0 && !rest && !keys) {
    const bindings = required.map((variable: Variable, index: number) => ({ variable, value: args[index] }));
    return { kind: "let", origin, bindings, sequential: false, body: lambda.body };
  }
  const positions = keys ? matchKeywords(lambda, args, positional) : new Map<Value, number>();
  if (positions === undefined) return undefined;
  const bindings: Binding[] = [];
  const values = args.map((value: Node): Node => {
    if (value.kind === "constant") return value;
    const variable = temporary(origin);
    bindings.push({ variable, value });
    return reference(variable);
  });
  const bindDefaulted = ({ variable, value, supplied }: OptionalParameter, argument: Node | undefined): void => {
    bindings.push({ variable, value: argument ?? value });
    if (supplied) bindings.push({ variable: supplied, value: constant(argument ? T : NIL, origin) });
  };
  for (const [index, variable] of required.entries()) bindings.push({ variable, value: values[index] });
  for (const [index, parameter] of optional.entries()) bindDefaulted(parameter, values[required.length + index]);
  if (rest) {
    const value: Node = {
      kind: "callGlobal",
      origin,
      name: symbol("list"),
      args: values.slice(positional),
      notinline: false,
    };
    bindings.push({ variable: rest, value: values.length > positional ? value : constant(NIL, origin) });
  }
  for (const parameter of keys ?? [])
    bindDefaulted(parameter, values[positions.get(parameter.keyword) ?? values.length]);
  return sequentialLet(bindings, lambda.body, origin);
}

function hasLoadTimeValue(lambda: Node): boolean {
  return nodesOf(lambda).some(({ kind }: Node) => kind === "loadTimeValue");
}

export function inlineCalls(root: Node): Node {
  const uses = countUses(root);
  const movable = new Map<Variable, Node>();

  /** Whether a binding stays. A lambda that is called from one place moves there, and one never used goes. */
  const stays = ({ variable, value }: Binding): boolean => {
    if (value.kind !== "lambda" || variable.special) return true;
    const { reads = 0, calls = 0, assignments = 0 } = uses.get(variable) ?? {};
    if (assignments > 0 || reads > 1 || reads > calls) return true;
    if (reads === 0 && hasLoadTimeValue(value)) return true;
    movable.set(variable, value);
    return false;
  };

  const rewriteCall = (written: Node, writtenArguments: readonly Node[], origin: Origin): Node => {
    const callee = rewrite((written.kind === "lexical" && movable.get(written.variable)) || written);
    const args = writtenArguments.map(rewrite);
    return (callee.kind === "lambda" && bindArguments(callee, args, origin)) || { kind: "call", origin, callee, args };
  };

  const rewrite = (node: Node): Node => {
    const call = asCall(node);
    if (call !== undefined) return rewriteCall(call.callee, call.args, node.origin);
    if (node.kind === "let" || node.kind === "labels") {
      const bindings = node.bindings.filter(stays);
      if (bindings.length === 0) return rewrite(node.body);
      return mapChildren(bindings.length === node.bindings.length ? node : { ...node, bindings }, rewrite);
    }
    return mapChildren(node, rewrite);
  };

  return rewrite(root);
}
