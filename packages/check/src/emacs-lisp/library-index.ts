// What the libraries on the load path say that they define. A library that no build has loaded leaves no trace, so
// this one thing is found by looking at text.
import { decodeSource, type LispSymbol } from "@situ-lisp/reader/internal";
import { FileSystemError } from "@situ-lisp/runtime/internal";
import type { Project } from "../project.ts";

const definers = {
  macro: /^\((?:cl-)?defmacro\s+([^\s()]+)/gm,
  variable: /^\(def(?:var|var-local|const|custom)\s+([^\s()]+)\s+[^\s)]/gm,
} as const;

function unlessUnreadable<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return [];
    throw thrown;
  }
}

/** Gives the feature of the first library that defines a name. */
export function libraryIndex(
  { fileSystem, files, loadPath = [] }: Project,
  kind: keyof typeof definers,
): (name: LispSymbol) => string | undefined {
  const entriesOf = (directory: string, file: string): [string, string][] => {
    const path = directory + file;
    if (!file.endsWith(".el") || files.some((own) => own.path === path)) return [];
    const { text } = decodeSource(path, fileSystem.readFile(path)).source;
    const feature = file.slice(0, -".el".length);
    return text.includes(`(provide '${feature}`)
      ? Array.from(text.matchAll(definers[kind]), (match) => [match[1], feature])
      : [];
  };
  let index: Map<string, string> | undefined;
  return ({ name }: LispSymbol): string | undefined => {
    index ??= new Map(
      loadPath
        .flatMap((directory: string) =>
          unlessUnreadable(() => fileSystem.list(directory)).flatMap((file: string) =>
            unlessUnreadable(() => entriesOf(directory, file)),
          ),
        )
        .reverse(),
    );
    return index.get(name);
  };
}
