import type { Language } from "@situ-lisp/compiler/internal";
import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import type { CheckedDialect } from "../findings/rules/stages.ts";
import { checkedCommonLisp } from "./common-lisp/description.ts";
import { checkedEmacsLisp } from "./emacs-lisp/description.ts";

/** By its name, since importing the dialect would put it into every bundle. */
export function isEmacsLisp(language: Language): language is EmacsLisp {
  return language.name === "emacs-lisp";
}

export function checkedDialectOf(language: Language): CheckedDialect {
  return isEmacsLisp(language) ? checkedEmacsLisp(language) : checkedCommonLisp;
}
