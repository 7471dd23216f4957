import { isForm, type SyntaxNode } from "./tree.ts";

const deepestExpression = 500;

/** Whether a feature expression holds, or nothing if it is malformed. One that only running `#.` would tell is false. */
export function featureHolds(node: SyntaxNode, features: ReadonlySet<string>, depth: number = 0): boolean | undefined {
  if (node.kind === "symbol") return (node.packageName ?? "KEYWORD") === "KEYWORD" && features.has(node.name);
  if (node.kind === "read-eval" || node.kind === "label-reference") return false;
  if (!("children" in node) || depth > deepestExpression) return undefined;
  const forms = node.children.filter(isForm);
  const holds = (form: SyntaxNode): boolean | undefined => featureHolds(form, features, depth + 1);
  if (node.kind === "conditional" || node.kind === "label") return forms.slice(-1).map(holds)[0];
  if (node.kind !== "list") return undefined;
  if (forms.length === 0) return false;
  const [head, ...operands] = forms;
  const operator = head.kind === "symbol" ? head.name : undefined;
  if (operator === "NOT" && operands.length === 1) {
    const inner = holds(operands[0]);
    return inner === undefined ? undefined : !inner;
  }
  if (operator !== "AND" && operator !== "OR") return undefined;
  // As in the reader, what follows the operand that decides is not looked at.
  for (const operand of operands) {
    const value = holds(operand);
    if (value !== (operator === "AND")) return value;
  }
  return operator === "AND";
}
