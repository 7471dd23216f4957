// An index from each name that Emacs starts with to the forms that concern it.
//
// It is built once, and cached as a text with a line for each name, in order, which is searched where it lies: so a
// program that finds nothing in it has paid for reading one file. A line is the name and its entries, with tabs between.

import type { InstalledEmacs } from "@situ-lisp/runtime/internal";
import { mentionsOf, type Role, separateForms } from "./definers.ts";
import { leadingAtom, type Outline, outlineOf } from "./outline.ts";

export interface Entry {
  readonly role: Role;
  /** From the Lisp directory, without `.el`. */
  readonly file: string;
  /** Where the form starts in the file's text. */
  readonly offset: number;
  /** For a prefix, the library whose names may start with it. */
  readonly library: string;
}

/** Libraries of which Situ has the everyday part. They count as loaded, and the rest of each is supplied by name. */
export const completedLibraries: readonly string[] = [
  ..."subr-x seq map cl-lib cl-extra cl-seq cl-macs cl-generic gv easy-mmode regexp-opt warnings pp benchmark bytecomp pcase rx"
    .split(" ")
    .map((name: string) => `emacs-lisp/${name}`),
  "calendar/time-date",
  "sort",
  "format-spec",
];

/** These hold tables for the display and for character sets, and no definitions that Situ could use. */
const passedOver =
  /^(language|leim)\/|^term\/(?!tty-colors)|^international\/(?!mule(-cmds|-conf)?$)|^cus-start$|^loaddefs/;

export function sourcePath(emacs: InstalledEmacs, file: string): string {
  return `${emacs.directories[0]}/${file}.el`;
}

export function sourceText(emacs: InstalledEmacs, file: string): string {
  return new TextDecoder().decode(emacs.read(sourcePath(emacs, file)));
}

/** In the order in which Emacs loads them. */
function preloadedFiles(emacs: InstalledEmacs): string[] {
  const loaded = Array.from(sourceText(emacs, "loadup").matchAll(/^\(load "([^"]+?)(?:\.el)?"/gm), ([, file]) => file);
  return [...new Set([...loaded.filter((file) => !passedOver.test(file)), "emacs-lisp/cl-generic", "loaddefs"])];
}

function buildIndex(emacs: InstalledEmacs, files: readonly string[]): string {
  const lines = new Map<string, string>();
  for (const file of files) {
    for (const form of separateForms(outlineOf(sourceText(emacs, file)))) {
      for (const [role, written] of mentionsOf(form)) {
        const name = role === "declaration" ? `${file}.el` : written.replace(/\\(.)/g, "$1");
        const entry = `\t${role} ${file} ${form.start} ${libraryNamedBy(form, role)}`;
        if (/^[!-~]+$/.test(name)) lines.set(name, (lines.get(name) ?? "") + entry);
      }
    }
  }
  return [...lines.keys()]
    .sort()
    .map((name: string) => `${name}${lines.get(name)}\n`)
    .join("");
}

function libraryNamedBy({ items }: Outline, role: Role): string {
  return role === "prefix" ? leadingAtom(items[1]).replaceAll('"', "") : "";
}

export class NameIndex {
  private readonly text: string;
  private readonly preloaded: readonly string[];

  constructor(emacs: InstalledEmacs) {
    this.preloaded = preloadedFiles(emacs);
    const stamps = [...new Set([...this.preloaded, ...completedLibraries])]
      .map((file: string) => ({ file, stamp: emacs.stamp(sourcePath(emacs, file)) }))
      .filter(({ stamp }) => stamp !== undefined);
    const key = stamps.map(({ stamp }) => stamp).join();
    const stored = emacs.recall("index", key);
    this.text =
      stored === undefined
        ? buildIndex(
            emacs,
            stamps.map(({ file }) => file),
          )
        : new TextDecoder().decode(stored);
    if (stored === undefined) emacs.store("index", key, new TextEncoder().encode(this.text));
  }

  /** All the names that have entries. */
  names(): string[] {
    return this.text.match(/^[^\t]+/gm) ?? [];
  }

  isPreloaded(file: string): boolean {
    return this.preloaded.includes(file);
  }

  /** In the order in which Emacs would evaluate the forms. The declarations of a file are under its name, with `.el`. */
  entriesOf(name: string): Entry[] {
    const { text } = this;
    for (let low = 0, high = text.length; low < high; ) {
      const start = Math.max(low, text.lastIndexOf("\n", ((low + high) >> 1) - 1) + 1);
      const [tab, end] = [text.indexOf("\t", start), text.indexOf("\n", start)];
      const found = text.slice(start, tab);
      if (found === name)
        return text
          .slice(tab + 1, end)
          .split("\t")
          .map(parseEntry);
      if (name < found) high = start;
      else low = end < 0 ? high : end + 1;
    }
    return [];
  }
}

function parseEntry(written: string): Entry {
  const [role, file, offset, library] = written.split(" ");
  // Only `buildIndex` of this very build has written the text.
  return { role: role as Role, file, offset: Number(offset), library };
}

const indexes = new WeakMap<InstalledEmacs, NameIndex>();

export function nameIndexOf(emacs: InstalledEmacs): NameIndex {
  const index = indexes.get(emacs) ?? new NameIndex(emacs);
  indexes.set(emacs, index);
  return index;
}

/** The forms that give a name its function or macro. An autoload counts only if there is no definition. */
export function functionEntries(entries: readonly Entry[]): Entry[] {
  const definitions = entries.filter(({ role }: Entry) => role === "function" || role === "operator");
  return definitions.length > 0 ? definitions : entries.filter(({ role }: Entry) => role === "autoload").slice(-1);
}

/** The forms that give a name its value. */
export function variableEntries(entries: readonly Entry[]): Entry[] {
  const first = entries.findIndex(({ role }: Entry) => role === "variable");
  return first < 0 ? [] : entries.slice(first).filter(({ role }: Entry) => role === "variable" || role === "amendment");
}
