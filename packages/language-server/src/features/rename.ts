// Renaming, which changes everything that it must, or nothing.
//
// It goes by the text and not by the index: each word that spells the name has to be accounted for, as this meaning or
// as another. A symbol in data, in a template or in an export has no meaning of its own. It is renamed if the project
// gives the symbol only the one meaning, and stops the renaming otherwise.
import { LSPErrorCodes, ResponseError, type TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import type { Meaning, Span, Use } from "../messages.ts";
import { filesBelow } from "../workspace/discovery.ts";
import type { Located, Project } from "../workspace/project.ts";
import type { SourceFile } from "../workspace/source-file.ts";
import { Syntax, spelling, type Word } from "../workspace/syntax.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Cursor, formAt, holds, isSameMeaning, meaningAt, meaningOfWord } from "./cursor.ts";

const largestDataFile = 4_000_000;
const findsByName = /^(symbol-name|string|intern|intern-soft|find-symbol\*?|symbol-call|read-from-string)$/;

function refuse(reason: string, place?: Located<Span>): never {
  const start = place?.file.rangeOf(place.item).start;
  const where = start === undefined ? "" : `${place?.file.path}:${start.line + 1}:${start.character + 1}: `;
  throw new ResponseError(LSPErrorCodes.RequestFailed, `Not renamed: ${where}${reason}.`);
}

function targetAt(cursor: Cursor): Meaning {
  const found = meaningAt(cursor) ?? refuse("there is no name here");
  if (found.local !== undefined) return found;
  const definitions = cursor.project.definitionsOf(found);
  const madeUp = definitions.find(({ item }) => item.madeUp);
  if (found.namespace === "package" || found.namespace === "slot")
    refuse(`this names a ${found.namespace}, or is a keyword`);
  if (madeUp !== undefined) refuse("a macro makes up this name", madeUp);
  if (definitions.length === 0) refuse("the project does not define this name");
  const own = cursor.project.files.flatMap(({ index }) => index.forms.map((form) => form.package));
  const packages = cursor.project.files.flatMap(({ index }) =>
    index.definitions.filter(({ kind }) => kind === "package").map(({ name }) => name),
  );
  if (![...own, ...packages].includes(found.package ?? "")) refuse("the name belongs to another library's package");
  return { ...found, namespace: found.namespace ?? definitions[0].item.namespace };
}

function parseName(cursor: Cursor, text: string): string {
  const word = new Syntax(text, cursor.file.dialect).symbolAt(0);
  const isPlain = word?.qualifier === "none" && word.end === text.length && !/^[:&]|^(nil|t)$/i.test(text);
  return isPlain ? word.name : refuse(`${JSON.stringify(text)} is not a plain name`);
}

function localWords(cursor: Cursor, target: Meaning, binding: Span, newName: string): Located<Word>[] {
  const { project, file } = cursor;
  const { syntax } = file;
  const form = formAt(cursor) ?? binding;
  const inForm = file.index.uses.filter(({ start }: Use) => holds(form, start));
  const own = inForm.filter((use: Use) => use.name === target.name && isSameMeaning(use, target));
  const place = { file, item: binding };
  if (!own.some(({ start }: Use) => start === binding.start)) refuse("a macro makes this binding", place);
  if (own.some(({ captured }: Use) => captured))
    refuse("a macro uses this binding without its name being written", place);
  const around = syntax.listsAround(binding.start + 1);
  const isAfter = (depth: number, word: RegExp): boolean =>
    around[depth]?.items.some((item) => item.end <= binding.start && word.test(syntax.wordOf(item)?.name ?? "")) ??
    false;
  const isFirst = around[0]?.items[0].start === binding.start;
  if (isAfter(0, /^&key$/i) || (isFirst && isAfter(1, /^&key$/i)))
    refuse("the name of this parameter is its keyword too", place);
  if (syntax.headOf(around[1]) === "with-slots") refuse("the name of this variable is that of its slot too", place);
  const clash = inForm.find((use: Use) => use.name === newName && use.namespace === target.namespace);
  if (clash !== undefined) refuse("the new name is in use in this form", { file, item: clash });
  const renamed = { ...target, name: newName, package: project.homeOf(newName, formAt(cursor)?.package) };
  const [global] = target.namespace === "variable" ? project.definitionsOf(renamed) : [];
  if (global !== undefined || project.describe(renamed)?.kind === target.namespace)
    refuse("the new name has a global definition", global);
  const scope = around.findLast((list) => own.every(({ start }: Use) => holds(list, start))) ?? form;
  const words = syntax
    .words()
    .filter(
      (word) =>
        word.name === target.name && holds(scope, word.start) && !/keyword|string|uninterned/.test(word.qualifier),
    );
  return words.flatMap((item: Word): Located<Word>[] => {
    const use = inForm.find(({ start }: Use) => start === item.start);
    if (use === undefined) refuse("this code is not read, so its meaning is unknown", { file, item });
    // Quoted data cannot mean a variable, but a template may, and a block has the name of its function.
    if (
      use.role === "data" &&
      target.namespace === "function" &&
      syntax.headOf(syntax.listsAround(item.start)[0]) === "return-from"
    )
      return [{ file, item }];
    if (!use.sure && !(use.role === "data" && file.text[item.start - 1] === "'"))
      refuse("the meaning of the name here is a guess", { file, item });
    return own.includes(use) ? [{ file, item }] : [];
  });
}

/** System definitions, files that no system lists, and files of Lisp data, which a test may read. Autoloads are generated. */
function unanalysedFiles(workspace: Workspace, project: Project): SourceFile[] {
  const { files } = workspace.platform;
  const known = new Set(project.files.map(({ path }: SourceFile) => path));
  const source = project.dialect === "emacs-lisp" ? /(?<!-autoloads)\.el$/ : /\.(lisp|lsp|cl|asd|sexp)$/;
  const isData = (path: string): boolean => !/\.[^/]*$/.test(path) && (files.status(path)?.size ?? 0) < largestDataFile;
  return (project.directory === undefined ? [] : filesBelow(files, project.directory))
    .filter((path: string) => !known.has(path) && (source.test(path) || isData(path)))
    .map((path: string) => workspace.fileAt(path))
    .filter(({ path, text }: SourceFile) => source.test(path) || /^\s*[;(]/.test(text));
}

/** The index has no places for the elements of a vector, such as an item of a menu. They are data. */
function useInVector(project: Project, file: SourceFile, word: Word): Use | undefined {
  const cursor = { project, file, offset: word.start };
  if (word.qualifier === "string" || formAt(cursor) === undefined || !file.syntax.isInVector(word.start))
    return undefined;
  return { start: word.start, end: word.end, ...meaningOfWord(cursor, word), role: "data", sure: false };
}

function globalWords(workspace: Workspace, project: Project, target: Meaning, newName: string): Located<Word>[] {
  const uses = project.usesOf(target);
  const others = uses.filter(({ item }) => item.namespace !== undefined && !isSameMeaning(item, target));
  const isExported = uses.some(({ item }) => item.role === "export");
  const taken = project.files.flatMap((file) =>
    file.index.uses
      .filter((use) => use.name === newName && (isExported || use.package === target.package))
      .map((item) => ({ file, item })),
  );
  const clash = taken.find(({ item }) => item.local === undefined || item.namespace === target.namespace);
  if (clash !== undefined) refuse("the new name is in use", clash);
  if (project.namesIn(project.findPackage(target.package)).some(({ name }) => name === newName))
    refuse("the package has a symbol with the new name");
  const decide = (file: SourceFile, item: Word, use: Use | undefined): boolean => {
    const place = { file, item };
    if (use?.package === undefined) {
      const isLookedUp = findsByName.test(file.syntax.headOf(file.syntax.listsAround(item.start)[0]));
      if (isLookedUp || item.qualifier === "uninterned") refuse("the symbol may be looked up by this name", place);
      if (item.qualifier === "keyword" || item.qualifier === "string") return false;
      const isElsewhere =
        item.packageName !== undefined &&
        meaningOfWord({ project, file, offset: item.start }, item).package !== target.package;
      return isElsewhere ? false : refuse("this code is not read, so its meaning is unknown", place);
    }
    if (project.meaningOf(use).package !== target.package) return false;
    if (use.sure && use.namespace !== undefined) return isSameMeaning(use, target);
    const rival = others.find((other) => use.role !== "export" || other.item.local === undefined);
    if (rival === undefined) return true;
    const line = rival.file.rangeOf(rival.item).start.line + 1;
    return refuse(
      `the name may have its other meaning here, as a ${rival.item.namespace} (${rival.file.path}:${line})`,
      place,
    );
  };
  const mayHave = ({ text }: SourceFile): boolean => text.toUpperCase().includes(target.name.toUpperCase());
  return [...project.files, ...unanalysedFiles(workspace, project)].filter(mayHave).flatMap((file: SourceFile) => {
    const { index, syntax } = file;
    const broken = index.problems.find(({ code }) => code === "unclosed");
    if (broken !== undefined) refuse("this form is never closed", { file, item: broken });
    const byStart = new Map(index.uses.map((use: Use) => [use.start, use]));
    const words = syntax
      .words()
      .filter(
        (word: Word) =>
          word.name === target.name && decide(file, word, byStart.get(word.start) ?? useInVector(project, file, word)),
      );
    const derived = index.definitions.find(
      (each) => each.madeUp && each.name.includes(target.name) && words.some(({ start }) => holds(each, start)),
    );
    if (derived !== undefined)
      refuse(`a macro makes the name ${spelling(derived.name, file.dialect)} from this one`, { file, item: derived });
    return words.map((item: Word) => ({ file, item }));
  });
}

/** A word keeps its package prefix. */
function editOf({ file, item }: Located<Word>, written: string, name: string): TextEdit {
  if (item.qualifier === "string") return { range: file.rangeOf(item), newText: `"${name.replace(/["\\]/g, "\\$&")}"` };
  const prefix = item.qualifier === "none" ? "" : (/^[^:]*::?/.exec(file.text.slice(item.start, item.end))?.[0] ?? "");
  return { range: file.rangeOf({ start: item.start + prefix.length, end: item.end }), newText: written };
}

/** The files that may have the name must be current. Throws a `ResponseError` that says what stands in the way, and where. */
export function rename(workspace: Workspace, cursor: Cursor, written: string): WorkspaceEdit {
  const target = targetAt(cursor);
  const name = parseName(cursor, written);
  const words = target.local
    ? localWords(cursor, target, target.local, name)
    : globalWords(workspace, cursor.project, target, name);
  const changes: Record<string, TextEdit[]> = {};
  for (const word of words) {
    changes[word.file.uri] ??= [];
    changes[word.file.uri].push(editOf(word, written, name));
  }
  return { changes };
}
