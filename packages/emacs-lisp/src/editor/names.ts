// What Emacs has and Situ lacks. The names are data that scripts/list-emacs-names.el writes.
import type { LispSymbol } from "@situ-lisp/reader/internal";
import { obarray } from "../support/symbols.ts";
import names from "./emacs-names.json" with { type: "json" };

function isAmong(spaced: string, { home, name }: LispSymbol): boolean {
  return home === obarray && !name.includes(" ") && ` ${spaced} `.includes(` ${name} `);
}

/** Whether Emacs starts with a function or macro of this name. To be asked of a name that has no definition here. */
export function isEditorFunction(name: LispSymbol): boolean {
  return isAmong(names.functions, name);
}

export function isEditorVariable(name: LispSymbol): boolean {
  return isAmong(names.variables, name);
}
