// What Emacs has and Situ lacks. The names are data that scripts/list-emacs-names.el writes.
import type { LispSymbol } from "@situ-lisp/reader";
import { obarray } from "../support/symbols.ts";
import names from "./emacs-names.json" with { type: "json" };

function isAmong(lines: readonly string[], { home, name }: LispSymbol): boolean {
  return home === obarray && lines.some((line: string) => line.includes(name) && line.split(" ").includes(name));
}

/** Whether Emacs starts with a function or macro of this name. To be asked of a name that has no definition here. */
export function isEditorFunction(name: LispSymbol): boolean {
  return isAmong(names.functions, name);
}

export function isEditorMacro(name: LispSymbol): boolean {
  return isAmong(names.macros, name);
}

export function isEditorVariable(name: LispSymbol): boolean {
  return isAmong(names.variables, name);
}

/** The library that Emacs would need for one of Situ's own macros or functions, if it does not start with it. */
export function libraryNeededFor(kind: "macro" | "function", name: LispSymbol): string | undefined {
  const libraries = Object.entries(kind === "macro" ? names.requiredMacros : names.requiredFunctions);
  return libraries.find(([, lines]) => isAmong(lines, name))?.[0];
}

/** Whether Emacs comes with a library of this name. Those inside its applications, such as Gnus, are not listed. */
export function isBundledLibrary(name: string): boolean {
  return names.libraries.some((line: string) => line.split(" ").includes(name));
}
