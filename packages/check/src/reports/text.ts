import type { Range } from "@situ-lisp/reader";
import { harmless, renderExcerpt, renderLocation } from "@situ-lisp/reader/internal";
import type { Coverage, Gap, LocatedFinding, Remark } from "../findings/finding.ts";
import { counted, groupBy } from "../support.ts";

function renderRemark({ range, message }: Remark): string[] {
  return [`  ${renderLocation(range)}: note: ${message}`, ...renderExcerpt(range).map((line: string) => `  ${line}`)];
}

/** `file:line:column: severity: message [code]`, the source line, the related places and the cure. */
export function renderFinding({ code, severity, range, message, related, cure, fix }: LocatedFinding): string {
  const lines = [
    `${renderLocation(range)}: ${severity}: ${message} [${code}]`,
    ...renderExcerpt(range),
    ...related.flatMap(renderRemark),
    `  cure: ${cure}${fix === undefined ? "" : " (--fix does this.)"}`,
  ];
  return harmless(`${lines.join("\n")}\n`);
}

/** Such as "2 errors and 1 warning". */
export function countFindings(findings: readonly LocatedFinding[]): string {
  return groupBy(findings, ({ severity }: LocatedFinding) => severity)
    .sort(([a], [b]) => a.severity.localeCompare(b.severity))
    .map((group: LocatedFinding[]) => counted(group.length, group[0].severity))
    .join(" and ");
}

const mostGaps = 8;

/** Such as "3 forms and 2 parts of forms". */
function extentOfGap({ forms, parts }: Gap): string {
  const wholes = forms.length === 0 ? [] : [counted(forms.length, "form")];
  return [...wholes, ...(parts.length === 0 ? [] : [counted(parts.length, "part of a form", "parts of forms")])].join(
    " and ",
  );
}

/** To be shown at the first place of the gap. */
export function describeGap(gap: Gap): string {
  return `Not checked: ${extentOfGap(gap)}. This one ${gap.reason}.`;
}

export function firstOfGap({ forms, parts }: Gap): Range {
  return forms[0] ?? parts[0];
}

function describeCoverage({ checkedForms, forms, files }: Coverage): string {
  return `Checked ${checkedForms} of ${counted(forms, "form")} in ${counted(files, "file")}.`;
}

/** What was passed over and why, and then the line that always comes last. */
export function renderCoverage(coverage: Coverage): string {
  const [shown, others] = [coverage.gaps.slice(0, mostGaps), coverage.gaps.slice(mostGaps)];
  const rest = {
    reason: "",
    forms: others.flatMap(({ forms }: Gap) => forms),
    parts: others.flatMap(({ parts }: Gap) => parts),
  };
  const lines = [
    ...shown.map((gap: Gap) => `${renderLocation(firstOfGap(gap))}: note: ${describeGap(gap)}`),
    ...(others.length === 0
      ? []
      : [`Not checked either: ${extentOfGap(rest)}, for ${counted(others.length, "other reason")}.`]),
    describeCoverage(coverage),
  ];
  return harmless(`${lines.join("\n")}\n`);
}
