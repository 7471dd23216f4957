// `format` and `format-message`.

import { NIL, type Value } from "@situ-lisp/reader";
import {
  checkPlainLength,
  codesOfText,
  DoubleFloat,
  makeString,
  SimpleString,
  stringCodes,
  textOfCodes,
} from "@situ-lisp/reader/internal";
import { hasMinusSign, type Image } from "@situ-lisp/runtime/internal";
import { toDouble } from "../numbers/operands.ts";
import { printToString } from "../printer/output.ts";
import { stringOf } from "../sequences/elements.ts";
import { annotationOf, joinedString, ownProperties, substringOf } from "../support/annotations.ts";
import { asCharacter, asString, asText, type EmacsNumber, isCharacter, isEmacsNumber } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { withProperties } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { floatDigits } from "./float-directives.ts";
import { prefixOfWidth, spaces, textWidth } from "./width.ts";

export const format = new Section();

interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

function pad(text: string, { flags, width }: Directive): string {
  if (width === 0) return text;
  const padding = " ".repeat(Math.max(0, width - textWidth(codesOfText(text))));
  return flags.includes("-") ? text + padding : padding + text;
}

function formatText(text: string, directive: Directive): string {
  const { precision } = directive;
  return pad(
    precision === undefined ? text : precision === 0 ? "" : textOfCodes(prefixOfWidth(codesOfText(text), precision)),
    directive,
  );
}

/** Zeros, if they may pad the number, go between the prefix and the digits. */
function layOutNumber(
  negative: boolean,
  radixMark: string,
  digits: string,
  takesZeros: boolean,
  directive: Directive,
): string {
  const { flags, width } = directive;
  const prefix = (negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "") + radixMark;
  const hasZeros = takesZeros && flags.includes("0") && !flags.includes("-");
  return pad(prefix + (hasZeros ? digits.padStart(width - prefix.length, "0") : digits), directive);
}

function formatFloat(value: number, directive: Directive): string {
  const { conversion, precision = 6, flags } = directive;
  const finite = Number.isFinite(value);
  const digits = finite
    ? floatDigits(conversion, Math.abs(value), precision, flags.includes("#"))
    : Number.isNaN(value)
      ? "nan"
      : "inf";
  return layOutNumber(hasMinusSign(value), "", digits, finite, directive);
}

function formatInteger(number: EmacsNumber, directive: Directive): string {
  const { conversion, precision, flags } = directive;
  const radix = conversion === "o" ? 8 : "xX".includes(conversion) ? 16 : 10;
  if (number instanceof DoubleFloat && !Number.isFinite(number.value)) {
    if (radix !== 10) throw signal("overflow-error");
    return formatFloat(number.value, directive);
  }
  const integer = number instanceof DoubleFloat ? BigInt(Math.trunc(number.value)) : number;
  const written =
    precision === 0 && (number === 0 || (radix !== 10 && integer === 0n))
      ? ""
      : (integer < 0 ? -integer : integer).toString(radix);
  const digits = (conversion === "X" ? written.toUpperCase() : written).padStart(precision ?? 0, "0");
  const isMarked =
    flags.includes("#") && (radix === 8 ? !digits.startsWith("0") : radix === 16 && Number(integer) !== 0);
  return layOutNumber(
    integer < 0,
    isMarked ? `0${radix === 8 ? "" : conversion}` : "",
    digits,
    precision === undefined,
    directive,
  );
}

function formatArgument(image: Image, argument: Value, directive: Directive): string {
  const { conversion, width, precision = 0 } = directive;
  checkPlainLength("sSc".includes(conversion) ? width : Math.max(width, precision));
  if (conversion === "s" || conversion === "S")
    return formatText(printToString(image, argument, conversion === "S"), directive);
  if (!"cdioxXefg".includes(conversion)) throw error`Invalid format operation %${conversion}`;
  if (conversion === "c" && typeof argument === "number")
    return formatText(textOfCodes([asCharacter(argument)]), directive);
  if (conversion === "c" || !isEmacsNumber(argument)) throw error`Format specifier doesn’t match argument type`;
  return "efg".includes(conversion) ? formatFloat(toDouble(argument), directive) : formatInteger(argument, directive);
}

/** Strings with properties or bytes, and characters beyond Unicode's, cannot pass through JavaScript's text. */
function formatPiece(image: Image, argument: Value, directive: Directive): SimpleString {
  const isCharacterDirective = directive.conversion === "c" && isCharacter(argument);
  const string = isCharacterDirective ? stringOf([argument]) : directive.conversion === "s" ? argument : NIL;
  if (!(string instanceof SimpleString)) return makeString(formatArgument(image, argument, directive));
  const { precision, width, flags } = directive;
  checkPlainLength(width);
  const kept = substringOf(
    string,
    0,
    precision === undefined ? string.length : precision && prefixOfWidth(stringCodes(string), precision).length,
  );
  const padding = new SimpleString(spaces(width - textWidth(stringCodes(kept))));
  return joinedString(flags.includes("-") ? [kept, padding] : [padding, kept]);
}

/** The text that takes the place of a directive gets the properties that the directive has. */
function inheriting(piece: SimpleString, control: SimpleString, index: number): SimpleString {
  const inherited = annotationOf(control)?.properties.at(index) ?? [];
  if (inherited.length > 0) ownProperties(piece).change(0, piece.length, (own) => withProperties(inherited, own));
  return piece;
}

const directives = /%(?:(\d+)\$)?([-+ #0]*)(\d*)(?:\.(\d*))?(.?)|[`']/gs;

/** `quotes` gives what to write for a grave accent and for an apostrophe in the control string. */
function formatString(image: Image, given: Value, args: readonly Value[], quotes: string): Value {
  const control = asString(given);
  let next = 0;
  const argumentFor = ([whole, field, flags, width, precision, conversion]: RegExpMatchArray):
    | string
    | [Value, Directive] => {
    if (!whole.startsWith("%")) return quotes[whole === "`" ? 0 : 1];
    if (conversion === "") throw error`Format string ends in middle of format specifier`;
    if (field !== undefined) next = Number(field) - 1;
    if (conversion === "%") return "%";
    if (next >= args.length) throw error`Not enough arguments for format string`;
    const directive = {
      flags,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      conversion,
    };
    return [args[next++] ?? control, directive];
  };
  if (isPlain(control) && args.every(isPlain)) {
    return makeString(
      asText(control).replace(directives, (...match: [string, ...string[]]): string => {
        const found = argumentFor(match);
        return typeof found === "string" ? found : formatArgument(image, ...found);
      }),
    );
  }
  // One unit for each character, so that the indices of the matches are those of the string.
  const text = textOfCodes(Array.from(stringCodes(control), (code: number) => Math.min(code, 0xffff)));
  const pieces: SimpleString[] = [];
  let start = 0;
  for (const match of text.matchAll(directives)) {
    const found = argumentFor(match);
    const piece = typeof found === "string" ? makeString(found) : formatPiece(image, ...found);
    pieces.push(substringOf(control, start, match.index), inheriting(piece, control, match.index));
    start = match.index + match[0].length;
  }
  return joinedString([...pieces, substringOf(control, start)]);
}

function isPlain(value: Value): boolean {
  if (typeof value === "number") return value <= 0x10ffff || !isCharacter(value);
  return (
    !(value instanceof SimpleString) ||
    (annotationOf(value) === undefined && !stringCodes(value).some((code: number) => code > 0x10ffff))
  );
}

format.defineVariable("text-quoting-style", () => NIL);
format.defineFunction("text-quoting-style", "", (image) => {
  const style = image.value(el("text-quoting-style"));
  return style === el("grave") || style === el("straight") ? style : el("curve");
});
format.defineFunction("format", "string &rest objects", (image, string, objects) =>
  formatString(image, string, objects, "`'"),
);

format.defineFunction("format-message", "string &rest objects", (image, string, objects) => {
  const style = image.value(el("text-quoting-style"));
  return formatString(image, string, objects, style === el("grave") ? "`'" : style === el("straight") ? "''" : "‘’");
});
