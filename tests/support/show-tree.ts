import { forEachChild, type Label, type Node, type Parameters, type Variable } from "@situ-lisp/expander";
import type { Binding } from "@situ-lisp/expander/internal";
import { showForm } from "@situ-lisp/reader/internal";

/** A tree on one line, node for node. Variables that share a name are told apart by primes. */
export function showTree(root: Node): string {
  const names = new Map<Variable | Label, string>();
  const taken = new Map<string, number>();
  const nameOf = (bound: Variable | Label): string => {
    const written = `${"special" in bound && bound.special ? "special:" : ""}${showForm(bound.name)}`;
    if (!names.has(bound)) {
      names.set(bound, written + "'".repeat(taken.get(written) ?? 0));
      taken.set(written, (taken.get(written) ?? 0) + 1);
    }
    return names.get(bound) ?? written;
  };
  const list = (...parts: string[]): string => `(${parts.join(" ")})`;
  const binding = ({ variable, value }: Binding): string => list(nameOf(variable), show(value));
  const parameterList = ({ required, optional, rest, keys }: Parameters): string =>
    list(
      ...required.map(nameOf),
      ...(optional.length > 0 ? ["&optional", ...optional.map(binding)] : []),
      ...(rest ? ["&rest", nameOf(rest)] : []),
      ...(keys ? ["&key", ...keys.map(binding)] : []),
    );
  const withChildren = (node: Node, ...head: string[]): string => {
    forEachChild(node, (child: Node) => head.push(show(child)));
    return list(...head);
  };
  const show = (node: Node): string => {
    switch (node.kind) {
      case "constant":
        return `'${showForm(node.value)}`;
      case "lexical":
        return nameOf(node.variable);
      case "callGlobal":
        return withChildren(node, showForm(node.name));
      case "lambda":
        return list("lambda", parameterList(node.parameters), show(node.body));
      case "let":
      case "labels":
        return list(
          node.kind === "let" && node.sequential ? "let*" : node.kind,
          list(...node.bindings.map(binding)),
          show(node.body),
        );
      case "tagbody":
        return list(
          "tagbody",
          ...node.segments.flatMap(({ tag, statements }) => [...(tag ? [nameOf(tag)] : []), ...statements.map(show)]),
        );
      case "the":
        return withChildren(node, "the", showForm(node.type.specifier));
      default:
        if ("variable" in node) return withChildren(node, node.kind, nameOf(node.variable));
        if ("label" in node) return withChildren(node, node.kind, nameOf(node.label));
        return "name" in node ? withChildren(node, node.kind, showForm(node.name)) : withChildren(node, node.kind);
    }
  };
  return show(root);
}
