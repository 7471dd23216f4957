// A result in SARIF 2.1.0, the format that code scanning services take.

import type { Range, Source } from "@situ-lisp/reader";
import { codes } from "../findings/codes.ts";
import type { CheckResult, Fix, Gap, LocatedFinding, Remark, TextEdit } from "../findings/finding.ts";
import { groupBy } from "../support.ts";
import { describeGap, firstOfGap } from "./text.ts";

/** A file below the current directory is named from there, which a service takes for the root of the repository. */
function artifactOf({ name }: Source): object {
  const uri = name.split("/").map(encodeURIComponent).join("/");
  return name.startsWith("/") ? { uri: `file://${uri}` } : { uri, uriBaseId: "%SRCROOT%" };
}

function regionOf({ source, start, end }: Range): object {
  const [from, to] = [source.positionAt(start), source.positionAt(end)];
  return { startLine: from.line, startColumn: from.column, endLine: to.line, endColumn: to.column };
}

function locationOf(range: Range): object {
  return { physicalLocation: { artifactLocation: artifactOf(range.source), region: regionOf(range) } };
}

/** Braces would be placeholders, and brackets links. */
function messageOf(text: string): object {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/[[\]]/g, "\\$&") };
}

function fixOf({ title, edits }: Fix): object {
  const artifactChanges = groupBy(edits, ({ range }: TextEdit) => range.source.name).map((inFile: TextEdit[]) => ({
    artifactLocation: artifactOf(inFile[0].range.source),
    replacements: inFile.map(({ range, text }: TextEdit) => ({
      deletedRegion: regionOf(range),
      insertedContent: { text },
    })),
  }));
  return { description: messageOf(title), artifactChanges };
}

function resultOf(finding: LocatedFinding): object {
  const { code, severity, range, message, cure, related, fix, symbol: name, formName } = finding;
  return {
    ruleId: code,
    ruleIndex: Object.keys(codes).indexOf(code),
    level: severity,
    message: messageOf(`${message} ${cure}`),
    locations: [locationOf(range)],
    relatedLocations: related.map((each: Remark, id: number) => ({
      id,
      ...locationOf(each.range),
      message: messageOf(each.message),
    })),
    partialFingerprints: { "situFinding/v1": [code, formName, name].join(" ") },
    ...(fix && { fixes: [fixOf(fix)] }),
  };
}

/** `result` is absent if the check could not be carried out. */
export function asSarif(result: CheckResult | undefined, version: string): object {
  const rules = Object.entries(codes).map(([id, { severity, title, help }]) => ({
    id,
    shortDescription: messageOf(title),
    help: messageOf(help),
    defaultConfiguration: { level: severity },
  }));
  const toolExecutionNotifications = (result?.coverage.gaps ?? []).map((gap: Gap) => ({
    level: "note",
    message: messageOf(describeGap(gap)),
    locations: [locationOf(firstOfGap(gap))],
  }));
  const run = {
    tool: { driver: { name: "Situ", version, rules } },
    invocations: [{ executionSuccessful: result !== undefined, toolExecutionNotifications }],
    columnKind: "unicodeCodePoints",
    results: result?.findings.map(resultOf) ?? [],
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}
