// A `switch` on strings tries its cases in turn, so the commonest kinds of node come first.
import type { Binding, Node, Parameters, Segment } from "./core-tree.ts";

/** Counting is far quicker than an iterator in code that V8 has not yet optimised, which is most of a compilation. */
function visitEach(nodes: readonly Node[], visit: (child: Node) => void): void {
  for (let index = 0; index < nodes.length; index++) visit(nodes[index]);
}

function visitValues(bindings: readonly Binding[], visit: (child: Node) => void): void {
  for (let index = 0; index < bindings.length; index++) visit(bindings[index].value);
}

/** Visits the nodes directly below a node, in the order of the source. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  switch (node.kind) {
    case "lexical":
    case "constant":
      break;
    case "callGlobal":
      visitEach(node.args, visit);
      break;
    case "if":
      visit(node.test);
      visit(node.consequent);
      visit(node.alternative);
      break;
    case "let":
    case "labels":
      visitValues(node.bindings, visit);
      visit(node.body);
      break;
    case "progn":
      visitEach(node.forms, visit);
      break;
    case "block":
      visit(node.body);
      break;
    case "setLexical":
    case "setSpecial":
    case "returnFrom":
    case "the":
      visit(node.value);
      break;
    case "lambda":
      visitValues(node.parameters.optional, visit);
      if (node.parameters.keys !== undefined) visitValues(node.parameters.keys, visit);
      visit(node.body);
      break;
    case "call":
    case "multipleValueCall":
      visit(node.callee);
      visitEach(node.args, visit);
      break;
    case "special":
    case "globalFunction":
    case "go":
    case "invalid":
      break;
    case "tagbody":
      for (const { statements } of node.segments) visitEach(statements, visit);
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

/** Like `map`, but gives the same array if no item changed. */
function mapItems<Item>(items: readonly Item[], change: (item: Item) => Item): readonly Item[] {
  let changed: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = change(items[index]);
    if (item === items[index]) continue;
    changed ??= items.slice();
    changed[index] = item;
  }
  return changed ?? items;
}

function mapBindings<Each extends Binding>(bindings: readonly Each[], rewrite: Rewrite): readonly Each[] {
  return mapItems(bindings, (binding: Each): Each => withValue(binding, rewrite(binding.value)));
}

function withValue<Holder extends { readonly value: Node }>(holder: Holder, value: Node): Holder {
  return value === holder.value ? holder : { ...holder, value };
}

function mapParameters(parameters: Parameters, rewrite: Rewrite): Parameters {
  const optional = mapBindings(parameters.optional, rewrite);
  const keys = parameters.keys && mapBindings(parameters.keys, rewrite);
  return optional === parameters.optional && keys === parameters.keys ? parameters : { ...parameters, optional, keys };
}

function mapSegments(segments: readonly Segment[], rewrite: Rewrite): readonly Segment[] {
  return mapItems(segments, (segment: Segment): Segment => {
    const statements = mapItems(segment.statements, rewrite);
    return statements === segment.statements ? segment : { tag: segment.tag, statements };
  });
}

/** A node with each node directly below it rewritten. Most nodes survive most passes, and those are not copied. */
export function mapChildren(node: Node, rewrite: Rewrite): Node {
  switch (node.kind) {
    case "lexical":
    case "constant":
      return node;
    case "callGlobal": {
      const args = mapItems(node.args, rewrite);
      return args === node.args ? node : { ...node, args };
    }
    case "if": {
      const test = rewrite(node.test);
      const consequent = rewrite(node.consequent);
      const alternative = rewrite(node.alternative);
      return test === node.test && consequent === node.consequent && alternative === node.alternative
        ? node
        : { ...node, test, consequent, alternative };
    }
    case "let":
    case "labels": {
      const bindings = mapBindings(node.bindings, rewrite);
      const body = rewrite(node.body);
      return bindings === node.bindings && body === node.body ? node : { ...node, bindings, body };
    }
    case "progn": {
      const forms = mapItems(node.forms, rewrite);
      return forms === node.forms ? node : { ...node, forms };
    }
    case "block": {
      const body = rewrite(node.body);
      return body === node.body ? node : { ...node, body };
    }
    case "setLexical":
    case "setSpecial":
    case "returnFrom":
    case "the":
      return withValue(node, rewrite(node.value));
    case "lambda": {
      const parameters = mapParameters(node.parameters, rewrite);
      const body = rewrite(node.body);
      return parameters === node.parameters && body === node.body ? node : { ...node, parameters, body };
    }
    case "call":
    case "multipleValueCall": {
      const callee = rewrite(node.callee);
      const args = mapItems(node.args, rewrite);
      return callee === node.callee && args === node.args ? node : { ...node, callee, args };
    }
    case "special":
    case "globalFunction":
    case "go":
    case "invalid":
      return node;
    case "tagbody": {
      const segments = mapSegments(node.segments, rewrite);
      return segments === node.segments ? node : { ...node, segments };
    }
    case "catch": {
      const tag = rewrite(node.tag);
      const body = rewrite(node.body);
      return tag === node.tag && body === node.body ? node : { ...node, tag, body };
    }
    case "throw": {
      const tag = rewrite(node.tag);
      const value = rewrite(node.value);
      return tag === node.tag && value === node.value ? node : { ...node, tag, value };
    }
    case "unwindProtect": {
      const body = rewrite(node.body);
      const cleanup = rewrite(node.cleanup);
      return body === node.body && cleanup === node.cleanup ? node : { ...node, body, cleanup };
    }
    case "progv": {
      const names = rewrite(node.names);
      const values = rewrite(node.values);
      const body = rewrite(node.body);
      return names === node.names && values === node.values && body === node.body
        ? node
        : { ...node, names, values, body };
    }
    case "multipleValueProg1": {
      const first = rewrite(node.first);
      const rest = rewrite(node.rest);
      return first === node.first && rest === node.rest ? node : { ...node, first, rest };
    }
    case "loadTimeValue": {
      const form = rewrite(node.form);
      return form === node.form ? node : { ...node, form };
    }
  }
}

/** All the nodes of a tree, parents first, for several analyses to share one walk. */
export function nodesOf(root: Node): Node[] {
  const nodes: Node[] = [];
  const walk = (node: Node): void => {
    nodes.push(node);
    forEachChild(node, walk);
  };
  walk(root);
  return nodes;
}
