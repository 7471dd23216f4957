import { harmless, renderExcerpt, renderLocation } from "@situ-lisp/reader/internal";
import type { Finding, Remark } from "./finding.ts";

function renderRemark({ range, message }: Remark): string[] {
  return [`  ${renderLocation(range)}: note: ${message}`, ...renderExcerpt(range).map((line: string) => `  ${line}`)];
}

/** `file:line:column: severity: message [code]`, the source line, the related places and the cure. */
export function renderFinding({ code, severity, range, message, related, cure, fix }: Finding): string {
  const lines = [
    `${renderLocation(range)}: ${severity}: ${message} [${code}]`,
    ...renderExcerpt(range),
    ...related.flatMap(renderRemark),
    `  cure: ${cure}${fix === undefined ? "" : " (--fix does this.)"}`,
  ];
  return harmless(`${lines.join("\n")}\n`);
}

/** Such as "2 errors and 1 warning". */
export function countFindings(findings: readonly Finding[]): string {
  return ["error", "warning"]
    .map((severity: string) => [severity, findings.filter((each: Finding) => each.severity === severity).length])
    .filter(([, count]) => count !== 0)
    .map(([severity, count]) => `${count} ${severity}${count === 1 ? "" : "s"}`)
    .join(" and ");
}
