// Parses a control string into a tree of directives (CLHS 22.3).
import { makeInteger, type Value } from "@situ-lisp/reader";
import { Character, type Fault, simpleError } from "@situ-lisp/reader/internal";

/** A literal, "next" for V, "remaining" for #, or undefined where it was omitted. */
export type Parameter = Value | "next" | "remaining" | undefined;

export interface Directive {
  readonly control: string;
  /** Where the directive's character is in `control`. */
  readonly offset: number;
  /** In upper case. */
  readonly character: string;
  readonly parameters: readonly Parameter[];
  readonly colon: boolean;
  readonly atSign: boolean;
  /** What is between the slashes of ~/name/. */
  readonly name: string;
  /** For a bracketing directive, what it encloses, cut at each ~;. */
  readonly clauses: Clause[];
}

export type Item = string | Directive;

export interface Clause {
  readonly items: readonly Item[];
  /** The ~; or the closing directive that ends it. */
  readonly end: Directive;
}

const closers: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** An error that shows the control string with a mark under the place. */
export function formatError({ control, offset }: Pick<Directive, "control" | "offset">, problem: string): Fault {
  const lineEnd = control.indexOf("\n", offset);
  const shown = lineEnd < 0 ? control : control.slice(0, lineEnd);
  const mark = `${" ".repeat(offset - shown.lastIndexOf("\n") - 1)}^`;
  const lines = `${shown}\n${mark}${control.slice(shown.length)}`.replaceAll("\n", "\n  ");
  return simpleError`Error in FORMAT: ${problem}\n  ${lines}`;
}

class ControlParser {
  private position = 0;

  constructor(private readonly control: string) {}

  /** Items up to the end of the string or of a clause, and the directive that ended them. */
  items(): [Item[], Directive | undefined] {
    const { control } = this;
    const items: Item[] = [];
    while (this.position < control.length) {
      const text = this.match(/[^~]+/y);
      if (text !== undefined) {
        items.push(text);
        continue;
      }
      const directive = this.directive();
      if (";)]}>".includes(directive.character)) return [items, directive];
      if (directive.character in closers) this.addClauses(directive);
      items.push(directive);
      if (directive.character === "\n" && !directive.colon) this.match(/[ \t\f\r]+/y);
    }
    return [items, undefined];
  }

  private addClauses(opener: Directive): void {
    const closer = closers[opener.character];
    for (;;) {
      const [items, end] = this.items();
      if (end === undefined) throw formatError(opener, `this directive has no matching ~${closer}.`);
      opener.clauses.push({ items, end });
      if (end.character === closer) return;
      if (end.character !== ";" || !"[<".includes(opener.character)) {
        throw formatError(end, `~${closer} was expected before this directive.`);
      }
    }
  }

  private directive(): Directive {
    const { control } = this;
    const tilde = this.position++;
    const parameters = [this.parameter()];
    while (this.match(/,/y) !== undefined) parameters.push(this.parameter());
    if (parameters.at(-1) === undefined) parameters.pop();
    const modifiers = this.match(/:@?|@:?/y) ?? "";
    const offset = this.position++;
    if (offset >= control.length)
      throw formatError({ control, offset: tilde }, "the string ends inside this directive.");
    const character = control[offset].toUpperCase();
    const name = character === "/" ? this.match(/[^/]*\//y)?.slice(0, -1) : "";
    if (name === undefined) throw formatError({ control, offset }, "the function's name has no closing slash.");
    const [colon, atSign] = [modifiers.includes(":"), modifiers.includes("@")];
    return { control, offset, character, parameters, colon, atSign, name, clauses: [] };
  }

  private parameter(): Parameter {
    const text = this.match(/[+-]?\d+|'.|[vV#]/suy);
    if (text === undefined) return undefined;
    if (text[0] === "'") return Character.of(text.codePointAt(1) ?? 0);
    if (text === "#") return "remaining";
    return text === "v" || text === "V" ? "next" : makeInteger(BigInt(text));
  }

  /** Consumes what a sticky pattern matches here. */
  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const text = pattern.exec(this.control)?.[0];
    this.position += text?.length ?? 0;
    return text;
  }
}

export function parseControl(control: string): Item[] {
  const [items, stray] = new ControlParser(control).items();
  if (stray !== undefined) throw formatError(stray, "this directive is not inside one that it can belong to.");
  return items;
}

/** The first directive at any depth that satisfies a test. */
export function findDirective(items: readonly Item[], test: (directive: Directive) => boolean): Directive | undefined {
  for (const item of items) {
    if (typeof item === "string") continue;
    const found = test(item)
      ? item
      : findDirective(
          item.clauses.flatMap((clause: Clause) => clause.items),
          test,
        );
    if (found !== undefined) return found;
  }
  return undefined;
}
