// What the cursor is on.
import type { Location } from "vscode-languageserver";
import type { Form, Meaning, Span, Use } from "../messages.ts";
import type { Located, Project } from "../workspace/project.ts";
import type { SourceFile } from "../workspace/source-file.ts";
import type { Word } from "../workspace/syntax.ts";

export interface Cursor {
  readonly project: Project;
  readonly file: SourceFile;
  readonly offset: number;
}

export function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function overlap(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

export function locationOf({ file, item }: Located<Span>): Location {
  return { uri: file.uri, range: file.rangeOf(item) };
}

export function formAt({ file, offset }: Cursor): Form | undefined {
  return file.index.forms.find((form: Form) => holds(form, offset));
}

/** After the last form that was read, that form may have been an `in-package`. */
export function packageAt(cursor: Cursor): string {
  const { file, offset, project } = cursor;
  const next = file.index.forms.find(({ end }: Form) => offset <= end);
  const last = file.index.forms.at(-1);
  if (next !== undefined || last === undefined)
    return next?.package ?? (file.dialect === "emacs-lisp" ? "EMACS-LISP" : "COMMON-LISP-USER");
  const named =
    last.macro === "IN-PACKAGE" ? file.syntax.wordOf(file.syntax.listsAround(last.start + 1)[0]?.items[1]) : undefined;
  return project.findPackage(named?.name)?.name ?? last.package;
}

export function useAt({ file, offset }: Cursor): Use | undefined {
  return file.index.uses.findLast((use: Use) => holds(use, offset));
}

/** For a symbol that the index lacks, as one does that has just been typed or that `#+` skips. */
export function meaningOfWord(cursor: Cursor, { name, qualifier, packageName }: Word): Meaning {
  const { project } = cursor;
  if (qualifier === "keyword" || qualifier === "uninterned") return { name, package: undefined, namespace: "package" };
  const current = packageAt(cursor);
  const within = packageName === undefined ? current : project.findPackage(packageName, current)?.name;
  return { name, package: project.homeOf(name, within), namespace: undefined };
}

export function meaningAt(cursor: Cursor): (Meaning & Span) | undefined {
  const use = useAt(cursor);
  if (use?.package !== undefined) return { ...use, ...cursor.project.meaningOf(use) };
  const word = cursor.file.syntax.symbolAt(cursor.offset);
  return word && { start: word.start, end: word.end, ...meaningOfWord(cursor, word) };
}

export function isSameMeaning(a: Meaning, b: Meaning): boolean {
  return a.namespace === b.namespace && a.local?.start === b.local?.start;
}
