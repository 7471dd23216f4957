// What can be told from a text alone, however half-typed it is.
import {
  descendants,
  isForm,
  nodesAt,
  parse,
  type SymbolLeaf,
  type SyntaxNode,
  type SyntaxTree,
} from "@situ-lisp/reader";
import type { Span } from "../messages.ts";

export type Dialect = "common-lisp" | "emacs-lisp";

/** A symbol, or a string that may name one. */
export interface Word extends Span, Partial<Pick<SymbolLeaf, "packageName">> {
  readonly name: string;
  readonly qualifier: SymbolLeaf["qualifier"] | "string";
}

export interface List extends Span {
  readonly items: readonly SyntaxNode[];
}

/** A text of Emacs Lisp as one of Common Lisp with the same shape, in which each character is where it was. */
function inStandardSyntax(text: string): string {
  const tokens = /;.*|"(?:[^"\\]|\\[\s\S])*"|(?<=[\s('[])\?(?:\\[CMSHAs]-|\\\^)*\\?[\s\S]|\\[\s\S]|#'|[[\]|:#]/g;
  return text.replace(tokens, (token: string): string => {
    if (token[0] === "?") return "0".repeat(token.length);
    return token === "[" ? "(" : token === "]" ? ")" : token.length === 1 && token !== ";" ? "_" : token;
  });
}

/** How a name is usually written. */
export function spelling(name: string, dialect: Dialect): string {
  if (dialect === "emacs-lisp") return name;
  // A letter such as ß, whose capital is two letters, has no case in Lisp.
  const hasLowerCase = [...name].some(
    (each: string) => each.toUpperCase() !== each && [...each.toUpperCase()].length === 1,
  );
  return hasLowerCase || /[\s()'"`,;:]/.test(name) ? `|${name}|` : name.toLowerCase();
}

export class Syntax {
  private readonly tree: SyntaxTree;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {
    this.tree = parse(dialect === "emacs-lisp" ? inStandardSyntax(text) : text);
  }

  wordOf(node: SyntaxNode | undefined): Word | undefined {
    if (node?.kind === "string") return { start: node.start, end: node.end, name: node.value, qualifier: "string" };
    if (node?.kind !== "symbol") return undefined;
    return this.dialect === "common-lisp"
      ? node
      : { ...node, name: this.text.slice(node.start, node.end).replace(/\\(.)/gs, "$1") };
  }

  /** Those in code that `#+` skips are among them. */
  words(): Word[] {
    return [...descendants(this.tree)].flatMap((node: SyntaxNode) => this.wordOf(node) ?? []);
  }

  /** The symbol at the cursor, or just before it. */
  symbolAt(offset: number): Word | undefined {
    const leaves = [offset, offset - 1].map((at: number) => nodesAt(this.tree, at).at(-1));
    return this.wordOf(leaves.find((leaf) => leaf?.kind === "symbol"));
  }

  isInCommentOrString(offset: number): boolean {
    const leaf = nodesAt(this.tree, offset - 1).at(-1);
    return leaf?.kind === "comment" || (leaf?.kind === "string" && offset < leaf.end);
  }

  /** Whether a word is in a vector that every Lisp reads. */
  isInVector(start: number): boolean {
    const nodes = nodesAt(this.tree, start);
    const isVector = (node: SyntaxNode): boolean =>
      node.kind === "vector" || (node.kind === "list" && this.text[node.start] === "[");
    return nodes.some(isVector) && !nodes.some(({ kind }: SyntaxNode) => kind === "conditional");
  }

  /** The lists that the cursor is in, the innermost first. */
  listsAround(offset: number): List[] {
    return nodesAt(this.tree, offset - 1)
      .flatMap((node: SyntaxNode): List[] => {
        if (node.kind !== "list") return [];
        const last = node.children[node.children.length - 1];
        const isPast = offset === node.end && last.kind === "punctuation" && last.text === ")";
        return isPast ? [] : [{ start: node.start, end: node.end, items: node.children.filter(isForm) }];
      })
      .reverse();
  }

  /** The name with which a list starts, in lower case. */
  headOf(list: List | undefined): string {
    return this.wordOf(list?.items[0])?.name.toLowerCase() ?? "";
  }
}
