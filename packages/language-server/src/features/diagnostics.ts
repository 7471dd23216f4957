// The compiler's diagnostics and check's findings, and the fixes for those.
import { parse, type Severity } from "@situ-lisp/reader";
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type TextEdit,
} from "vscode-languageserver";
import type { Finding, Place, Problem, Span, Use } from "../messages.ts";
import type { CheckReport } from "../workspace/checker.ts";
import type { Project } from "../workspace/project.ts";
import { type SourceFile, shiftBetween } from "../workspace/source-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { holds, locationOf, overlap } from "./cursor.ts";

const severities: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  "style-warning": DiagnosticSeverity.Information,
};

/** The findings that the compiler makes too, and sooner. */
const echoes = /^(syntax-error|compiler-warning|undefined-function|wrong-argument-count|time-limit|always-fails)$/;

function diagnosticOf(file: SourceFile, problem: Problem, source: string): Diagnostic {
  const { severity, code, message, start, end } = problem;
  // To underline a whole definition would hide all else in it.
  const lineEnd = file.text.indexOf("\n", start + 1);
  const range = file.rangeOf({ start, end: lineEnd < 0 ? end : Math.min(end, lineEnd) });
  return {
    range,
    severity: severities[severity],
    code,
    message,
    source,
    ...(code === "unused-variable" && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

/** Each file is compiled by itself here, but in a build a function may come from a later one. */
function isDefinedLater(project: Project, file: SourceFile, problem: Problem): boolean {
  if (problem.code !== "undefined-function") return false;
  const isNamed = (use: Use): boolean => holds(problem, use.start) && problem.message.includes(use.name);
  const use = file.index.uses.find(isNamed);
  return (
    !project.unitOf(file)?.isReady ||
    (use !== undefined && project.definitionsOf({ ...use, namespace: "function" }).length > 0)
  );
}

function problemsOf(project: Project, file: SourceFile): readonly Problem[] {
  if (!file.path.endsWith(".asd"))
    return file.index.problems.filter((problem: Problem) => !isDefinedLater(project, file, problem));
  return parse(file.text).diagnostics.map(({ origin: { range }, ...rest }) => ({
    ...rest,
    start: range?.start ?? 0,
    end: range?.end ?? 0,
  }));
}

/** Where a place of a check is now. Nothing if it has been edited since. */
function current<Item extends Place>(workspace: Workspace, { texts }: CheckReport, place: Item): Item | undefined {
  const { text } = workspace.fileAt(place.path);
  const moved = shiftBetween(texts.get(place.path) ?? text, text)(place);
  return moved !== undefined && moved.end - moved.start === place.end - place.start ? moved : undefined;
}

function findingsOf(
  workspace: Workspace,
  project: Project,
  file: SourceFile,
): { report: CheckReport; finding: Finding }[] {
  const report = workspace.checker.reports.get(project.unitOf(file) ?? project.units[0]);
  if (report === undefined) return [];
  const own = report.findings.filter(({ path }: Finding) => path === file.path);
  return own.flatMap((each: Finding) => current(workspace, report, each) ?? []).map((finding) => ({ report, finding }));
}

export function diagnostics(workspace: Workspace, project: Project, file: SourceFile): Diagnostic[] {
  const problems = problemsOf(project, file);
  const isEcho = (finding: Finding): boolean =>
    echoes.test(finding.code) && problems.some((problem) => overlap(problem, finding));
  const failures = project.units.flatMap(({ failure }): Problem[] =>
    failure?.place?.path === file.path
      ? [{ ...failure.place, severity: "error", code: "cannot-open", message: failure.message }]
      : [],
  );
  const findings = findingsOf(workspace, project, file)
    .filter(({ finding }) => !isEcho(finding))
    .map(({ report, finding }) => ({
      ...diagnosticOf(file, finding, "situ check"),
      relatedInformation: finding.related
        .flatMap((remark) => current(workspace, report, remark) ?? [])
        .map((item) => ({ location: locationOf({ file: workspace.fileAt(item.path), item }), message: item.message })),
    }));
  return [...[...failures, ...problems].map((problem: Problem) => diagnosticOf(file, problem, "situ")), ...findings];
}

/** A fix is offered only while the files that it changes are as they were checked. */
export function fixes(workspace: Workspace, project: Project, file: SourceFile, selected: Span): CodeAction[] {
  return findingsOf(workspace, project, file).flatMap(({ report, finding }): CodeAction[] => {
    if (finding.fix === undefined || !overlap(finding, selected)) return [];
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of finding.fix.edits) {
      const changed = workspace.fileAt(edit.path);
      if ((report.texts.get(edit.path) ?? changed.text) !== changed.text) return [];
      changes[changed.uri] ??= [];
      changes[changed.uri].push({ range: changed.rangeOf(edit), newText: edit.text.replaceAll("\n", changed.lineEnd) });
    }
    const cured = [diagnosticOf(file, finding, "situ check")];
    return [
      {
        title: finding.fix.title,
        kind: CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: cured,
        edit: { changes },
      },
    ];
  });
}
