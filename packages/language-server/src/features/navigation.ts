// Definitions, references and the lists of symbols.
import type { DefinitionKind } from "@situ-lisp/expander";
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { Definition, Use } from "../messages.ts";
import type { Located, Project } from "../workspace/project.ts";
import type { SourceFile } from "../workspace/source-file.ts";
import { spelling } from "../workspace/syntax.ts";
import { type Cursor, isSameMeaning, locationOf, meaningAt } from "./cursor.ts";

const mostSymbols = 500;

const symbolKinds: Readonly<Record<DefinitionKind, SymbolKind>> = {
  function: SymbolKind.Function,
  macro: SymbolKind.Operator,
  "generic-function": SymbolKind.Interface,
  method: SymbolKind.Method,
  accessor: SymbolKind.Property,
  variable: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  "symbol-macro": SymbolKind.Variable,
  class: SymbolKind.Class,
  structure: SymbolKind.Struct,
  type: SymbolKind.TypeParameter,
  package: SymbolKind.Package,
};

export function definitions(cursor: Cursor): Location[] {
  const meaning = meaningAt(cursor);
  if (meaning === undefined) return [];
  return meaning.local
    ? [locationOf({ file: cursor.file, item: meaning.local })]
    : cursor.project.definitionsOf(meaning).map(locationOf);
}

/** A symbol in data or in a template may stand for any global meaning, and so is listed with each. */
function usesAt(cursor: Cursor, files: readonly SourceFile[]): Located<Use>[] {
  const meaning = meaningAt(cursor);
  if (meaning === undefined) return [];
  const uses = cursor.project.usesOf(meaning, meaning.local ? [cursor.file] : files);
  const mayBe = (use: Use): boolean =>
    !(use.local ?? meaning.local) && (use.namespace === undefined || meaning.namespace === undefined);
  return uses.filter(({ item }) => isSameMeaning(item, meaning) || mayBe(item));
}

export function references(cursor: Cursor, withDefinitions: boolean): Location[] {
  const isDefinition = ({ file, item }: Located<Use>): boolean =>
    item.local?.start === item.start || file.index.definitions.some(({ start }: Definition) => start === item.start);
  return usesAt(cursor, cursor.project.files)
    .filter((use) => withDefinitions || !isDefinition(use))
    .map(locationOf);
}

export function highlights(cursor: Cursor): DocumentHighlight[] {
  return usesAt(cursor, [cursor.file]).map(({ file, item }) => ({
    range: file.rangeOf(item),
    kind:
      item.role === "binding" || item.role === "assignment" ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

/** A flat list, which every editor takes. An accessor has only its name for a range, so that it lies within its class. */
export function documentSymbols(file: SourceFile): SymbolInformation[] {
  return file.index.definitions.map((each: Definition, index: number, all: readonly Definition[]) => ({
    name: spelling(each.name, file.dialect),
    kind: symbolKinds[each.kind],
    location: locationOf({ file, item: all[index - 1]?.form.start === each.form.start ? each : each.form }),
    ...(file.dialect === "common-lisp" &&
      each.package !== undefined && { containerName: spelling(each.package, file.dialect) }),
  }));
}

export function workspaceSymbols(projects: Iterable<Project>, query: string): SymbolInformation[] {
  const words = query.toLowerCase().split(/\s+/);
  return [...projects]
    .flatMap(({ files }: Project) => files.flatMap(documentSymbols))
    .filter(({ name }: SymbolInformation) => words.every((word: string) => name.toLowerCase().includes(word)))
    .sort((a, b) => a.name.length - b.name.length)
    .slice(0, mostSymbols);
}
