// What the editor underlines: the findings of `check`, and those of the compiler's diagnostics that they do not explain.
import type { LocatedFinding, Remark, TextEdit } from "@situ-lisp/check";
import type { Diagnostic, Range } from "@situ-lisp/reader";
import type { Problem, Span } from "../report.ts";

/** In place of the advice that takes other files or the command, by the code of the finding or the diagnostic. */
const hintsForOneFile: ReadonlyMap<string, string> = new Map([
  ["needed-while-compiling", "Make the form that makes it run at compile time too."],
  ["defined-too-late", "Move the definition before the first use."],
  ["undefined-function", "Define the function, or correct its name."],
  ["always-fails", "Correct the form."],
  ["time-limit", "It may never end."],
]);

function spanOf({ start, end }: Range): Span {
  return { from: start, to: end };
}

/** A whole form that is underlined is hard to read, so only its first line is. */
function firstLineOf({ source, start, end }: Range): Span {
  return { from: start, to: start + source.text.slice(start, end).search(/\n|$/) };
}

function problemOfFinding({ range, code, severity, message, cure, fix }: LocatedFinding): Problem {
  const edits = fix?.edits.map((edit: TextEdit) => ({ ...spanOf(edit.range), insert: edit.text }));
  return {
    ...firstLineOf(range),
    severity,
    message,
    hint: (fix ? undefined : hintsForOneFile.get(code)) ?? cure,
    fix: edits,
  };
}

export function problemsIn(
  path: string,
  forms: readonly Span[],
  findings: readonly LocatedFinding[],
  diagnostics: readonly Diagnostic[],
): Problem[] {
  // A source is named as messages show it: from the current directory, which is the root.
  const isInProgram = (range: Range | undefined): range is Range => `/${range?.source.name}` === path;
  const formAt = ({ start }: Range): number =>
    forms.find(({ from, to }: Span) => from <= start && start < to)?.from ?? start;
  const explained = new Set(
    findings.flatMap((each) => [each, ...each.related]).map(({ range }: Remark) => formAt(range)),
  );
  const others = diagnostics.flatMap(({ origin: { range }, code, severity, message, hint }: Diagnostic): Problem[] =>
    !isInProgram(range) || explained.has(formAt(range))
      ? []
      : [
          {
            ...firstLineOf(range),
            severity: severity === "error" ? "error" : "warning",
            message,
            hint: hintsForOneFile.get(code) ?? hint,
          },
        ],
  );
  return [...findings.filter(({ range }: LocatedFinding) => isInProgram(range)).map(problemOfFinding), ...others];
}
