// Where Emacs defines a name, for the tools. An installed Emacs is asked; without one, only Situ's own lists can be.

import type { LispSymbol } from "@situ-lisp/reader";
import type { Image, InstalledEmacs } from "@situ-lisp/runtime/internal";
import { isEditorFunction, isEditorVariable, libraryNeededFor } from "../editor/names.ts";
import { obarray } from "../support/symbols.ts";
import { mentionsOf, type Role, separateForms } from "./definers.ts";
import type { Entry } from "./name-index.ts";
import { nameIndexOf } from "./name-index.ts";
import { outlineOf } from "./outline.ts";

type Kind = "function" | "macro" | "variable";

function entriesOf(emacs: InstalledEmacs, name: LispSymbol): Entry[] {
  return name.home === obarray ? nameIndexOf(emacs).entriesOf(name.name) : [];
}

function defines(role: Role, kind: Kind): boolean {
  return kind === "variable" ? role === "variable" : role === "function" || role === "operator" || role === "autoload";
}

function startsWithName(emacs: InstalledEmacs, kind: Kind, name: LispSymbol): boolean {
  return entriesOf(emacs, name).some(({ role, file }) => defines(role, kind) && nameIndexOf(emacs).isPreloaded(file));
}

/** Whether Emacs starts with a definition or an autoload of this name. */
export function isOfEmacs({ host: { emacs } }: Image, name: LispSymbol): boolean {
  if (isEditorFunction(name) || isEditorVariable(name)) return true;
  return emacs !== undefined && (startsWithName(emacs, "function", name) || startsWithName(emacs, "variable", name));
}

function libraryDefines(emacs: InstalledEmacs, library: string, kind: Kind, name: string): boolean {
  const path = emacs.directories.map((each: string) => `${each}/${library}.el`).find((each) => emacs.stamp(each));
  const text = path === undefined ? "" : new TextDecoder().decode(emacs.read(path));
  return separateForms(outlineOf(text))
    .flatMap(mentionsOf)
    .some(([role, each]) => each === name && defines(role, kind));
}

/** The library that comes with Emacs and must be required for a name. Nothing if Emacs starts with the name. */
export function libraryDefining({ host: { emacs } }: Image, kind: Kind, name: LispSymbol): string | undefined {
  if (emacs === undefined) return kind === "variable" ? undefined : libraryNeededFor(kind, name);
  if (name.home !== obarray || startsWithName(emacs, kind, name)) return undefined;
  const completed = entriesOf(emacs, name)
    .find(({ role }: Entry) => defines(role, kind))
    ?.file.replace(/.*\//, "");
  if (completed !== undefined && /^(cl-|seq$|subr-x$)/.test(completed) && kind !== "variable")
    return libraryNeededFor(kind, name);
  // Emacs records, for each library, the prefixes of the names that it defines.
  const candidates = Array.from(name.name, (_, index: number) => name.name.slice(0, name.name.length - index))
    .flatMap((prefix: string) => nameIndexOf(emacs).entriesOf(prefix))
    .filter(({ role }: Entry) => role === "prefix");
  return completed ?? candidates.find(({ library }: Entry) => libraryDefines(emacs, library, kind, name.name))?.library;
}
