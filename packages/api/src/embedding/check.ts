import type { Finding } from "@situ-lisp/check";
import { checkedDialectOf, findingAsJson, runCheck } from "@situ-lisp/check/internal";
import { absolutePath, defaultSourceName, fileSystemOf, putFile, sourceFileContents } from "./host.ts";
import { expectContents, expectFiles, expectOptions, languageOf } from "./options.ts";
import { inspectionOptionsOf, type ToolOptions, toolOptionNames } from "./tools.ts";
import type { Files } from "./types.ts";

/**
 * Builds source in every way, each in a fresh image, and finds the bugs that only a clean build shows.
 * `sources` is one text, or several by their names, in the order in which they are built.
 */
export function check(sources: string | Files, options: ToolOptions = {}): Finding[] {
  expectOptions(options, toolOptionNames);
  const language = languageOf(options.dialect);
  const named = typeof sources === "string" ? { [options.name ?? defaultSourceName]: sources } : expectFiles(sources);
  const fileSystem = fileSystemOf(options.files);
  for (const [name, contents] of Object.entries(named))
    putFile(fileSystem, name, sourceFileContents(expectContents(contents)));
  const files = Object.keys(named).map((name: string) => ({ path: absolutePath(name) }));
  const { findings } = runCheck(checkedDialectOf(language), { fileSystem, files, ...inspectionOptionsOf(options) });
  return findings.map((finding) => ({ ...findingAsJson(finding), cure: finding.cure }));
}
