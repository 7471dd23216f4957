// Everything that the page shows of a program: it is compiled, loaded both ways, and checked.

import { explainFile, MemoryFileSystem } from "@situ-lisp/api/internal";
import { checkedDialectOf, runCheck } from "@situ-lisp/check/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { CompilationListener, Language } from "@situ-lisp/compiler/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import type { Step } from "@situ-lisp/expander/internal";
import { isError } from "@situ-lisp/reader/internal";
import { type Code, disassemble, type Image, LinkedCode, showTranslation } from "@situ-lisp/runtime/internal";
import type { DialectName, Program, Report } from "../report.ts";
import { expansionsOf } from "./expansions.ts";
import { type ObservedStep, topLevelForms } from "./forms.ts";
import { problemsIn } from "./problems.ts";
import { runAt } from "./run.ts";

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

function observer(image: Image, observed: ObservedStep[]): CompilationListener {
  return {
    step: (step: Step) => observed.push({ step }),
    code(code: Code): void {
      const latest = observed[observed.length - 1];
      latest.bytecode = disassemble(code, "top-level form").replace(/ +(; line \d+)$/gm, "  $1");
      latest.javascript = showTranslation(new LinkedCode(image, code));
    },
  };
}

export function analyse({ dialect, text }: Program, report: (report: Report) => void): void {
  const { language, path } = dialects[dialect];
  const source = new MemoryFileSystem();
  source.writeFile(path, new TextEncoder().encode(text));
  // What one run writes lies over the source, out of sight of the others.
  const freshFiles = (): MemoryFileSystem => new MemoryFileSystem(source);

  const observed: ObservedStep[] = [];
  const compiled = runAt("compile", language, freshFiles(), report, (image: Image) =>
    language.compileFile(image, path, observer(image, observed)),
  );
  const explained = explainFile(language, freshFiles(), path, false, { timeLimit: secondsToExplain }).result;
  const forms = topLevelForms(explained, observed, expansionsOf(language, freshFiles(), path));
  report({ kind: "forms", forms });

  const hasErrors = compiled?.diagnostics.some(isError);
  if (compiled?.result !== undefined && !hasErrors) {
    const files = freshFiles();
    files.writeFile(compiledPath, compiled.result);
    runAt("loadCompiled", language, files, report, (image: Image) => language.loadFile(image, compiledPath));
  }
  runAt("loadSource", language, freshFiles(), report, (image: Image) => language.loadFile(image, path));

  const { findings } = runCheck(checkedDialectOf(language), { fileSystem: source, files: [{ path }] });
  report({ kind: "problems", problems: problemsIn(path, forms, findings, compiled?.diagnostics ?? []) });
  report({ kind: "finished" });
}
