import type { RepairTexts } from "../dialect.ts";

/** Characters, escapes, comments and strings, and else the ends of lines. */
const lexeme = /(?<![^\s()['`,@])\?\\?[\s\S]|\\[\s\S]|;.*|"(?:[^"\\]|\\[\s\S])*"|\n/g;

export const emacsLispRepairs: RepairTexts = {
  wrapperName: "(eval-and-compile ...)",
  wrapper: () => ["(eval-and-compile", ")"],
  widen(form) {
    if (form.startsWith("(eval-when-compile"))
      return { start: 1, end: "(eval-when-compile".length, text: "eval-and-compile" };
    const found = /^(\(cl-eval-when\s*)(\([^();]*\)|nil)/.exec(form);
    return found === null ? undefined : { start: found[1].length, end: found[0].length, text: "(compile load eval)" };
  },
  indentableLines: (form) => [...form.matchAll(lexeme)].filter(([text]) => text === "\n").map(({ index }) => index + 1),
  confine: () => undefined,
};
