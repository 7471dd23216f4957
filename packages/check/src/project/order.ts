// The order in which Emacs Lisp files are built.

import { type FileSystem, FileSystemError } from "@situ-lisp/runtime/internal";
import { readOriginal } from "../fixes/draft.ts";
import { fileNameOf } from "../support.ts";

/**
 * Each file after those that it requires, and otherwise as given. Were one loaded as source before it is compiled, all
 * its functions would be there for its macros, as they are not when it is compiled by itself. For the same reason a
 * script that loads files, such as a test runner, comes last.
 */
export function inOrderOfRequires(files: FileSystem, paths: readonly string[]): string[] {
  const ordered: string[] = [];
  const seen = new Set<string>();
  const visit = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    // Only a form that starts near the margin is at top level, or in a wrapper there.
    for (const [, feature] of textIn(files, path).matchAll(/^(?: {0,2}|\(eval-[a-z-]+ )\(require '([^\s()]+)/gm))
      paths.filter((other: string) => fileNameOf(other) === `${feature}.el`).forEach(visit);
    ordered.push(path);
  };
  paths.filter((path: string) => !isLoadingScript(textIn(files, path))).forEach(visit);
  paths.forEach(visit);
  return ordered;
}

function isLoadingScript(text: string): boolean {
  return /^[^;\n]*\(load(-file)?\s/m.test(text) && !text.includes("(provide ");
}

/** A file that cannot be read is left for the check to report. */
function textIn(files: FileSystem, path: string): string {
  try {
    return path.endsWith(".el") ? readOriginal(files, path).source.text : "";
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return "";
    throw thrown;
  }
}
