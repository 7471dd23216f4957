// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Dialects.

export { checkedDialectOf } from "./dialects/choose.ts";

// Findings.

export type { CheckedDialect } from "./findings/rules/stages.ts";

// Fixes.

export type { ChangedFile } from "./fixes/draft.ts";

// Project.

export { baselineText, readBaseline, withoutAccepted } from "./project/baseline.ts";
export type { Project } from "./project/project.ts";
export { projectFileName } from "./project/project-file.ts";

// Reports.

export { renderForGithub } from "./reports/github.ts";
export { findingAsJson } from "./reports/json.ts";
export { asSarif } from "./reports/sarif.ts";
export { countFindings, renderCoverage, renderFinding } from "./reports/text.ts";

// The package's main parts.

export { runCheck, runFix } from "./check.ts";
export { openProject } from "./open.ts";
export { counted } from "./support.ts";

// Only for unit tests.

export { checkedCommonLisp } from "./dialects/common-lisp/description.ts";
