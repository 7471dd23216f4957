// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export { type FixResult, runCheck, runFix } from "./check.ts";
export { checkedDialectOf } from "./dialects/choose.ts";
export { checkedCommonLisp } from "./dialects/common-lisp/description.ts";
export type { CheckResult, Coverage, LocatedFinding, Remark, TextEdit } from "./findings/finding.ts";
export type { CheckedDialect } from "./findings/rules/stages.ts";
export type { ChangedFile } from "./fixes/draft.ts";
export { openProject } from "./open.ts";
export { baselineText, readBaseline, withoutAccepted } from "./project/baseline.ts";
export type { Project } from "./project/project.ts";
export { type ProjectSettings, projectFileName, readProjectFile } from "./project/project-file.ts";
export { renderForGithub } from "./reports/github.ts";
export { findingAsJson } from "./reports/json.ts";
export { asSarif } from "./reports/sarif.ts";
export { countFindings, renderCoverage, renderFinding } from "./reports/text.ts";
export { counted } from "./support.ts";
