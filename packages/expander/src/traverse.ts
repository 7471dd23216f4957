import type { Binding, Node, Parameters } from "./core-tree.ts";

/** Visits the nodes directly below a node, in the order of the source. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  switch (node.kind) {
    case "constant":
    case "lexical":
    case "special":
    case "globalFunction":
    case "go":
    case "invalid":
      break;
    case "setLexical":
    case "setSpecial":
    case "returnFrom":
    case "the":
      visit(node.value);
      break;
    case "lambda":
      for (const { value } of node.parameters.optional) visit(value);
      for (const { value } of node.parameters.keys ?? []) visit(value);
      visit(node.body);
      break;
    case "call":
    case "multipleValueCall":
      visit(node.callee);
      for (const argument of node.args) visit(argument);
      break;
    case "callGlobal":
      for (const argument of node.args) visit(argument);
      break;
    case "if":
      visit(node.test);
      visit(node.consequent);
      visit(node.alternative);
      break;
    case "progn":
      for (const form of node.forms) visit(form);
      break;
    case "let":
    case "labels":
      for (const { value } of node.bindings) visit(value);
      visit(node.body);
      break;
    case "block":
      visit(node.body);
      break;
    case "tagbody":
      for (const { statements } of node.segments) for (const statement of statements) visit(statement);
      break;
    case "catch":
      visit(node.tag);
      visit(node.body);
      break;
    case "throw":
      visit(node.tag);
      visit(node.value);
      break;
    case "unwindProtect":
      visit(node.body);
      visit(node.cleanup);
      break;
    case "progv":
      visit(node.names);
      visit(node.values);
      visit(node.body);
      break;
    case "multipleValueProg1":
      visit(node.first);
      visit(node.rest);
      break;
    case "multipleValueBind":
      visit(node.value);
      visit(node.body);
      break;
    case "loadTimeValue":
      visit(node.form);
      break;
    default:
      node satisfies never;
  }
}

/** Visits a node and everything below it, parents first. */
export function forEachNode(root: Node, visit: (node: Node) => void): void {
  const walk = (node: Node): void => {
    visit(node);
    forEachChild(node, walk);
  };
  walk(root);
}

type Rewrite = (child: Node) => Node;

function mapBindings<Each extends Binding>(bindings: readonly Each[], rewrite: Rewrite): Each[] {
  return bindings.map((binding: Each): Each => ({ ...binding, value: rewrite(binding.value) }));
}

function mapParameters(parameters: Parameters, rewrite: Rewrite): Parameters {
  const { optional, keys } = parameters;
  if (optional.length === 0 && keys === undefined) return parameters;
  return { ...parameters, optional: mapBindings(optional, rewrite), keys: keys && mapBindings(keys, rewrite) };
}

/** A copy of a node with each node directly below it rewritten. */
export function mapChildren(node: Node, rewrite: Rewrite): Node {
  const each = (children: readonly Node[]): Node[] => children.map((child: Node) => rewrite(child));
  switch (node.kind) {
    case "constant":
    case "lexical":
    case "special":
    case "globalFunction":
    case "go":
    case "invalid":
      return node;
    case "setLexical":
    case "setSpecial":
    case "returnFrom":
    case "the":
      return { ...node, value: rewrite(node.value) };
    case "lambda":
      return { ...node, parameters: mapParameters(node.parameters, rewrite), body: rewrite(node.body) };
    case "call":
    case "multipleValueCall":
      return { ...node, callee: rewrite(node.callee), args: each(node.args) };
    case "callGlobal":
      return { ...node, args: each(node.args) };
    case "if":
      return {
        ...node,
        test: rewrite(node.test),
        consequent: rewrite(node.consequent),
        alternative: rewrite(node.alternative),
      };
    case "progn":
      return { ...node, forms: each(node.forms) };
    case "let":
    case "labels":
      return { ...node, bindings: mapBindings(node.bindings, rewrite), body: rewrite(node.body) };
    case "block":
      return { ...node, body: rewrite(node.body) };
    case "tagbody":
      return { ...node, segments: node.segments.map(({ tag, statements }) => ({ tag, statements: each(statements) })) };
    case "catch":
      return { ...node, tag: rewrite(node.tag), body: rewrite(node.body) };
    case "throw":
      return { ...node, tag: rewrite(node.tag), value: rewrite(node.value) };
    case "unwindProtect":
      return { ...node, body: rewrite(node.body), cleanup: rewrite(node.cleanup) };
    case "progv":
      return { ...node, names: rewrite(node.names), values: rewrite(node.values), body: rewrite(node.body) };
    case "multipleValueProg1":
      return { ...node, first: rewrite(node.first), rest: rewrite(node.rest) };
    case "multipleValueBind":
      return { ...node, value: rewrite(node.value), body: rewrite(node.body) };
    case "loadTimeValue":
      return { ...node, form: rewrite(node.form) };
  }
}
