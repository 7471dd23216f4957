// What tools may rely on. Every name here keeps working in every later release.
export { type ParseOptions, parse } from "./lossless/parse.ts";
export {
  type Branch,
  descendants,
  isForm,
  type Leaf,
  nodesAt,
  print,
  type SymbolLeaf,
  type SyntaxNode,
  type SyntaxTree,
} from "./lossless/tree.ts";
export type { Diagnostic, Severity } from "./source/diagnostics.ts";
export { renderDiagnostic } from "./source/render.ts";
export { type Position, type Range, Source } from "./source/source.ts";
