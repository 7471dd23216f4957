// Hover and signature help.
import { isForm, parse, type SyntaxNode } from "@situ-lisp/reader";
import type { Hover, SignatureHelp } from "vscode-languageserver";
import type { Definition, Meaning } from "../messages.ts";
import { type List, spelling } from "../workspace/syntax.ts";
import { type Cursor, formAt, meaningAt, useAt } from "./cursor.ts";
import { describeTimes } from "./times.ts";

interface Description {
  readonly kind: string;
  readonly lambdaList: string | undefined;
  readonly documentation: string | undefined;
}

function describeLocal(cursor: Cursor, start: number): Description {
  const { file } = cursor;
  const kind = useAt({ ...cursor, offset: start })?.kind ?? "lexical";
  const [name, parameters] = file.syntax.listsAround(start + 1)[0]?.items ?? [];
  const hasParameters = (kind === "function" || kind === "macro") && name?.start === start && parameters !== undefined;
  return {
    kind: kind === "lexical" ? "lexical variable" : `local ${kind}`,
    lambdaList: hasParameters ? file.text.slice(parameters.start, parameters.end).replace(/\s+/g, " ") : undefined,
    documentation: undefined,
  };
}

function describe(cursor: Cursor, meaning: Meaning): Description | undefined {
  if (meaning.local !== undefined) return describeLocal(cursor, meaning.local.start);
  const all = cursor.project.definitionsOf(meaning).map(({ item }) => item);
  const [first] = all;
  if (first !== undefined) {
    const documented = all.find((each: Definition) => each.namespace === first.namespace && each.documentation);
    return {
      kind: first.kind,
      lambdaList: first.lambdaList ?? (first.kind === "accessor" ? "(object)" : undefined),
      documentation: documented?.documentation,
    };
  }
  const known = cursor.project.describe(meaning);
  const namespace = known?.kind === "variable" ? "variable" : "function";
  return known?.kind !== undefined && (meaning.namespace ?? namespace) === namespace
    ? { ...known, kind: known.kind }
    : undefined;
}

function callPattern(name: string, lambdaList: string): string {
  return `(${`${name} ${lambdaList.slice(1, -1)}`.trimEnd()})`;
}

/** A user's text is never taken for Markdown. */
function fenced(text: string, language: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function hover(cursor: Cursor): Hover | undefined {
  const { file, offset } = cursor;
  const meaning = meaningAt(cursor);
  const found = meaning && describe(cursor, meaning);
  const parts: string[] = [];
  if (meaning !== undefined && found !== undefined) {
    const name = spelling(meaning.name, file.dialect);
    const home =
      file.dialect === "common-lisp" && !meaning.local && meaning.package
        ? ` in ${spelling(meaning.package, file.dialect)}`
        : "";
    const guess = useAt(cursor)?.sure === false ? " (a guess)" : "";
    const heading = found.lambdaList === undefined ? name : callPattern(name, found.lambdaList);
    parts.push(fenced(`${heading}  ; ${found.kind.replace("-", " ")}${home}${guess}`, "lisp"));
    if (found.documentation) parts.push(fenced(found.documentation, "text"));
  }
  const form = formAt(cursor);
  if (form !== undefined && (offset === form.start || meaning?.start === form.start + 1))
    parts.push(describeTimes(form, file.dialect));
  if (parts.length === 0) return undefined;
  return {
    contents: { kind: "markdown", value: parts.join("\n\n") },
    ...(meaning && { range: file.rangeOf(meaning) }),
  };
}

interface Parameter {
  readonly label: [number, number];
  /** The lambda-list keyword that it comes after. */
  readonly section: string;
  readonly name: string;
}

/** `label` is a pattern of a call. */
function parametersOf(label: string): Parameter[] {
  const [list] = parse(label).children;
  let section = "";
  return ("children" in list ? list.children.filter(isForm).slice(1) : []).flatMap(
    ({ start, end }: SyntaxNode): Parameter[] => {
      const text = label.slice(start, end).toLowerCase();
      const before = section;
      if (text.startsWith("&")) section = text;
      else if (/^&(whole|environment)$/.test(before)) section = "";
      else if (before !== "&aux") return [{ label: [start, end], section, name: /[^\s(:)]+/.exec(text)?.[0] ?? "" }];
      return [];
    },
  );
}

/** Past the end if none fits, which makes an editor mark none. */
function activeParameter({ file, offset }: Cursor, { items }: List, parameters: readonly Parameter[]): number {
  const index = Math.max(0, items.filter(({ end }: SyntaxNode) => end < offset).length - 1);
  const positional = parameters.filter(({ section }: Parameter) => section === "" || section === "&optional").length;
  if (index < positional) return index;
  const keyword = items[1 + index - ((index - positional) % 2)];
  const written = keyword && file.text.slice(keyword.start, keyword.end).toLowerCase();
  const key = parameters.findIndex(({ section, name }) => section === "&key" && `:${name}` === written);
  const rest = parameters.findIndex(({ section }) => section === "&rest" || section === "&body");
  return key >= 0 ? key : rest >= 0 ? rest : parameters.length;
}

/** The innermost call around the cursor whose operator is known. */
function callAround(cursor: Cursor): { list: List; label: string; documentation: string | undefined } | undefined {
  for (const list of cursor.file.syntax.listsAround(cursor.offset)) {
    const at = list.items[0]?.kind === "symbol" ? { ...cursor, offset: list.items[0].start } : undefined;
    const meaning = at && meaningAt(at);
    if (meaning === undefined || (meaning.namespace ?? "function") !== "function") continue;
    const { lambdaList, documentation } = describe(cursor, { ...meaning, namespace: "function" }) ?? {};
    if (lambdaList !== undefined)
      return { list, label: callPattern(spelling(meaning.name, cursor.file.dialect), lambdaList), documentation };
  }
  return undefined;
}

export function keywordsAround(cursor: Cursor): string[] {
  const parameters = parametersOf(callAround(cursor)?.label ?? "()");
  return parameters.filter(({ section }: Parameter) => section === "&key").map(({ name }: Parameter) => `:${name}`);
}

export function signatureHelp(cursor: Cursor): SignatureHelp | undefined {
  const call = callAround(cursor);
  if (call === undefined) return undefined;
  const { list, label, documentation } = call;
  const parameters = parametersOf(label);
  return {
    signatures: [
      { label, ...(documentation && { documentation }), parameters: parameters.map((each) => ({ label: each.label })) },
    ],
    activeSignature: 0,
    activeParameter: activeParameter(cursor, list, parameters),
  };
}
