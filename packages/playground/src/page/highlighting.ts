import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { commonLisp } from "@codemirror/legacy-modes/mode/commonlisp";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { DialectName } from "../report.ts";

/** Emacs Lisp writes characters as `?a` or `?\(`, and has no bars around symbols. The rest is close enough. */
const emacsLisp: typeof commonLisp = {
  ...commonLisp,
  name: "emacs-lisp",
  token(stream: StringStream, state: unknown): string | null {
    const start = stream.pos;
    const style = commonLisp.token(stream, state);
    const token = stream.string.slice(start, stream.pos);
    if (style !== "variableName") return style;
    if (token === "?" && !stream.eol()) stream.next();
    if (token.startsWith("?")) return "string";
    return /^(cl-eval-when|eval-(when|and)-compile|cl-load-time-value|while|require|provide)$/.test(token)
      ? "keyword"
      : style;
  },
};

const languages: Readonly<Record<DialectName, Extension>> = {
  "common-lisp": StreamLanguage.define(commonLisp),
  "emacs-lisp": StreamLanguage.define(emacsLisp),
};

const style = HighlightStyle.define([
  { tag: tags.comment, class: "syntax-comment" },
  { tag: tags.keyword, class: "syntax-operator" },
  { tag: [tags.string, tags.number], class: "syntax-literal" },
  { tag: [tags.atom, tags.special(tags.variableName)], class: "syntax-keyword" },
  { tag: tags.bracket, class: "syntax-bracket" },
]);

export function highlightingFor(dialect: DialectName): Extension {
  return [languages[dialect], syntaxHighlighting(style)];
}
