// Puts what a global name is defined as in the place of its use: the value of a constant, and the lambda expression of
// a function that is declared inline. The call stays a call, of that lambda, until `inlineCalls` makes it a `let`.
import { type Environment, mapChildren, type Node, type NodeOf, type Variable } from "@situ-lisp/expander";
import { expandForm, globalVariables, inlineExpansions } from "@situ-lisp/expander/internal";
import { isNumber, type LispSymbol, lisp, type Origin, type Value } from "@situ-lisp/reader";
import { Character, checkpoint, heavyStep } from "@situ-lisp/reader/internal";
import { constant } from "./build.ts";
import { countUses } from "./count-uses.ts";
import { findUnknownKeyword } from "./find-mismatched-calls.ts";
import type { PassContext } from "./pass.ts";

/** The functions whose definitions enclose a node. None of them is inlined there again. */
export type Inlined = readonly LispSymbol[];

/** The tree of code that stands for a call. Nothing if it does not expand, as when one of its macros is gone. */
export function expandReplacement(
  { hooks }: PassContext,
  form: Value,
  origin: Origin,
  environment: Environment,
): Node | undefined {
  let failed = false;
  const report = (): void => {
    failed = true;
  };
  const tree = expandForm({ form, origin }, environment, {
    ranges: undefined,
    optimize: true,
    report,
    runMacro: hooks.runMacro,
  });
  return failed ? undefined : tree;
}

/** Any other object would lose its identity in a compiled file. */
function inlineConstant({ environment }: PassContext, node: NodeOf<"special">): Node {
  const variable = environment.definitions.get(globalVariables, node.name);
  if (variable?.kind !== "constant") return node;
  return isNumber(variable.value) || variable.value instanceof Character ? constant(variable.value, node.origin) : node;
}

/** The lambda with constant arguments in the place of its required parameters, where transforms can see them. */
function specialise(lambda: NodeOf<"lambda">, args: readonly Node[]): Node {
  const known = new Map<Variable, Value>();
  for (const [index, variable] of lambda.parameters.required.entries()) {
    const argument = args.at(index);
    if (argument?.kind === "constant") known.set(variable, argument.value);
  }
  if (known.size === 0) return lambda;
  for (const [variable, { assignments }] of countUses(lambda)) if (assignments > 0) known.delete(variable);
  const substitute = (node: Node): Node => {
    const value = node.kind === "lexical" ? known.get(node.variable) : undefined;
    return value === undefined ? mapChildren(node, substitute) : constant(value, node.origin);
  };
  return substitute(lambda);
}

function inlineFunction(
  context: PassContext,
  call: NodeOf<"callGlobal">,
  rewriteBody: (body: Node, name: LispSymbol) => Node,
): Node {
  const { name, args, origin, environment = context.environment } = call;
  const definition = call.notinline ? undefined : environment.definitions.get(inlineExpansions, name);
  if (definition === undefined || environment.inlining(name) !== "inline") return call;
  checkpoint(heavyStep);
  const inside: Origin = { range: origin.range, expansion: { macro: name, call: origin } };
  const lambda = expandReplacement(context, lisp`#'${definition}`, inside, environment.global());
  if (lambda?.kind !== "lambda") return call;
  const mistake = findUnknownKeyword(lambda, call);
  if (mistake !== undefined) context.report?.(mistake);
  return { kind: "call", origin, callee: rewriteBody(specialise(lambda, args), name), args };
}

/** Inlines one node, whose children have had their turn. `rewrite` is for the code that this brings in. */
export function inlineDefinition(
  context: PassContext,
  node: Node,
  inlined: Inlined,
  rewrite: (body: Node, inlined: Inlined) => Node,
): Node {
  if (node.kind === "special") return inlineConstant(context, node);
  if (node.kind !== "callGlobal" || inlined.includes(node.name)) return node;
  return inlineFunction(context, node, (body: Node, name: LispSymbol) => rewrite(body, [...inlined, name]));
}

export function inlineDefinitions(context: PassContext): (tree: Node) => Node {
  const rewriteWithin = (root: Node, inlined: Inlined): Node => {
    const rewrite = (node: Node): Node => inlineDefinition(context, mapChildren(node, rewrite), inlined, rewriteWithin);
    return rewrite(root);
  };
  return (tree: Node) => rewriteWithin(tree, []);
}
