// Steps 8 to 10 of the reader algorithm (CLHS 2.2): gathering a token, and what it denotes.
import { downcase, upcase } from "../data/characters.ts";
import { keywordPackage } from "../data/shared-symbols.ts";
import type { LispSymbol } from "../data/symbols.ts";
import type { Value } from "../data/values.ts";
import { endOfInput } from "./input.ts";
import { parseNumberToken } from "./number-tokens.ts";
import type { MacroReader, Token } from "./readtable.ts";

const colon = 58;
const noColons: readonly number[] = [];
/** Backspace, tab, newline, page, return, space and rubout: invalid as constituents (CLHS 2.1.4.2). */
const invalidConstituents: readonly number[] = [8, 9, 10, 12, 13, 32, 127];

/** The readtable case :invert flips a token's unescaped letters only if they all have the same case. */
function invertCase(text: string, letters: readonly number[]): string {
  const codes = letters.map((offset: number) => text.codePointAt(offset) ?? 0);
  const hasLower = codes.some((code: number) => upcase(code) !== code);
  if (hasLower && codes.some((code: number) => downcase(code) !== code)) return text;
  const flipped = new Set(letters);
  return text.replace(/./gsu, (letter: string, offset: number) => {
    return flipped.has(offset)
      ? String.fromCodePoint((hasLower ? upcase : downcase)(letter.codePointAt(0) ?? 0))
      : letter;
  });
}

/** Gathers the token whose first character, `code`, has been read. The character that ends it stays unread. */
export function gatherToken(reader: MacroReader, code: number): Token {
  const { input } = reader;
  const readtable = reader.client.readtable();
  const mode = readtable.case;
  const unescaped: number[] | undefined = mode === "invert" ? [] : undefined;
  let text = "";
  let colons = noColons;
  let lastEscape = -1;
  for (; code !== endOfInput; code = input.readCode()) {
    const { type } = readtable.syntaxOf(code);
    if (type === "constituent" || type === "non-terminating") {
      if (code === colon) colons = [...colons.slice(0, 2), text.length];
      else if ((code <= 32 || code === 127) && invalidConstituents.includes(code) && !reader.client.suppressed()) {
        throw reader.error`The character with code ${code} cannot be part of a token.`;
      }
      unescaped?.push(text.length);
      const folded = mode === "upcase" ? upcase(code) : mode === "downcase" ? downcase(code) : code;
      text += folded > 0xffff ? String.fromCodePoint(folded) : String.fromCharCode(folded);
    } else if (type === "single-escape") {
      text += String.fromCodePoint(reader.nextCode("an escape"));
      lastEscape = text.length;
    } else if (type === "multiple-escape") {
      text += gatherEscaped(reader);
      lastEscape = text.length;
    } else {
      input.unreadCode(code);
      break;
    }
  }
  return { text: unescaped === undefined ? text : invertCase(text, unescaped), colons, lastEscape };
}

function gatherEscaped(reader: MacroReader): string {
  const readtable = reader.client.readtable();
  for (let text = ""; ; ) {
    const code = reader.nextCode("a name between bars");
    const { type } = readtable.syntaxOf(code);
    if (type === "multiple-escape") return text;
    text += String.fromCodePoint(type === "single-escape" ? reader.nextCode("an escape") : code);
  }
}

function interpretQualified(reader: MacroReader, { text, colons, lastEscape }: Token): LispSymbol {
  const { client } = reader;
  const first = colons[0];
  const last = colons[colons.length - 1];
  if (last - first > 1) throw reader.error`The token ${text} has too many colons.`;
  const name = text.slice(last + 1);
  if (name === "" && lastEscape <= last) throw reader.error`The token ${text} has no name after its colon.`;
  const packageName = text.slice(0, first);
  const home = first === 0 ? keywordPackage : client.findPackage(packageName);
  if (home === undefined) throw reader.error`The package ${packageName} does not exist.`;
  if (last > first || home === keywordPackage) return client.intern(name, home);
  const external = client.findExternal?.(name, home) ?? home.externals.get(name);
  if (external !== undefined) return external;
  if (home.find(name) === undefined) throw reader.error`The package ${home.name} has no symbol ${name}.`;
  throw reader.error`The symbol ${name} is not exported from the package ${home.name}.`;
}

/** The number or symbol that a token denotes. */
export function interpretToken(reader: MacroReader, token: Token): Value {
  const { client } = reader;
  const { text } = token;
  if (token.colons.length > 0) return interpretQualified(reader, token);
  if (token.lastEscape < 0) {
    const number = parseNumberToken(text, client.radix(), client.floatFormat());
    if (number !== undefined) return number;
    if (text[0] === "." && /^\.+$/.test(text)) throw reader.error`A token of dots alone is not allowed here.`;
  }
  return client.intern(text, client.currentPackage());
}
