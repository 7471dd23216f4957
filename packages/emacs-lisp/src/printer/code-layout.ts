// Breaks a printed form into lines.
import { checkpoint } from "@situ-lisp/reader/internal";

interface Group {
  /** With any prefix, as in "#'(". */
  readonly opener: string;
  readonly items: Item[];
  closer: string;
}

type Item = string | Group;

const tokens = /[^\s()[\]"\\]*[([]|[)\]]|(?:"(?:[^"\\]|\\.)*"|\\.|[^\s()[\]])+/gs;

/** How many arguments stay on the operator's line, for operators whose other arguments are a body. */
const headers: readonly (readonly [RegExp, number])[] = [
  [/^(progn|save-.*|with-temp-buffer|eval-(when|and)-compile)$/, 0],
  [/(^(cl-)?def(un|macro|subst)$|^condition-case$|-bind$)/, 2],
  [/^(let\*?|def.*|if|prog1|lambda|catch|when|unless|while|do.*|with-.*|cl-eval-when)$/, 1],
];

function parse(text: string): Item[] {
  const open: Group[] = [{ opener: "", items: [], closer: "" }];
  for (const [token] of text.matchAll(tokens)) {
    const innermost = open[open.length - 1];
    if (/^[)\]]$/.test(token) && open.length > 1) {
      innermost.closer = token;
      open.pop();
    } else if (/^[^\\]*[([]$/.test(token)) {
      const group: Group = { opener: token, items: [], closer: "" };
      innermost.items.push(group);
      open.push(group);
    } else innermost.items.push(token);
  }
  return open[0].items;
}

function flat(item: Item): string {
  return typeof item === "string" ? item : item.opener + item.items.map(flat).join(" ") + item.closer;
}

function place(item: Item, column: number, width: number): string {
  const whole = flat(item);
  checkpoint(whole.length);
  if (typeof item === "string" || column + whole.length <= width || item.items.length === 0) return whole;
  const [head] = item.items;
  const inside = column + item.opener.length;
  const header = typeof head === "string" ? headers.find(([names]) => names.test(head))?.[1] : undefined;
  // A short operator has its arguments in a column beside it, and a long one has them under it.
  const beside = typeof head === "string" && header === undefined && head.length <= 8;
  const indent = typeof head !== "string" ? inside : beside ? inside + head.length + 1 : inside + 1;
  let text = item.opener;
  let reached = inside;
  const add = (piece: string): void => {
    const lineStart = piece.lastIndexOf("\n") + 1;
    reached = lineStart === 0 ? reached + piece.length : piece.length - lineStart;
    text += piece;
  };
  for (const [index, part] of item.items.entries()) {
    if (index > (header ?? Number(beside))) add(`\n${" ".repeat(indent)}`);
    else if (index > 0) add(" ");
    add(place(part, reached, width));
  }
  return text + item.closer;
}

export function layOutCode(printed: string, width: number): string {
  return parse(printed)
    .map((item: Item) => place(item, 0, width))
    .join(" ");
}
