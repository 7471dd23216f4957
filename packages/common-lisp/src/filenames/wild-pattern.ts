import { lisp, type Value } from "@situ-lisp/reader";
import { checkpoint, LispObject } from "@situ-lisp/reader/internal";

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

/** Whether a token other than `*` stands for a character. */
function accepts(token: string, character: string): boolean {
  if (!isWildToken(token)) return literalOf(token) === character;
  return token === "?" || [...token.slice(1, -1)].includes(character);
}

/**
 * Where in the text each token starts, and last the text's end. Only the latest `*` ever needs to take more, so this
 * is at worst quadratic, where a regular expression would be exponential.
 */
function align(tokens: readonly string[], characters: readonly string[]): number[] | undefined {
  const starts = [0];
  let star = -1;
  for (let index = 0; index < tokens.length || starts[index] < characters.length; ) {
    checkpoint();
    const at = starts[index];
    if (tokens[index] === "*") {
      star = index;
      starts[++index] = at;
    } else if (index < tokens.length && at < characters.length && accepts(tokens[index], characters[at])) {
      starts[++index] = at + 1;
    } else if (star >= 0 && starts[star + 1] < characters.length) {
      index = star + 1;
      starts[index]++;
    } else return undefined;
  }
  return starts;
}

/** A component of a pathname that has wildcards among other characters, such as `test-*` or `part[12]`. */
export class WildPattern extends LispObject {
  /** `source` is in the syntax of namestrings. */
  constructor(readonly source: string) {
    super();
  }

  get typeName(): string {
    return "%wild-pattern";
  }

  /** What each wildcard stands for in `text`, or nothing if that does not match. */
  match(text: string): string[] | undefined {
    const tokens = this.source.match(tokenSyntax) ?? [];
    const characters = [...text];
    const starts = align(tokens, characters);
    return (
      starts &&
      tokens.flatMap((token: string, index: number) =>
        isWildToken(token) ? characters.slice(starts[index], starts[index + 1]).join("") : [],
      )
    );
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
