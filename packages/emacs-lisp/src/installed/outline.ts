// The nesting of a source text's forms. It is many times quicker to find than the forms are to read, and interns nothing.

export interface Outline {
  readonly start: number;
  end: number;
  /** An atom is its text as written. A quote mark that stands alone is left out. */
  readonly items: (Outline | string)[];
}

const tokens =
  /;.*|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[()[\]]|\?(?:\\[CMSHAs]-|\\\^)*\\?[\s\S]|(?:[^\s()[\]";'`,#\\]|\\[\s\S])+/g;

/** The lists at top level. */
export function outlineOf(text: string): Outline[] {
  const open: Outline[] = [{ start: 0, end: text.length, items: [] }];
  for (const { 0: token, index } of text.matchAll(tokens)) {
    const innermost = open[open.length - 1];
    if (token === "(" || token === "[") {
      const opened: Outline = { start: index, end: text.length, items: [] };
      innermost.items.push(opened);
      open.push(opened);
    } else if ((token === ")" || token === "]") && open.length > 1) {
      innermost.end = index + 1;
      open.pop();
    } else if (!token.startsWith(";")) innermost.items.push(token);
  }
  return listsIn(open[0]);
}

export function listsIn({ items }: Outline): Outline[] {
  return items.filter((item) => typeof item !== "string");
}

/** The text of an atom, or of the one that starts a list. */
export function leadingAtom(item: Outline | string | undefined): string {
  return typeof item === "object" ? leadingAtom(item.items[0]) : (item ?? "");
}
