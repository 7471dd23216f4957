import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { MemoryFileSystem } from "@situ-lisp/api/internal";
import { checkedCommonLisp, checkedDialectOf, runCheck, runFix } from "@situ-lisp/check/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { describe, expect, test } from "vitest";
import { lineOf, summary } from "../support/checking.ts";
import { buildThreeWays, filesInFolder } from "../support/three-ways.ts";

/** The first and last line of the top-level form around a line. The cases start those, and no others, at the margin. */
function linesAround(text: string, line: number) {
  const starts = text.split("\n").flatMap((each, index) => (/^[(#]/.test(each) ? [index + 1] : []));
  return [starts.findLast((start) => start <= line) ?? 1, (starts.find((start) => start > line) ?? Infinity) - 1];
}

describe.each([checkedCommonLisp, checkedDialectOf(emacsLisp)])("$language.name", (dialect) => {
  const folder = join(import.meta.dirname, "..", "cases", dialect.language.name, "bugs");
  const fileSystem = filesInFolder(folder);
  const projectOf = (name: string) => ({ fileSystem, files: [{ path: `/${name}` }], loadPath: ["/"] });
  const bugs = readdirSync(folder).filter((name) => /^(?!lib-)[\w-]+\.(lisp|el)$/.test(name));

  describe.each(bugs)("%s", (name) => {
    const text = readFileSync(join(folder, name), "utf8");

    test("gets a finding that names the symbol and points to the form to blame", () => {
      const findings = runCheck(dialect, projectOf(name)).findings;
      const [first, last] = linesAround(text, Number(/;; blame: line (\d+)/.exec(text)?.[1]));
      const naming = findings.filter(({ message }) => message.includes(/;; symbol: (\S+)/.exec(text)?.[1] ?? "?"));
      const lines = naming.flatMap((finding) => [finding, ...finding.related].map(({ range }) => lineOf(range)));
      expect(lines.filter((line) => first <= line && line <= last)).not.toEqual([]);
      expect(findings).toHaveLength(Number(/;; findings: (\d+)/.exec(text)?.[1] ?? 1));
    });

    test("has a twin without any finding", () => {
      expect(summary(runCheck(dialect, projectOf(name.replace(/\w+$/, "fixed.$&"))).findings)).toEqual([]);
    });

    test("checks clean and behaves alike in every build once mended, or is left as it is", () => {
      const { changes, findings: remaining } = runFix(dialect, projectOf(name));
      expect(remaining.length === 0).toBe(changes.length > 0);
      for (const { path, after } of changes) {
        const files = new MemoryFileSystem(fileSystem);
        files.writeFile(path, after);
        const { source, compiled } = buildThreeWays(files, name, "javascript", dialect.language);
        expect([compiled?.failed, compiled?.lines]).toEqual([false, source.lines]);
      }
    });
  });
});

describe.each([checkedCommonLisp, checkedDialectOf(emacsLisp)])("$language.name", (dialect) => {
  const programsIn = (group: string) => {
    const folder = join(import.meta.dirname, "..", "cases", dialect.language.name, group);
    const fileSystem = filesInFolder(folder);
    // The libraries of these come from an installed Emacs, so tests/debian has them.
    return readdirSync(folder)
      .filter((name) => !/^(map-|let-of-bundled)/.test(name))
      .map((name) => ({
        name,
        text: readFileSync(join(folder, name), "utf8"),
        findings: () => runCheck(dialect, { fileSystem, files: [{ path: `/${name}` }] }).findings,
      }));
  };

  test.each([...programsIn("sound"), ...programsIn("latent")])("$name", ({ text, findings }) => {
    const [, blamed, symbol] = /;; blame: line (\d+)\n;; symbol: (\S+)/.exec(text) ?? [];
    if (blamed === undefined) return expect(summary(findings())).toEqual([]);
    const [first, last] = linesAround(text, Number(blamed));
    const [finding, ...others] = findings();
    expect([finding.message, others]).toEqual([expect.stringContaining(symbol), []]);
    expect([finding, ...finding.related].some(({ range }) => first <= lineOf(range) && lineOf(range) <= last)).toBe(
      true,
    );
  });
});
