// Everything that the page shows of a program: it is compiled, loaded both ways, and checked.

import { explainFile, listStages, MemoryFileSystem, stageNames } from "@situ-lisp/api/internal";
import { checkedDialectOf, runCheck } from "@situ-lisp/check/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { isError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { DialectName, Report, Request } from "../report.ts";
import { markedForms } from "./forms.ts";
import { problemsIn } from "./problems.ts";
import { Runs } from "./run.ts";

interface Dialect {
  readonly language: Language;
  readonly path: string;
}

const dialects: Readonly<Record<DialectName, Dialect>> = {
  "common-lisp": { language: commonLisp, path: "/program.lisp" },
  "emacs-lisp": { language: emacsLisp, path: "/program.el" },
};

/** The marks should not wait long for a program that never ends. */
const secondsToExplain = 2.5;

const compiledPath = "/program.sfasl";

export function analyse({ dialect, text, timeLimit }: Request, report: (report: Report) => void): void {
  const { language, path } = dialects[dialect];
  const source = new MemoryFileSystem();
  source.writeFile(path, new TextEncoder().encode(text));
  // What one run writes lies over the source, out of sight of the others.
  const freshFiles = (): MemoryFileSystem => new MemoryFileSystem(source);
  const runs = new Runs(language, timeLimit, report);

  const compiled = runs.runAt("compile", freshFiles(), (image: Image) => language.compileFile(image, path));
  const bytes = compiled?.diagnostics.some(isError) ? undefined : compiled?.result;
  const options = { timeLimit: runs.ranOut ? secondsToExplain / 10 : secondsToExplain };
  const explanation = explainFile(language, freshFiles(), path, false, options);
  const forms = markedForms(explanation, listStages(language, freshFiles(), path, options).result, bytes !== undefined);
  report({ kind: "forms", forms, stages: stageNames });

  if (bytes !== undefined) {
    const files = freshFiles();
    files.writeFile(compiledPath, bytes);
    runs.runAt("loadCompiled", files, (image: Image) => language.loadFile(image, compiledPath));
  }
  runs.runAt("loadSource", freshFiles(), (image: Image) => language.loadFile(image, path));

  // It would run the program several times more.
  const findings = runs.ranOut
    ? []
    : runCheck(checkedDialectOf(language), { fileSystem: source, files: [{ path }] }).findings;
  report({ kind: "problems", problems: problemsIn(path, forms, findings, compiled?.diagnostics ?? []) });
  report({ kind: "finished", ranOut: runs.ranOut });
}
