import { LispObject, lisp, type Value } from "@situ-lisp/reader/internal";

/** An escaped character, a set of characters in brackets, or any other character. */
const tokenSyntax = /\\.|\[[^\]]*\]|./gsu;

function isWildToken(token: string): boolean {
  return token === "*" || token === "?" || (token.length > 1 && token.startsWith("["));
}

function literalOf(token: string): string {
  return token.length > 1 && token.startsWith("\\") ? token.slice(1) : token;
}

/** Text as a namestring must write it for no character to be wild. */
export function escapeWildcards(text: string): string {
  return text.replace(/[*?[\\]/g, "\\$&");
}

function tokenExpression(token: string): string {
  const quote = (text: string): string =>
    text.replace(/[^\w]/gu, (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);
  if (!isWildToken(token)) return quote(literalOf(token));
  return token === "*" ? "(.*?)" : token === "?" ? "(.)" : `([${quote(token.slice(1, -1))}])`;
}

/** A component of a pathname that has wildcards among other characters, such as `test-*` or `part[12]`. */
export class WildPattern extends LispObject {
  private expression: RegExp | undefined = undefined;

  /** `source` is in the syntax of namestrings. */
  constructor(readonly source: string) {
    super();
  }

  get typeName(): string {
    return "%wild-pattern";
  }

  /** What each wildcard stands for in `text`, or nothing if that does not match. */
  match(text: string): string[] | undefined {
    this.expression ??= new RegExp(`^${this.source.replace(tokenSyntax, tokenExpression)}$`, "su");
    return this.expression.exec(text)?.slice(1);
  }

  /** The source, with what `next` gives in place of each wildcard. */
  fill(next: () => string): string {
    return this.source.replace(tokenSyntax, (token: string) => (isWildToken(token) ? next() : token));
  }

  loadForms(): readonly [Value] {
    return [lisp`(%make-wild-pattern ${this.source})`];
  }
}

/** What a part of a namestring stands for: a pattern if it has a wildcard, and otherwise its text. */
export function parseWildcards(source: string): string | WildPattern {
  if (!/[*?[\\]/.test(source)) return source;
  const tokens = source.match(tokenSyntax) ?? [];
  return tokens.some(isWildToken) ? new WildPattern(source) : tokens.map(literalOf).join("");
}
