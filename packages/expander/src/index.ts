// What tools may rely on. Every name here keeps working in every later release.
export type { ExpansionStep, MacroExpansion } from "./tools/describe-expansion.ts";
export {
  type AnalysisOptions,
  analyse,
  type ExpandOptions,
  type Expansions,
  expandMacros,
} from "./tools/entry-points.ts";
export type { MacroHost } from "./tools/macro-host.ts";
export type { Analysis, Binding, NameKind, NameRole, Occurrence } from "./tools/names.ts";
