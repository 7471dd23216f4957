// Replaces calls by the faster code that the library's transforms give for them.
//
// A transform cannot change the order of evaluation, because it never gets hold of an argument's code. It is given a
// literal for each constant argument and a fresh variable for each other one, and the form that it returns becomes the
// body of a `let` that binds those variables. Where that body begins by using each of them once, in order, the
// arguments move there and the `let` goes.
//
// `#'name` of one of the standard's functions counts as a constant, and a `funcall` of it becomes a call by name. So the
// loop that `(mapcar #'car list)` becomes has a `car` that can be open coded.
import { type Environment, forEachNode, mapChildren, type Node, type NodeOf } from "@situ-lisp/expander";
import { type Binding, literalForm, transforms } from "@situ-lisp/expander/internal";
import { lisp, type Value } from "@situ-lisp/reader";
import { Fault, functionNameValue } from "@situ-lisp/reader/internal";
import { builtinFunctions } from "@situ-lisp/runtime/internal";
import { temporary } from "./build.ts";
import { asCall } from "./count-uses.ts";
import { expandReplacement, type Inlined, inlineDefinition } from "./inline-definitions.ts";
import type { PassContext } from "./pass.ts";

interface Replacement {
  readonly bindings: readonly Binding[];
  readonly body: Node;
}

/** No program may redefine such a function, so it does not matter when, or how often, it is looked up. */
function isStandardFunction({ environment }: PassContext, node: Node): node is NodeOf<"globalFunction"> {
  if (node.kind !== "globalFunction" || node.name.standardIndex < 0) return false;
  return environment.definitions.get(builtinFunctions, node.name) !== undefined;
}

function calledByName(context: PassContext, node: Node): Node {
  const call = asCall(node);
  if (call === undefined || !isStandardFunction(context, call.callee)) return node;
  return { kind: "callGlobal", origin: node.origin, name: call.callee.name, args: call.args, notinline: false };
}

function findReplacement(context: PassContext, call: NodeOf<"callGlobal">): Replacement | undefined {
  const { name, args, origin, environment = context.environment } = call;
  const transform = call.notinline ? undefined : environment.definitions.get(transforms, name);
  if (transform === undefined) return undefined;
  const bindings: Binding[] = [];
  const operands = args.map((value: Node): Value => {
    if (value.kind === "constant") return literalForm(value.value);
    if (isStandardFunction(context, value)) return lisp`#'${functionNameValue(value.name)}`;
    const variable = temporary(value.origin);
    bindings.push({ variable, value });
    return variable.name;
  });
  try {
    const form = transform(operands, { environment, argumentOf: (operand) => args[operands.indexOf(operand)] });
    if (form === undefined) return undefined;
    const inner = bindings.reduce(
      (outer: Environment, { variable }) => outer.extend("variables", variable.name, { kind: "lexical", variable }),
      environment,
    );
    const body = expandReplacement(context, form, origin, inner);
    return body && { bindings, body };
  } catch (thrown: unknown) {
    // A transform that finds fault with a call declines, and the function signals the error when it runs.
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

function countMentions({ bindings, body }: Replacement): number {
  const variables = new Set(bindings.map(({ variable }: Binding) => variable));
  let count = 0;
  forEachNode(body, (node: Node): void => {
    if ("variable" in node && variables.has(node.variable)) count++;
  });
  return count;
}

/** The body with the arguments in the place of their variables, if those are the first things that it evaluates. */
function moveArguments({ bindings, body }: Replacement): Node | undefined {
  let moved = 0;
  /** Nothing has happened yet that an argument could notice, or that could notice an argument. */
  let isAtStart = true;
  const operand = (node: Node): Node => {
    if (!isAtStart) return node;
    const isNext = node.kind === "lexical" && node.variable === bindings.at(moved)?.variable;
    return isNext ? bindings[moved++].value : enter(node);
  };
  const withOperands = (node: Node): Node => {
    if (node.kind === "callGlobal" || node.kind === "call") return mapChildren(node, operand);
    return node.kind === "the" ? mapChildren(node, enter) : node;
  };
  const enter = (node: Node): Node => {
    if (node.kind === "constant" || node.kind === "lambda" || node.kind === "loadTimeValue") return node;
    const result = withOperands(node);
    isAtStart = false;
    return result;
  };
  const result = enter(body);
  return moved === bindings.length && countMentions({ bindings, body }) === moved ? result : undefined;
}

export function transformCalls(context: PassContext): (tree: Node) => Node {
  const transformCall = (node: Node, inlined: Inlined): Node | undefined => {
    const found = node.kind === "callGlobal" ? findReplacement(context, node) : undefined;
    if (found === undefined) return undefined;
    const { bindings } = found;
    const body = rewriteNewCode(found.body, inlined);
    return moveArguments({ bindings, body }) ?? { kind: "let", origin: node.origin, bindings, sequential: false, body };
  };
  /** What a transform makes has not been through `inlineDefinitions`. */
  const rewriteNewCode = (written: Node, inlined: Inlined): Node => {
    const node = calledByName(
      context,
      mapChildren(written, (child: Node) => rewriteNewCode(child, inlined)),
    );
    return transformCall(node, inlined) ?? inlineDefinition(context, node, inlined, rewriteNewCode);
  };
  const rewrite = (written: Node): Node => {
    const node = mapChildren(written, rewrite);
    return transformCall(node, []) ?? node;
  };
  return rewrite;
}
