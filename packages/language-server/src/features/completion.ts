// Completion: the names that are bound around the cursor, and then those that its package can reach.
import { type CompletionItem, CompletionItemKind, type CompletionList } from "vscode-languageserver";
import type { Use } from "../messages.ts";
import { type List, spelling } from "../workspace/syntax.ts";
import { type Cursor, holds, packageAt } from "./cursor.ts";
import { keywordsAround } from "./help.ts";

const mostItems = 300;

interface Candidate {
  readonly name: string;
  readonly kind?: string | undefined;
  readonly lambdaList?: string | undefined;
  readonly documentation?: string | undefined;
}

function itemKind(kind: string | undefined): CompletionItemKind {
  if (/function|macro$|method|accessor/.test(kind ?? "") && kind !== "symbol-macro") return CompletionItemKind.Function;
  if (/class|structure|type/.test(kind ?? "")) return CompletionItemKind.Class;
  return kind === "package"
    ? CompletionItemKind.Module
    : kind === "keyword"
      ? CompletionItemKind.Keyword
      : CompletionItemKind.Variable;
}

/** A binding is taken to reach to the end of the nearest call around it, whatever macro that is. */
function localsAt({ file, offset }: Cursor): Candidate[] {
  const [outermost] = file.syntax.listsAround(offset).slice(-1);
  const uses = file.index.uses.filter(({ start }: Use) => outermost !== undefined && holds(outermost, start));
  const operators = new Set(
    uses.filter(({ namespace, role }) => namespace === "function" && role === "reference").map(({ start }) => start),
  );
  const functions = new Set(
    uses.filter(({ namespace, local }) => namespace === "function" && local).map(({ start }) => start),
  );
  const binds =
    (use: Use) =>
    ({ items: [head] }: List): boolean =>
      head !== undefined &&
      head.start !== use.start &&
      (operators.has(head.start) ||
        functions.has(head.start) ||
        (head.kind === "symbol" && /^lambda$/i.test(head.text)));
  const isInScope = (use: Use): boolean => {
    const binder = file.syntax.listsAround(use.start + 1).find(binds(use));
    return (
      binder !== undefined &&
      use.end < offset &&
      offset <= binder.end &&
      file.syntax.listsAround(offset).some(({ start }) => start === binder.start)
    );
  };
  return uses.filter((use: Use) => use.local !== undefined && use.role === "binding" && isInScope(use)).reverse();
}

function globalsIn({ project }: Cursor, packageName: string | undefined, onlyExported: boolean): Candidate[] {
  const found = project.findPackage(packageName);
  const listed = onlyExported ? (found?.exported ?? []) : project.namesIn(found);
  const reachable = new Set(listed.map((each) => `${each.package} ${each.name}`));
  const defined = project.files
    .flatMap(({ index }) => index.definitions)
    .filter(
      (each) =>
        reachable.has(`${each.package} ${each.name}`) ||
        (!onlyExported && each.package === (found?.name ?? packageName)),
    );
  return [...defined, ...listed];
}

export function complete(cursor: Cursor): CompletionList {
  const { project, file, offset } = cursor;
  if (file.syntax.isInCommentOrString(offset)) return { isIncomplete: false, items: [] };
  const typed = /[^\s()[\]'"`,@;]*$/.exec(file.text.slice(Math.max(0, offset - 200), offset))?.[0] ?? "";
  const [qualifier = "", packageName = "", colons = ""] =
    (file.dialect === "common-lisp" && /^([^:#]+)(::?)/.exec(typed)) || [];
  const current = packageAt(cursor);
  const spelt = (candidates: readonly Candidate[]): Candidate[] =>
    candidates.map((each) => ({ ...each, name: qualifier + spelling(each.name, file.dialect) }));
  const candidates = (): Candidate[] => {
    if (typed.startsWith(":")) {
      const written = new Set(file.text.match(/(?<=[\s(]):[^\s()'"]+/g)?.filter((each: string) => each !== typed));
      return [...keywordsAround(cursor), ...written].map((name: string) => ({ name, kind: "keyword" }));
    }
    if (qualifier !== "")
      return spelt(globalsIn(cursor, project.findPackage(packageName.toUpperCase(), current)?.name, colons === ":"));
    const packages =
      file.dialect === "common-lisp" ? project.packages.flatMap(({ name, nicknames }) => [name, ...nicknames]) : [];
    const prefixes = packages.map((name: string) => ({ name: `${spelling(name, file.dialect)}:`, kind: "package" }));
    return [...spelt([...localsAt(cursor), ...globalsIn(cursor, current, false)]), ...prefixes];
  };
  const range = file.rangeOf({ start: offset - typed.length, end: offset });
  const items = new Map<string, CompletionItem>();
  for (const { name, kind, lambdaList, documentation } of candidates()) {
    if (items.has(name) || !name.toLowerCase().startsWith(typed.toLowerCase()) || items.size === mostItems) continue;
    const detail = lambdaList ?? kind;
    const sortText = String(items.size).padStart(3, "0");
    items.set(name, {
      label: name,
      kind: itemKind(kind),
      sortText,
      textEdit: { range, newText: name },
      ...(detail && { detail }),
      ...(documentation && { documentation }),
    });
  }
  // After a package's name and its colon come other candidates.
  return { isIncomplete: true, items: [...items.values()] };
}
