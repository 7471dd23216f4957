import { forEachChild, type Label, mapChildren, type Node, type NodeOf, type Variable } from "@situ-lisp/expander";
import { NIL } from "@situ-lisp/reader";
import { reference, sequentialLet, temporary } from "./build.ts";

/** Whether a closure leaves the block, which must then stay in force during any call. */
function isLeftByClosure(label: Label, node: Node, inClosure: boolean): boolean {
  if (node.kind === "returnFrom" && node.label === label && inClosure) return true;
  let found = false;
  forEachChild(node, (child: Node): void => {
    found ||= isLeftByClosure(label, child, inClosure || node.kind === "lambda");
  });
  return found;
}

/** Rewrites the calls in tail position. The result is the node itself if `replace` changed none. */
function mapTailCalls(node: Node, replace: (call: NodeOf<"call">) => Node): Node {
  const tail = (child: Node): Node => mapTailCalls(child, replace);
  switch (node.kind) {
    case "call":
      return replace(node);
    case "if": {
      const [consequent, alternative] = [tail(node.consequent), tail(node.alternative)];
      return consequent === node.consequent && alternative === node.alternative
        ? node
        : { ...node, consequent, alternative };
    }
    case "progn": {
      const last = tail(node.forms[node.forms.length - 1]);
      return last === node.forms.at(-1) ? node : { ...node, forms: node.forms.with(-1, last) };
    }
    case "let":
    case "labels": {
      const body = node.bindings.some(({ variable }) => variable.special) ? node.body : tail(node.body);
      return body === node.body ? node : { ...node, body };
    }
    case "block": {
      const body = tail(node.body);
      return body === node.body || isLeftByClosure(node.label, node.body, false) ? node : { ...node, body };
    }
    default:
      return node;
  }
}

function loopLambda(self: Variable, lambda: NodeOf<"lambda">): Node {
  const { parameters, origin } = lambda;
  const { required } = parameters;
  // Whoever asks for the most debugging wants to see each call in a backtrace.
  if (lambda.debug === 3) return lambda;
  if (parameters.optional.length > 0 || parameters.rest || parameters.keys || required.some(({ special }) => special))
    return lambda;
  // Each turn binds the parameters afresh from these, so that closures keep the values of their own turn.
  const carriers = required.map(({ name }: Variable) => temporary(origin, name.name));
  const again: Label = { name: NIL };
  const body = mapTailCalls(lambda.body, (call: NodeOf<"call">): Node => {
    if (call.callee.kind !== "lexical" || call.callee.variable !== self || call.args.length !== required.length)
      return call;
    const assignments = call.args.map(
      (value, index): Node => ({ kind: "setLexical", origin, variable: carriers[index], value }),
    );
    return { kind: "progn", origin, forms: [...assignments, { kind: "go", origin, label: again }] };
  });
  if (body === lambda.body) return lambda;
  const done: Label = { name: NIL };
  const bindings = required.map((variable: Variable, index: number) => ({
    variable,
    value: reference(carriers[index]),
  }));
  const turn: Node = { kind: "returnFrom", origin, label: done, value: sequentialLet(bindings, body, origin) };
  const loop: Node = { kind: "tagbody", origin, segments: [{ tag: again, statements: [turn] }] };
  return {
    ...lambda,
    parameters: { ...parameters, required: carriers },
    body: { kind: "block", origin, label: done, body: loop },
  };
}

/** Turns the tail calls that a `labels` function makes to itself into jumps. */
export function loopSelfCalls(node: Node): Node {
  const rewritten = mapChildren(node, loopSelfCalls);
  if (rewritten.kind !== "labels") return rewritten;
  const bindings = rewritten.bindings.map(({ variable, value }) => {
    return { variable, value: value.kind === "lambda" ? loopLambda(variable, value) : value };
  });
  return { ...rewritten, bindings };
}
