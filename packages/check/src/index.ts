// What applications may rely on. Every name here keeps working in every later release.

export type { NameDescription, PackageDescription } from "./analysis/catalogue.ts";
export { macrosOfProject, type ProjectMacros } from "./analysis/project-macros.ts";
export type { CheckResult, Coverage, Fix, Gap, LocatedFinding, Remark, TextEdit } from "./findings/finding.ts";
export { type CheckHost, type CheckOptions, checkProject } from "./open.ts";
export { type ProjectSettings, readProjectFile } from "./project/project-file.ts";
export type { Finding } from "./reports/json.ts";
