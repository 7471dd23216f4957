// Comments that silence findings: `; situ: ignore CODE...` for one form, `; situ: ignore-file CODE...` for a file.

import type { Range } from "@situ-lisp/reader";
import { withItsLines } from "../fixes/layout.ts";

const directive = /;[ \t]*situ:[ \t]*(ignore(?:-file)?)(?![\w-])((?:[ \t,]+[a-z][a-z-]*)*)/g;

function silences(text: string, word: string, code: string): boolean {
  return [...text.matchAll(directive)].some(([, found, list]) => {
    const codes = list.split(/[ \t,]+/).filter(Boolean);
    return found === word && (codes.length === 0 || codes.includes(code));
  });
}

/** `form` is the top-level form of a finding. The comment stands in it, on its last line, or on the lines just above. */
export function isSilenced(code: string, form: Range): boolean {
  const { text } = form.source;
  const { start, end } = withItsLines(form);
  return silences(text, "ignore-file", code) || silences(text.slice(start, end), "ignore", code);
}
