// When each top-level form runs: a hint where that is not as usual, and the rule in words.
import { type EvalWhenAction, evalWhenTable } from "@situ-lisp/expander";
import type { InlayHint } from "vscode-languageserver";
import type { Form, Span } from "../messages.ts";
import type { SourceFile } from "../workspace/source-file.ts";
import { type Dialect, spelling } from "../workspace/syntax.ts";
import { overlap } from "./cursor.ts";

const actions: Readonly<Record<EvalWhenAction, string>> = {
  "compile-time-too": "evaluates its body, and compiles it too",
  "not-compile-time": "compiles its body, and does not evaluate it",
  evaluate: "evaluates its body, and does not compile it",
  discard: "discards its body",
};

function ruleOf({ row, macro }: Form, dialect: Dialect): string {
  const call = macro === undefined ? undefined : `\`${spelling(macro, dialect)}\``;
  if (row === undefined) return "The compiler compiles it, and does not evaluate it.";
  const action = actions[evalWhenTable[row].action];
  if (dialect === "emacs-lisp") return `For ${call ?? "this form"}, the compiler ${action}.`;
  const subject = call === undefined ? "It is an `eval-when`" : `${call} expands into code with an \`eval-when\``;
  return `${subject}. By row ${row + 1} of the table in CLHS 3.2.3.1, the compiler ${action}.`;
}

export function describeTimes(form: Form, dialect: Dialect): string {
  const line = (time: string, runs: boolean): string => `- ${time}: ${runs ? "runs" : "does not run"}`;
  const times = [
    line("while the file is compiled", form.compile),
    line("when the compiled file is loaded", form.loadCompiled),
    line("when the source is loaded", form.loadSource),
  ];
  const isOrdinary = !form.compile && form.loadCompiled && form.loadSource;
  return `${times.join("\n")}\n\n${ruleOf(isOrdinary && form.macro !== undefined ? { ...form, row: undefined } : form, dialect)}`;
}

export function inlayHints(file: SourceFile, shown: Span): InlayHint[] {
  return file.index.forms
    .filter((form: Form) => overlap(form, shown) && (form.compile || !form.loadCompiled || !form.loadSource))
    .map((form: Form): InlayHint => {
      const times = [form.compile && "compile", form.loadCompiled && "load", form.loadSource && "source"].filter(
        Boolean,
      );
      const lineEnd = file.text.indexOf("\n", form.start);
      // At the end of the form's first line it moves no code.
      const { end } = file.rangeOf({ start: form.start, end: lineEnd < 0 ? form.end : Math.min(form.end, lineEnd) });
      const tooltip = { kind: "markdown", value: describeTimes(form, file.dialect) } as const;
      return { position: end, label: times.join(" + ") || "never", paddingLeft: true, tooltip };
    });
}
