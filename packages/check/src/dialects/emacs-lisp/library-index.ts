// What the libraries on the load path, and those that come with Emacs, say that they define. A library that no build
// has loaded leaves no trace, so this one thing is found by looking at text.

import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { macros } from "@situ-lisp/expander/internal";
import type { LispSymbol } from "@situ-lisp/reader";
import { builtinFunctions, FileSystemError, type Image } from "@situ-lisp/runtime/internal";
import type { Graph } from "../../causes/graph.ts";
import { readOriginal } from "../../fixes/draft.ts";
import type { Write } from "../../observation/events.ts";
import type { Project, ProjectFile } from "../../project/project.ts";
import { once } from "../../support.ts";
import { requirementsOf } from "./requirements.ts";

const definitionPatterns = {
  macro: /^\((?:cl-)?defmacro\s+([^\s()]+)/gm,
  variable: /^\(def(?:var|var-local|const|custom)\s+([^\s()]+)\s+[^\s)]/gm,
  // A definer of places, or a function with such a declaration.
  place:
    /^\((?:gv-define-[a-z-]+\s+|(?:cl-)?def(?:un|subst|generic)\s+(?=\S+(?:(?!\n\()[\s\S])*?\(gv-(?:expander|setter)\s))([^\s()]+)/gm,
} as const;

type Indexed = keyof typeof definitionPatterns;

function namesDefined(text: string, kind: Indexed): string[] {
  return Array.from(text.matchAll(definitionPatterns[kind]), ([, name]) => name);
}

function unlessUnreadable<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return [];
    throw thrown;
  }
}

function loadPathIndex({ fileSystem, files, loadPath = [] }: Project, kind: Indexed): Map<string, string> {
  const entriesOf = (directory: string, file: string): [string, string][] => {
    const path = directory + file;
    if (!file.endsWith(".el") || files.some((own: ProjectFile) => own.path === path)) return [];
    const { text } = readOriginal(fileSystem, path).source;
    const feature = file.slice(0, -".el".length);
    return text.includes(`(provide '${feature}`) ? namesDefined(text, kind).map((name) => [name, feature]) : [];
  };
  const entries = loadPath.flatMap((directory: string) =>
    unlessUnreadable(() => fileSystem.list(directory)).flatMap((file) =>
      unlessUnreadable(() => entriesOf(directory, file)),
    ),
  );
  return new Map(entries.reverse());
}

function bundledLibrary(
  { source: { image } }: Graph,
  emacs: EmacsLisp,
  kind: Indexed,
  name: LispSymbol,
): string | undefined {
  const installed = image.host.emacs;
  const library = installed && emacs.libraryDefining(image, kind === "place" ? "function" : kind, name);
  if (installed === undefined || library === undefined || kind === "variable") return library;
  const path = installed.directories
    .map((each: string) => `${each}/${library}.el`)
    .find((each) => installed.stamp(each));
  const defined =
    path === undefined
      ? []
      : unlessUnreadable(() => namesDefined(new TextDecoder().decode(installed.read(path)), kind));
  return defined.includes(name.name) ? library : undefined;
}

function currentName(emacs: EmacsLisp, { name }: LispSymbol): LispSymbol | undefined {
  return emacs.obarray.find(`cl-${name}`) ?? emacs.obarray.find(`cl-${name.replace(/\*$/, "")}`);
}

/** Whether the compiler of Emacs leaves no call of one of the functions of `cl`, as of `first` and `list*`. */
export function isCompiledAway(emacs: EmacsLisp, { subject: { name }, run }: Write): boolean {
  const current = typeof name !== "string" && requirementsOf(run).includes("cl") ? currentName(emacs, name) : undefined;
  return (
    current !== undefined &&
    emacs.library.get(builtinFunctions, current) !== undefined &&
    emacs.libraryNeededFor("function", current) === undefined
  );
}

/** The obsolete library `cl` has the names of `cl-lib` without their prefix. It makes them in a loop, so no text shows them. */
export function libraryOfOldName(
  emacs: EmacsLisp,
  image: Image,
  kind: "macro" | "function",
  name: LispSymbol,
): string | undefined {
  const current = currentName(emacs, name);
  const isOfClLib =
    current !== undefined &&
    (kind === "macro" ? emacs.library.get(macros, current) : emacs.library.get(builtinFunctions, current)) !==
      undefined;
  return isOfClLib &&
    name.home === emacs.obarray &&
    (emacs.library.get(builtinFunctions, name) ?? emacs.library.get(macros, name)) === undefined &&
    !emacs.isOfEmacs(image, name)
    ? "cl"
    : undefined;
}

/** Gives the feature of the first library that defines a name. */
export function libraryIndex(graph: Graph, emacs: EmacsLisp, kind: Indexed): (name: LispSymbol) => string | undefined {
  const index = once(() => loadPathIndex(graph.project, kind));
  const search = (name: LispSymbol): string | undefined =>
    bundledLibrary(graph, emacs, kind, name) ??
    (kind === "macro" ? libraryOfOldName(emacs, graph.source.image, kind, name) : undefined);
  const known = new Map<LispSymbol, string | undefined>();
  return (name: LispSymbol): string | undefined => {
    // A library on the load path may have its own version of one of Situ's names, for an older Emacs.
    if (!known.has(name))
      known.set(name, (graph.dialect.watches(name) ? index().get(name.name) : undefined) ?? search(name));
    return known.get(name);
  };
}
