// From any text to the lossless tree, in the standard syntax of Common Lisp.
import { upcase } from "../data/characters.ts";
import type { Fault } from "../data/faults.ts";
import { showFault } from "../data/show.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { type Source, sourceOf } from "../source/source.ts";
import type { Readtable } from "../syntax/readtable.ts";
import { sharpsignMacros } from "../syntax/sharpsign.ts";
import { AtomScanner } from "./atoms.ts";
import { TreeBuilder } from "./builder.ts";
import { type Branch, isForm, type Leaf, type PlainLeaf, print, type SyntaxNode, type SyntaxTree } from "./tree.ts";

/** The options of `parse`. */
export interface ParseOptions {
  /** The features that `#+` finds, by name and in any case, such as `["sbcl", "unix"]`. By default there are none. */
  readonly features?: readonly string[] | undefined;
}

const sharpsignBranches: ReadonlyMap<string, Branch["kind"]> = new Map([
  ["(", "vector"],
  ["'", "function"],
  [".", "read-eval"],
  ["+", "conditional"],
  ["-", "conditional"],
  ["=", "label"],
  ...[..."ACPS"].map((letter: string) => [letter, "dispatch"] as const),
]);

const sharpsignAtoms = "\\*:BOXR|";
/** The real reader recurses, so it is not asked about a literal that is deeper than any array's rank. */
const deepestLiteral = 200;

/** Whether a node holds only lists and atoms that mean the same wherever they stand. */
function isPlainData(node: SyntaxNode, depth: number): boolean {
  if (!("children" in node)) return node.kind !== "label-reference" && node.kind !== "bit-vector";
  return (
    node.kind === "list" && depth < deepestLiteral && node.children.every((child) => isPlainData(child, depth + 1))
  );
}

class Parser {
  readonly builder: TreeBuilder;
  private readonly text: string;
  private readonly atoms: AtomScanner;
  private readonly readtable: Readtable;
  private readonly lineEnd: RegExp;
  private offset = 0;

  constructor(source: Source, features: ReadonlySet<string>) {
    this.text = source.text;
    this.builder = new TreeBuilder(source, features, (branch: Branch) => this.review(branch));
    this.atoms = new AtomScanner(this.text, (fault: Fault, leaf: Leaf, reachesEnd: boolean): void => {
      if (reachesEnd) this.builder.report(leaf, "unclosed", showFault(fault));
      else this.builder.reportUnlessSkipped(leaf, "invalid-atom", showFault(fault));
    });
    this.readtable = this.atoms.client.readtable();
    this.lineEnd = this.text.includes("\n") ? /\r?\n/g : /\r/g;
  }

  /** After one of the lists that start at `neverClosed`, a parenthesis in the first column begins a top-level form. */
  run(neverClosed: ReadonlySet<number>): void {
    const { text, builder } = this;
    if (text.startsWith("\ufeff")) builder.add(this.take("whitespace", 1));
    if (/^#![/ ]/.test(text.slice(this.offset, this.offset + 3))) this.lineComment();
    for (let isInOne = false; this.offset < text.length; this.next()) {
      if (isInOne && text[this.offset] === "(" && "\r\n".includes(text[this.offset - 1])) {
        builder.abandonAll();
        isInOne = false;
      }
      isInOne ||= neverClosed.has(this.offset);
    }
  }

  private take(kind: PlainLeaf["kind"], length: number): Leaf {
    const start = this.offset;
    this.offset += length;
    return { kind, start, end: this.offset, text: this.text.slice(start, this.offset) };
  }

  private begin(kind: Branch["kind"], length: number): void {
    this.builder.begin(kind, this.take("punctuation", length));
  }

  private addAtom(leaf: Leaf): void {
    this.offset = leaf.end;
    this.builder.add(leaf);
  }

  private isWhitespace(offset: number): boolean {
    return offset < this.text.length && this.readtable.syntaxOf(this.text.charCodeAt(offset)).type === "whitespace";
  }

  private lineComment(): void {
    this.lineEnd.lastIndex = this.offset;
    this.builder.add(this.take("comment", (this.lineEnd.exec(this.text)?.index ?? this.text.length) - this.offset));
  }

  private next(): void {
    const { text, offset, builder } = this;
    const character = text[offset];
    const syntax = this.readtable.syntaxOf(text.charCodeAt(offset));
    if (syntax.type === "whitespace") {
      let end = offset;
      while (this.isWhitespace(end)) end++;
      builder.add(this.take("whitespace", end - offset));
    } else if (character === "." && this.endsToken(offset + 1)) builder.dot(this.take("punctuation", 1));
    else if (!("macro" in syntax)) this.addAtom(this.atoms.token(offset));
    else if (character === "(") this.begin("list", 1);
    else if (character === ")") builder.close(this.take("punctuation", 1));
    else if (character === "'") this.begin("quote", 1);
    else if (character === "`") this.begin("backquote", 1);
    else if (character === ",") this.comma();
    else if (character === ";") this.lineComment();
    else if (character === "#") this.sharpsign();
    else this.addAtom(this.atoms.macro(syntax.macro, offset, offset + 1, text.charCodeAt(offset)));
  }

  private endsToken(offset: number): boolean {
    if (offset >= this.text.length || this.isWhitespace(offset)) return true;
    return this.readtable.syntaxOf(this.text.charCodeAt(offset)).type === "terminating";
  }

  private comma(): void {
    const following = this.text[this.offset + 1];
    const opener = this.take("punctuation", following === "@" || following === "." ? 2 : 1);
    if (this.builder.backquotes === 0)
      this.builder.reportUnlessSkipped(opener, "misplaced-comma", "This comma is not inside a backquote.");
    this.builder.begin("unquote", opener);
  }

  private sharpsign(): void {
    const { text, offset: start, builder } = this;
    let at = start + 1;
    while (text[at] >= "0" && text[at] <= "9") at++;
    const digits = text.slice(start + 1, at);
    const code = text.codePointAt(at);
    if (code === undefined || this.isWhitespace(at) || ")<\b".includes(text[at])) {
      const leaf = this.take("invalid", at - start);
      builder.report(
        leaf,
        "invalid-atom",
        `${leaf.text} cannot be read before ${code === undefined ? "the end of the input" : JSON.stringify(text[at])}.`,
      );
      builder.add(leaf);
      return;
    }
    const letter = String.fromCodePoint(upcase(code));
    const length = at + letter.length - start;
    const [macro, kind] = [sharpsignMacros.get(upcase(code)), sharpsignBranches.get(letter)];
    if (macro !== undefined && sharpsignAtoms.includes(letter)) {
      // A bit vector that is longer than its digits is as good as any other, and is not allocated.
      const longest = letter === "*" ? this.atoms.tokenEnd(start + length) - start : Number.MAX_SAFE_INTEGER;
      const argument = digits === "" ? undefined : Math.min(Number(digits), longest);
      this.addAtom(this.atoms.macro(macro, start, start + length, code, argument));
    } else if (letter === "#" || letter === "=") this.label(digits.replace(/^0+(?=.)/, ""), letter, length);
    else if (kind !== undefined) this.begin(kind, length);
    // The quote of `#"text"` must still open the string, or the closing one would.
    else this.unknownDispatch(letter === '"' ? length - 1 : length);
  }

  private label(number: string, letter: string, length: number): void {
    const { builder } = this;
    const leaf = this.take(letter === "=" ? "punctuation" : "label-reference", length);
    const reportLabel = (problem: string): void =>
      builder.reportUnlessSkipped(leaf, "invalid-label", `The label ${leaf.text} ${problem}.`);
    if (number === "") reportLabel(`needs a number, as in #1${letter}`);
    else if (builder.labels.has(number) === (letter === "="))
      reportLabel(letter === "=" ? "is defined twice" : "is not defined");
    if (letter === "=" && !builder.skipping) builder.labels.add(number);
    if (letter === "=") builder.begin("label", leaf);
    else builder.add(leaf);
  }

  /** Most such macros read the form that follows directly, as `#?"text"` and `#_name` do. */
  private unknownDispatch(length: number): void {
    const { builder } = this;
    const opener = this.take("punctuation", length);
    const message = `${opener.text} is not standard syntax, so what it would read is a guess.`;
    if (!builder.skipping) builder.report(opener, "unknown-dispatch", message, "style-warning");
    const { start, end } = opener;
    const isFollowed = end < this.text.length && !this.isWhitespace(end) && !");".includes(this.text[end]);
    if (isFollowed) builder.begin("dispatch", opener);
    else builder.add({ kind: "dispatch", start, end, children: [opener] });
  }

  /** The errors that only a whole branch shows. */
  private review(branch: Branch): void {
    if (branch.kind === "list" || branch.kind === "quote") return;
    const opener = print(branch.children[0]);
    const forms = branch.children.filter(isForm);
    const first = forms.length === 0 ? "" : print("children" in forms[0] ? forms[0].children[0] : forms[0]);
    const report = (code: string, message: string): void => this.builder.report(branch, code, message);
    if (branch.kind === "backquote" && /^,[@.]/.test(first))
      report("misplaced-comma", ",@ cannot come directly after a backquote.");
    if (branch.kind === "label" && first === opener.replace("=", "#"))
      report("invalid-label", `${opener} labels nothing but itself.`);
    if (branch.kind === "vector" && opener.length > 2) {
      const length = Number(opener.slice(1, -1));
      if (forms.length > length || (forms.length === 0 && length > 0))
        report("invalid-literal", `A vector of length ${length} cannot be made of ${forms.length} elements.`);
    }
    if (branch.kind === "dispatch" && /[ac]$/i.test(opener) && forms.length > 0) {
      const isReported = (this.builder.diagnostics.at(-1)?.origin.range?.start ?? -1) >= branch.start;
      const fault = !isReported && isPlainData(forms[0], 0) ? this.atoms.faultOfForm(branch.start) : undefined;
      if (fault !== undefined) report("invalid-literal", showFault(fault));
    }
  }
}

function startOf({ origin }: Diagnostic): number {
  return origin.range?.start ?? 0;
}

/**
 * Reads a text into a tree that holds every character of it. It never throws, interns nothing and runs nothing.
 * After a syntax error it carries on, and lists the error in the tree's `diagnostics`.
 */
export function parse(input: Source | string, options: ParseOptions = {}): SyntaxTree {
  const source = sourceOf(input);
  const features = new Set(options.features?.map((name: string) => name.replace(/^:/, "").toUpperCase()));
  let parser = new Parser(source, features);
  parser.run(new Set());
  // A missing parenthesis should spoil one form, and not the rest of the text.
  const neverClosed = parser.builder.openLists();
  if (neverClosed.length > 0 && /[\r\n]\(/.test(source.text.slice(neverClosed[0]))) {
    parser = new Parser(source, features);
    parser.run(new Set(neverClosed));
  }
  const { builder } = parser;
  builder.abandonAll();
  const diagnostics = builder.diagnostics.sort((a: Diagnostic, b: Diagnostic) => startOf(a) - startOf(b));
  return { kind: "file", source, start: 0, end: source.text.length, children: builder.nodes, diagnostics };
}
