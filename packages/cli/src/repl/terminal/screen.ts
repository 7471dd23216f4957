// Draws the draft. Rows are broken here and not by the terminal, so that it is known where the cursor is.
import stringWidth from "string-width";
import { type Draft, textOf } from "./draft.ts";
import { nestingAtEnd } from "./syntax.ts";

export interface Output {
  readonly columns: number;
  readonly rows: number;
  write(text: string): unknown;
}

interface Layout {
  readonly rows: readonly string[];
  readonly row: number;
  readonly column: number;
}

const mostNamesListed = 120;

/** Pasted text and the names of symbols may hold control characters, which must not reach the terminal. */
function visible(text: string): string {
  return text.replaceAll("\t", "  ").replace(/[^\P{Cc}\n]/gu, "\ufffd");
}

function layOut(prompt: string, draft: Draft, columns: number, marked: number | undefined): Layout {
  const margin = stringWidth(prompt);
  const rows = [prompt];
  let [offset, column] = [0, margin];
  let cursor = { row: 0, column };
  for (const character of textOf(draft)) {
    const shown = visible(character);
    const width = shown >= " " && shown <= "~" ? shown.length : stringWidth(shown);
    if (character === "\n" || column + width >= columns) {
      column = character === "\n" ? margin : 0;
      rows.push(" ".repeat(column));
    }
    if (character !== "\n") rows[rows.length - 1] += offset === marked ? `\x1b[1;4m${shown}\x1b[0m` : shown;
    column += width;
    offset += character.length;
    if (offset <= draft.before.length) cursor = { row: rows.length - 1, column };
  }
  return { rows, ...cursor };
}

export class Screen {
  /** How many rows of the draft are above the cursor. */
  private rowsAbove = 0;

  constructor(
    private readonly output: Output,
    private readonly colour: boolean,
  ) {}

  /** A pseudo-terminal may have no size. */
  private get columns(): number {
    return this.output.columns || 80;
  }

  /** Gives the prompt to draw. One that leaves too little room stays on a line of its own. */
  begin(prompt: string, isShown: boolean): string {
    if (stringWidth(prompt) < this.columns - 10) return prompt;
    this.output.write(isShown ? "\n" : `${prompt}\n`);
    return "";
  }

  /** Of a draft that is taller than the terminal, the rows up to the cursor are shown. */
  draw(prompt: string, draft: Draft): void {
    const marked = this.colour ? nestingAtEnd(draft.before).partner : undefined;
    const { rows, row, column } = layOut(prompt, draft, this.columns, marked);
    const height = this.output.rows || 24;
    const first = Math.max(0, row - height + 1);
    const shown = rows.slice(first, first + height);
    const back = `${up(shown.length - 1 - (row - first))}\r${column > 0 ? `\x1b[${column}C` : ""}`;
    this.replace(shown.join("\n") + (draft.after === "" ? "" : back));
    this.rowsAbove = row - first;
  }

  /** Leaves the whole text on the screen, its long lines unbroken so that they can be copied. */
  finish(prompt: string, text: string): void {
    this.replace(`${prompt}${visible(text).replaceAll("\n", `\n${" ".repeat(stringWidth(prompt))}`)}\n`);
  }

  list(names: readonly string[]): void {
    const shown = names.slice(0, mostNamesListed).map(visible);
    const width = Math.max(...shown.map((name: string) => stringWidth(name))) + 2;
    const height = Math.ceil(shown.length / Math.max(1, Math.floor(this.columns / width)));
    const rows = new Array<string>(height).fill("");
    for (const [index, name] of shown.entries()) rows[index % height] += name + " ".repeat(width - stringWidth(name));
    if (names.length > shown.length) rows.push(`and ${names.length - shown.length} more`);
    this.output.write(rows.map((row: string) => `${row.trimEnd()}\n`).join(""));
  }

  clear(): void {
    this.output.write("\x1b[H\x1b[2J");
    this.rowsAbove = 0;
  }

  private replace(text: string): void {
    this.output.write(`${up(this.rowsAbove)}\r\x1b[J${text}`);
    this.rowsAbove = 0;
  }
}

function up(rows: number): string {
  return rows > 0 ? `\x1b[${rows}A` : "";
}
