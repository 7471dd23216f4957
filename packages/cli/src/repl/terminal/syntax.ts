// The little that the editor knows of Lisp's syntax, for indenting and matching. Only the real reader decides anything.

/** Escaped characters, strings, comments and brackets, any of which may be unfinished. */
const lexemes = /\\[\s\S]?|"(?:[^"\\]|\\[\s\S]?)*("?)|;.*|#\|[\s\S]*?(?:\|#|$)|[()[\]]/g;

interface Nesting {
  /** The offsets of the brackets that are still open, outermost first. */
  readonly open: readonly number[];
  /** If the text ends with a closing bracket, the offset of its partner. */
  readonly partner: number | undefined;
  readonly inString: boolean;
}

export function nestingAtEnd(text: string): Nesting {
  const open: number[] = [];
  let partner: number | undefined;
  let inString = false;
  for (const { 0: lexeme, 1: closingQuote, index } of text.matchAll(lexemes)) {
    inString = closingQuote === "";
    if (lexeme === "(" || lexeme === "[") open.push(index);
    const opener = lexeme === ")" || lexeme === "]" ? open.pop() : undefined;
    if (index === text.length - 1) partner = opener;
  }
  return { open, partner, inString };
}

const takesBody =
  /^(def|with-|do|let|flet|labels|macrolet|lambda|when|unless|eval-when|while|prog|block|catch)|(bind|case|protect)$/i;

/** The column at which the line after this text starts. */
export function indentationAfter(text: string): number {
  const { open, inString } = nestingAtEnd(text);
  const start = open.at(-1);
  if (start === undefined || inString) return 0;
  const column = start - text.lastIndexOf("\n", start) - 1;
  const [, operator = "", gap] = /^\(([^\s()"';]+)( +(?=[^\s;]))?/.exec(text.slice(start)) ?? [];
  if (operator === "") return column + 1;
  return gap === undefined || takesBody.test(operator) ? column + 2 : column + 1 + operator.length + gap.length;
}

/** The part of a symbol with which the text ends. */
export function tokenAtEnd(text: string): string {
  return /[^\s()[\]"'`,;]*$/.exec(text.slice(text.lastIndexOf("\n") + 1))?.[0].replace(/^@/, "") ?? "";
}
