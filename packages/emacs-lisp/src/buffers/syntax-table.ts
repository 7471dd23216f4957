// A syntax table gives each character a class, which is named by its designator: "w" for word, " " for whitespace...
import { OpaqueObject } from "../support/objects.ts";

type Classes = Readonly<Record<string, string>>;

/** The characters up to U+00FF that are not word constituents in the standard table, except for the controls. */
const standardClasses: Classes = {
  " ": " \t\n\f\r\u00a0",
  _: "&*+-/<=>_|¢£¤¦¨©ª¬\u00ad®¯°±´¶·¸º¼½¾×÷",
  ".": "!#',.:;?@^`~¡§«»¿",
  "(": "([{",
  ")": ")]}",
  '"': '"',
  "\\": "\\",
};

/** The ASCII characters that are neither letters, digits nor symbol constituents in Emacs Lisp mode. */
const lispClasses: Classes = {
  " ": " \t\f",
  ">": "\n",
  "<": ";",
  "'": "#',`",
  "(": "([",
  ")": ")]",
  '"': '"',
  "\\": "\\",
};

function classAmong(classes: Classes, code: number): string | undefined {
  return Object.keys(classes).find((designator: string) => classes[designator].includes(String.fromCharCode(code)));
}

/** Beyond Latin-1 this goes by Unicode's categories, as Emacs's own table mostly does. */
function standardClass(code: number): string {
  if (code < 256) return classAmong(standardClasses, code) ?? (code < 32 || code === 127 ? "." : "w");
  if (code < 0x2000 || code > 0xffff) return "w";
  const character = String.fromCharCode(code);
  if (/[\p{Zs}\u200b]/u.test(character)) return " ";
  if (code > 0x200b && code < 0x2028) return ".";
  if (/\p{Ps}/u.test(character)) return "(";
  if (/\p{Pe}/u.test(character)) return ")";
  if (/\p{P}/u.test(character)) return ".";
  return /[\p{Sm}€\u2190-\u244f\u2500-\u254b]/u.test(character) ? "_" : "w";
}

export class SyntaxTable extends OpaqueObject {
  constructor(
    readonly parent: SyntaxTable | undefined,
    readonly entries: Map<number, string> = new Map(),
  ) {
    super();
  }

  get typeName(): string {
    return "char-table";
  }

  describe(): string {
    return "syntax-table";
  }

  classOf(code: number): string {
    return this.entries.get(code) ?? this.parent?.classOf(code) ?? standardClass(code);
  }
}

export function makeStandardTable(): SyntaxTable {
  return new SyntaxTable(
    undefined,
    new Map(Array.from({ length: 256 }, (_, code: number) => [code, standardClass(code)])),
  );
}

export function makeLispTable(standard: SyntaxTable): SyntaxTable {
  const table = new SyntaxTable(standard);
  for (let code = 0; code < 128; code++) {
    if (!/[a-z0-9]/i.test(String.fromCharCode(code))) table.entries.set(code, classAmong(lispClasses, code) ?? "_");
  }
  return table;
}

function scriptOf(code: number): string | undefined {
  if (code < 0x250) return "Latin";
  if (code > 0x10ffff) return undefined;
  const character = String.fromCodePoint(code);
  const scripts =
    /(?<Latin>\p{sc=Latn})|(?<Greek>\p{sc=Grek})|(?<Cyrillic>\p{sc=Cyrl})|(?<Hebrew>\p{sc=Hebr})|(?<Arabic>\p{sc=Arab})|(?<Thai>\p{sc=Thai})|(?<Hangul>\p{sc=Hang})|(?<Han>\p{sc=Hani})|(?<Hiragana>\p{sc=Hira})|(?<Katakana>\p{sc=Kana})|(?<Symbol>\p{So})/u;
  return Object.entries(scripts.exec(character)?.groups ?? {}).find(([, found]) => found !== undefined)?.[0];
}

/** Whether a word ends between two word constituents, as it does where the script changes. */
export function separatesWords(before: number, after: number): boolean {
  const [first, second] = [scriptOf(before), scriptOf(after)];
  if (first === undefined || second === undefined || first === second) return false;
  return !(first === "Han" && (second === "Hiragana" || second === "Katakana"));
}
