// Filling in templates, and quoting words for a shell.
import { cdr, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { codesOfText, makeString, textOfCodes } from "@situ-lisp/reader/internal";
import { printToString } from "../printer/output.ts";
import { asText } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { prefixOfWidth, textWidth } from "./width.ts";

export const quoting = new Section();

/** The flags are `0` and `-` for padding, `<` and `>` for the end to cut, and `^` and `_` for case. */
function applyFlags(text: string, flags: string, width: number, precision: number): string {
  const cutsStart = flags.includes("<");
  const limit = Math.min(precision, /[<>]/.test(flags) && width > 0 ? width : Infinity);
  const codes = cutsStart
    ? Array.from(prefixOfWidth(codesOfText(text).reverse(), limit)).reverse()
    : prefixOfWidth(codesOfText(text), limit);
  const padding = (flags.includes("0") ? "0" : " ").repeat(Math.max(0, width - textWidth(codes)));
  const padded = flags.includes("-") ? textOfCodes(codes) + padding : padding + textOfCodes(codes);
  return flags.includes("^") ? padded.toUpperCase() : flags.includes("_") ? padded.toLowerCase() : padded;
}

quoting.defineFunction("format-spec", "format specification &optional missing", (image, format, entries, missing) => {
  const fill = (whole: string, flags: string, width: string, precision?: string, letter?: string): string => {
    if (whole === "%%") return [NIL, el("ignore"), el("delete")].some((each: Value) => each === missing) ? "%" : whole;
    if (letter === undefined) {
      if (missing === NIL) throw error`Invalid format string`;
      return whole;
    }
    const value = cdr(image.call(el("assq"), letter.charCodeAt(0), entries));
    if (value !== NIL)
      return applyFlags(printToString(image, value, false), flags, Number(width), Number(precision ?? Infinity));
    if (missing === NIL) throw error`Invalid format character: ‘%${letter}’`;
    return missing === el("delete") ? "" : whole;
  };
  return makeString(asText(format).replace(/%%|%([ 0<>^_-]*)(\d*)(?:\.(\d+))?([a-z])?/gi, fill));
});

quoting.defineFunction("shell-quote-argument", "argument", (_, argument) => {
  const quoted = asText(argument)
    .replace(/[^\w./\n-]/gu, "\\$&")
    .replaceAll("\n", "'\n'");
  return makeString(quoted === "" ? "''" : quoted);
});

quoting.defineFunction("combine-and-quote-strings", "strings &optional separator", (_, strings, given) => {
  const separator = given === NIL ? " " : asText(given);
  const quote = (text: string): string =>
    /["\\]/.test(text) || text.includes(separator) ? `"${text.replace(/["\\]/g, "\\$&")}"` : text;
  return makeString(listItems(strings).map(asText).map(quote).join(separator));
});

quoting.defineFunction("split-string-and-unquote", "string &optional separator", (image, string, given) => {
  const separator = given === NIL ? makeString("\\s-+") : given;
  // Splitting at a group puts the quoted words at the odd indices.
  const parts = asText(string)
    .split(/("(?:[^"\\]|\\.)*")/s)
    .map(makeString);
  return listOf(
    parts.flatMap((part: Value, index: number) =>
      index % 2 === 1 ? [image.call(el("read"), part)] : listItems(image.call(el("split-string"), part, separator, T)),
    ),
  );
});

quoting.defineFunction("ngettext", "singular plural count", (_, singular, plural, count) =>
  count === 1 ? singular : plural,
);
