import { checkProject } from "../check/check.ts";
import { checkedDialectOf } from "../check/dialects.ts";
import { type FindingRecord, findingAsJson } from "../check/finding.ts";
import { absolutePath, defaultSourceName, fileSystemOf, putFile, sourceFileContents } from "./host.ts";
import { expectContents, expectFiles, languageOf } from "./options.ts";
import { inspectionOptionsOf, type ToolOptions } from "./tools.ts";
import type { Files } from "./types.ts";

/** A phase bug, as `situ check --json` has it. */
export interface Finding extends FindingRecord {
  /** What to do about it, in words. */
  readonly cure: string;
}

/**
 * Builds source in every way, each in a fresh image, and finds the bugs that only a clean build shows.
 * `sources` is one text, or several by their names, in the order in which they are built.
 */
export function check(sources: string | Files, options: ToolOptions = {}): Finding[] {
  const language = languageOf(options.dialect);
  const named = typeof sources === "string" ? { [options.name ?? defaultSourceName]: sources } : expectFiles(sources);
  const fileSystem = fileSystemOf(options.files);
  for (const [name, contents] of Object.entries(named))
    putFile(fileSystem, name, sourceFileContents(expectContents(contents)));
  const files = Object.keys(named).map((name: string) => ({ path: absolutePath(name) }));
  const findings = checkProject(checkedDialectOf(language), { fileSystem, files, ...inspectionOptionsOf(options) });
  return findings.map((finding) => ({ ...findingAsJson(finding), cure: finding.cure }));
}
