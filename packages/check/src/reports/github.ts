// Workflow commands, which GitHub Actions shows as annotations.

import type { Range } from "@situ-lisp/reader";
import { harmless, renderLocation } from "@situ-lisp/reader/internal";
import type { CheckResult, Gap, LocatedFinding, Remark } from "../findings/finding.ts";
import { describeGap, firstOfGap } from "./text.ts";

function escapeData(text: string): string {
  return harmless(text).replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A");
}

function annotation(level: string, range: Range, title: string, text: string): string {
  const { line, column } = range.source.positionAt(range.start);
  const properties = Object.entries({ file: range.source.name, line, col: column, title }).map(
    ([key, value]) => `${key}=${escapeData(`${value}`).replaceAll(":", "%3A").replaceAll(",", "%2C")}`,
  );
  return `::${level} ${properties.join(",")}::${escapeData(text)}\n`;
}

export function renderForGithub({ findings, coverage }: CheckResult): string {
  const annotations = findings.map(({ severity, range, code, message, related, cure }: LocatedFinding) => {
    const notes = related.map((each: Remark) => `${renderLocation(each.range)}: ${each.message}`);
    return annotation(severity, range, code, [message, ...notes, `Cure: ${cure}`].join("\n"));
  });
  const gaps = coverage.gaps.filter(({ forms }: Gap) => forms.length > 0);
  return [
    ...annotations,
    ...gaps.map((gap: Gap) => annotation("notice", firstOfGap(gap), "not-checked", describeGap(gap))),
  ].join("");
}
