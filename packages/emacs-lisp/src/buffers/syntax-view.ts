// The current buffer as its syntax table and its `syntax-table` properties make it: classes, comments and strings.

import { NIL } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { CharTable } from "../support/char-table.ts";
import { propertyIn } from "../support/property-runs.ts";
import { el } from "../support/symbols.ts";
import type { TextBuffer } from "./buffer.ts";
import { currentBuffer } from "./current-buffer.ts";
import { classOfCode, codeOfDescriptor, hasFlag, makeSyntaxTable } from "./syntax-table.ts";

export interface CommentDelimiter {
  readonly length: number;
  /** The flags `b` and `c` as two bits. Only a comment of one style ends at an ender of that style. */
  readonly style: number | "generic";
  readonly nests: boolean;
}

/** A comment that has begun. The depth is 0 if it does not nest. */
export interface OpenComment {
  readonly style: CommentDelimiter["style"];
  depth: number;
}

/** The character that ends a string, or any that is a generic delimiter. */
export type Terminator = number | "generic";

function delimiter(length: number, styled: number, other: number = styled): CommentDelimiter {
  const style = Number(hasFlag(styled, "b")) + 2 * Number(hasFlag(styled | other, "c"));
  return { length, style, nests: hasFlag(styled | other, "n") };
}

const genericDelimiter: CommentDelimiter = { length: 1, style: "generic", nests: false };

const SYNTAX_TABLE = el("syntax-table");
const uniformTables = new WeakMap<Cons, CharTable>();

/** The table that gives every character one descriptor. */
function uniformTable(descriptor: Cons): CharTable {
  const table = uniformTables.get(descriptor) ?? makeSyntaxTable(undefined);
  table.defaultValue = descriptor;
  uniformTables.set(descriptor, table);
  return table;
}

export class SyntaxView {
  readonly buffer: TextBuffer;
  private readonly usesProperties: boolean;

  constructor(image: Image, catchesUp: boolean = true) {
    this.buffer = currentBuffer(image);
    this.usesProperties = image.value(el("parse-sexp-lookup-properties")) !== NIL;
    // A mode sets its properties only as far as they have been needed.
    const isBehind =
      catchesUp &&
      this.usesProperties &&
      this.buffer.locals.has(el("syntax-propertize-function")) &&
      Number(image.value(el("syntax-propertize--done"))) < this.buffer.end;
    if (isBehind) image.call(el("internal--syntax-propertize"), this.buffer.end);
  }

  /** The table that decides for the character after a position. */
  tableAt(position: number): CharTable {
    const { buffer } = this;
    const property = this.usesProperties ? propertyIn(buffer.properties.at(position - 1), SYNTAX_TABLE) : undefined;
    return property instanceof Cons ? uniformTable(property) : property instanceof CharTable ? property : buffer.syntax;
  }

  /** With its flags. Whitespace, beyond the text. */
  codeAt(position: number): number {
    const character = this.buffer.at(position);
    return character === undefined ? 0 : codeOfDescriptor(this.tableAt(position).get(character));
  }

  classAt(position: number): string {
    return classOfCode(this.codeAt(position));
  }

  isEscapeAt(position: number): boolean {
    return "\\/".includes(this.classAt(position));
  }

  isPrefixAt(position: number): boolean {
    return this.classAt(position) === "'" || hasFlag(this.codeAt(position), "p");
  }

  isQuoted(position: number): boolean {
    let start = position;
    while (this.isEscapeAt(start - 1)) start--;
    return (position - start) % 2 === 1;
  }

  commentStartAt(position: number, limit: number): CommentDelimiter | undefined {
    const code = this.codeAt(position);
    if (hasFlag(code, "1") && position + 1 < limit && hasFlag(this.codeAt(position + 1), "2"))
      return delimiter(2, this.codeAt(position + 1), code);
    return classOfCode(code) === "<" ? delimiter(1, code) : classOfCode(code) === "!" ? genericDelimiter : undefined;
  }

  commentEndAt(position: number, limit: number): CommentDelimiter | undefined {
    const code = this.codeAt(position);
    if (hasFlag(code, "3") && position + 1 < limit && hasFlag(this.codeAt(position + 1), "4"))
      return delimiter(2, code, this.codeAt(position + 1));
    return classOfCode(code) === ">" ? delimiter(1, code) : classOfCode(code) === "!" ? genericDelimiter : undefined;
  }

  /** The position after the comment, if it ends by the limit. If not, its depth is what it is there. */
  endOfComment(from: number, limit: number, comment: OpenComment): number | undefined {
    const fits = (found: CommentDelimiter | undefined): found is CommentDelimiter =>
      found?.style === comment.style && found.nests === comment.depth > 0;
    for (let position = from; position < limit; position++) {
      const [ender, starter] = [
        this.commentEndAt(position, limit),
        comment.depth > 0 ? this.commentStartAt(position, limit) : undefined,
      ];
      if (fits(ender) && comment.depth <= 1) return position + ender.length;
      const inner = fits(ender) ? ender : fits(starter) ? starter : undefined;
      if (inner === undefined) continue;
      comment.depth += inner === ender ? -1 : 1;
      position += inner.length - 1;
    }
    return undefined;
  }

  /** The position after the comment that starts here, if it ends by the limit. */
  skipComment(position: number, limit: number, { length, style, nests }: CommentDelimiter): number | undefined {
    return this.endOfComment(position + length, limit, { style, depth: Number(nests) });
  }

  /** Nothing unless a string starts here. */
  terminatorAt(position: number): Terminator | undefined {
    const kind = this.classAt(position);
    return kind === "|" ? "generic" : kind === '"' ? this.buffer.at(position) : undefined;
  }

  endOfString(from: number, limit: number, terminator: Terminator): number | undefined {
    for (let position = from; position < limit; position += this.isEscapeAt(position) ? 2 : 1)
      if (this.terminatorAt(position) === terminator) return position + 1;
    return undefined;
  }

  startsSymbolAt(position: number): boolean {
    return "w_\\/".includes(this.classAt(position)) && !this.isPrefixAt(position);
  }

  endOfSymbol(from: number, limit: number): number {
    let position = from;
    while (
      position < limit &&
      "w_'\\/".includes(this.classAt(position)) &&
      (position === from || !this.commentStartAt(position, limit))
    )
      position += this.isEscapeAt(position) ? 2 : 1;
    return Math.min(position, limit);
  }
}
