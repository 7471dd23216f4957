// The lossless tree. Every character of the text is in exactly one leaf. Everything here is public.
import type { Diagnostic } from "../source/diagnostics.ts";
import type { Source } from "../source/source.ts";

interface Span {
  /** An offset into the text, in UTF-16 code units. */
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
}

interface Text extends Span {
  /** Exactly as it was written. */
  readonly text: string;
}

/** A symbol as it was written. It is not interned. */
export interface SymbolLeaf extends Text {
  readonly kind: "symbol";
  /** As the reader would make it: in upper case but for what was escaped, and with no package. */
  readonly name: string;
  /** Which of `a`, `:a`, `#:a`, `p:a` and `p::a` was written. */
  readonly qualifier: "none" | "keyword" | "uninterned" | "external" | "internal";
  /** For "external" and "internal". The package need not exist. */
  readonly packageName: string | undefined;
}

export interface TextLeaf extends Text {
  readonly kind: "string" | "character";
  /** What it denotes, with escapes and character names resolved. */
  readonly value: string;
}

export interface PlainLeaf extends Text {
  readonly kind:
    | "number"
    | "bit-vector"
    /** `#1#` */
    | "label-reference"
    /** An atom that cannot be read. It has a diagnostic, unless it is in a branch that is skipped. */
    | "invalid"
    /** A byte-order mark is white space too. */
    | "whitespace"
    /** A `;` comment without its line end, a `#|` comment, or a `#!` first line. */
    | "comment"
    /** A parenthesis, the dot of a dotted list, or a prefix such as `'`, `,@`, `#+` or `#2A`. */
    | "punctuation";
}

/** A node with `text`. */
export type Leaf = SymbolLeaf | TextLeaf | PlainLeaf;

export interface PlainBranch extends Span {
  readonly kind:
    | "list"
    | "vector"
    | "quote"
    /** `#'` */
    | "function"
    | "backquote"
    /** `,`, `,@` or `,.` */
    | "unquote"
    /** `#.`, which is never run. */
    | "read-eval"
    /** `#1=` */
    | "label"
    /** `#C`, `#A`, `#S`, `#P` or an unknown character after `#`, and the form that follows. */
    | "dispatch";
  /** The first is the punctuation that opens it. */
  readonly children: readonly SyntaxNode[];
}

/** `#+` or `#-`, the feature expression, and the form. */
export interface Conditional extends Span {
  readonly kind: "conditional";
  readonly children: readonly SyntaxNode[];
  /** Whether the reader would take the form, or skip it. */
  readonly active: boolean;
}

/** A node with `children`. */
export type Branch = PlainBranch | Conditional;
/** Any node below the root. Its `kind` tells which. */
export type SyntaxNode = Leaf | Branch;

/** The root, which `parse` gives for a whole text. */
export interface SyntaxTree extends Span {
  readonly kind: "file";
  readonly source: Source;
  readonly children: readonly SyntaxNode[];
  /** In the order of the text. Each has a range. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Whether the reader would make an object of a node. It makes none of white space, comments, punctuation and skips. */
export function isForm(node: SyntaxNode): boolean {
  if (node.kind === "conditional") return node.active;
  return node.kind !== "whitespace" && node.kind !== "comment" && node.kind !== "punctuation";
}

/** Every node below a node, in the order of the text, parents first. It uses no recursion, so any depth is safe. */
export function* descendants(root: SyntaxTree | SyntaxNode): Generator<SyntaxNode, void> {
  const pending: SyntaxNode[] = "children" in root ? root.children.toReversed() : [];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    yield node;
    if ("children" in node)
      for (let index = node.children.length - 1; index >= 0; index--) pending.push(node.children[index]);
  }
}

/** The text of a node's leaves. For a tree as `parse` gave it, that is exactly the input. */
export function print(root: SyntaxTree | SyntaxNode): string {
  const texts = "text" in root ? [root.text] : [];
  for (const node of descendants(root)) if ("text" in node) texts.push(node.text);
  return texts.join("");
}

/** The nodes that hold the character at an offset, from the outermost to the leaf. */
export function nodesAt(root: SyntaxTree | SyntaxNode, offset: number): SyntaxNode[] {
  const path: SyntaxNode[] = [];
  for (let node: SyntaxTree | SyntaxNode | undefined = root; node !== undefined && "children" in node; ) {
    node = node.children.find(({ start, end }: SyntaxNode) => start <= offset && offset < end);
    if (node !== undefined) path.push(node);
  }
  return path;
}
