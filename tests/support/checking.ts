// Checks programs whose files are in memory.
import type { LocatedFinding } from "@situ-lisp/check";
import { checkedCommonLisp, type Project, runCheck, runFix } from "@situ-lisp/check/internal";
import type { Range } from "@situ-lisp/reader";
import { Builds } from "../../packages/check/src/builds/builds.ts";
import { TimeBudget } from "../../packages/check/src/builds/time-budget.ts";
import { Graph } from "../../packages/check/src/causes/graph.ts";
import { readOriginals } from "../../packages/check/src/fixes/draft.ts";
import { filesOf } from "./three-ways.ts";

export type Texts = string | Record<string, string>;

/** The files are built in the order of their keys. A lone text is main.lisp. */
export function projectOf(texts: Texts, more: Partial<Project> = {}): Project {
  const named = typeof texts === "string" ? { "main.lisp": texts } : texts;
  return { fileSystem: filesOf(named), files: Object.keys(named).map((name) => ({ path: `/${name}` })), ...more };
}

export function check(texts: Texts, more: Partial<Project> = {}) {
  return runCheck(checkedCommonLisp, projectOf(texts, more)).findings;
}

/** What a rule is given. */
export function graphOf(texts: Texts, dialect = checkedCommonLisp, more: Partial<Project> = {}) {
  const project = projectOf(texts, more);
  const sources = readOriginals(project).map(({ source }) => source);
  return new Graph(new Builds(dialect, project, sources, new TimeBudget(10)));
}

export function lineOf({ source, start }: Range) {
  return source.positionAt(start).line;
}

/** Such as "error needed-while-compiling main.lisp:3". */
export function summary(findings: readonly Pick<LocatedFinding, "severity" | "code" | "range">[]) {
  return findings.map(({ severity, code, range }) => `${severity} ${code} ${range.source.name}:${lineOf(range)}`);
}

/** What `--fix` would write for a lone file, if anything. */
export function mended(text: string): string | undefined {
  const [change] = runFix(checkedCommonLisp, projectOf(text)).changes;
  return change && new TextDecoder().decode(change.after);
}

export function always(forms: string) {
  return `(eval-when (:compile-toplevel :load-toplevel :execute) ${forms})`;
}
