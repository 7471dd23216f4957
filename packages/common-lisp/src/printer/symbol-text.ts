// How symbols are printed, so that they read back (CLHS 22.1.3.3).
import { type LispSymbol, lisp, NIL, type Package, symbol } from "@situ-lisp/reader";
import { digitWeight, downcase, isGraphic, keywordPackage, type Readtable, upcase } from "@situ-lisp/reader/internal";
import { convertWords, downcaseText, upcaseText } from "./letter-case.ts";
import type { Printer } from "./printer.ts";

const dot = 46;
const slash = 47;
const UPCASE = symbol(":upcase");
const DOWNCASE = symbol(":downcase");
const CAPITALIZE = symbol(":capitalize");
/** The package marker and the characters that end or escape a token in the standard syntax. */
const specialInToken = /[ "'(),:;\\`|]|^#|^\.*$/;

/** By code: 1 for the characters that need no escape as constituents, unless the token is a number or all dots. */
const ordinaryCodes = Uint8Array.from({ length: 128 }, (_, code: number) =>
  /[-A-Z0-9!$%&*+./<=>?@[\]^_{}~]/.test(String.fromCharCode(code)) ? 1 : 0,
);

function hasOrdinaryCharacters(name: string, readtable: Readtable): boolean {
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code >= 128 || ordinaryCodes[code] === 0 || readtable.syntaxOf(code).type !== "constituent") return false;
  }
  return name.length > 0 && name.charCodeAt(0) !== dot;
}

/** The signs, the decimal point and the extension characters. */
function isNumberPunctuation(code: number): boolean {
  return code === 43 || code === 45 || code === dot || code === 94 || code === 95;
}

function isLetter(code: number): boolean {
  return digitWeight(code, 36) >= 10;
}

/** CLHS 2.3.1.1. */
function isPotentialNumber(name: string, base: number): boolean {
  const first = name.charCodeAt(0);
  if (digitWeight(first, Math.max(base, 10)) < 0 && !isNumberPunctuation(first)) return false;
  const radix = base <= 10 || name.includes(".") ? 10 : base;
  if (isLetter(first) && radix === 10) return false;
  let hasDigit = false;
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (digitWeight(code, radix) >= 0) hasDigit = true;
    else if (isLetter(code)) {
      if (index > 0 && isLetter(name.charCodeAt(index - 1))) return false;
      if (index + 1 < name.length && isLetter(name.charCodeAt(index + 1))) return false;
    } else if (code !== slash && !isNumberPunctuation(code)) return false;
  }
  return hasDigit && !name.endsWith("+") && !name.endsWith("-");
}

function needsEscapes(printer: Printer, name: string): boolean {
  const { readtable } = printer;
  if (readtable.case === "upcase" && hasOrdinaryCharacters(name, readtable))
    return isPotentialNumber(name, printer.base);
  // What is printed readably is for the standard readtable as well as the current one.
  const keepsLower = readtable.case !== "upcase" && !printer.readably;
  const keepsUpper = readtable.case === "upcase" || (readtable.case !== "downcase" && !printer.readably);
  for (let index = 0; index < name.length; index++) {
    const code = name.codePointAt(index) ?? 0;
    if (!isGraphic(code) || (!keepsLower && upcase(code) !== code) || (!keepsUpper && downcase(code) !== code))
      return true;
    const { type } = readtable.syntaxOf(code);
    if (type !== "constituent" && (type !== "non-terminating" || index === 0)) return true;
  }
  return specialInToken.test(name) || isPotentialNumber(name, printer.base);
}

/** CLHS 22.1.3.3.2: *PRINT-CASE* governs only the letters that are in the case that the reader folds to. */
export function inPrintCase(printer: Printer, name: string): string {
  const readtableCase = printer.readtable.case;
  if (readtableCase === "preserve") return name;
  if (readtableCase === "invert") {
    const upper = upcaseText(name);
    const lower = downcaseText(name);
    return name === upper ? lower : name === lower ? upper : name;
  }
  const foldsUp = readtableCase === "upcase";
  switch (printer.cells.case.value) {
    case UPCASE:
      return foldsUp ? name : upcaseText(name);
    case DOWNCASE:
      return foldsUp ? downcaseText(name) : name;
    case CAPITALIZE:
      return convertWords(name, (first, others) =>
        foldsUp ? first + downcaseText(others) : upcaseText(first) + others,
      );
    default:
      return printer.reject(printer.cells.case, lisp`(member :upcase :downcase :capitalize)`, UPCASE);
  }
}

function tokenText(printer: Printer, name: string): string {
  return needsEscapes(printer, name) ? `|${name.replace(/[|\\]/g, "\\$&")}|` : inPrintCase(printer, name);
}

/** A name that finds a package from the current one, whose local nicknames come first and may hide global names. */
function packageNameFrom(current: Package, home: Package): string {
  for (const [nickname, named] of current.localNicknames) if (named === home) return nickname;
  if (!current.localNicknames.has(home.name)) return home.name;
  return home.nicknames.find((nickname: string) => !current.localNicknames.has(nickname)) ?? home.name;
}

function escapedText(printer: Printer, printed: LispSymbol): string {
  const { home, name } = printed;
  if (home === keywordPackage) return `:${tokenText(printer, name)}`;
  if (home === undefined)
    return (printer.cells.gensym.value !== NIL || printer.readably ? "#:" : "") + tokenText(printer, name);
  if (home === printer.package || printer.package.find(name) === printed) return tokenText(printer, name);
  const qualifier = packageNameFrom(printer.package, home);
  const marker = home.externals.get(name) === printed ? ":" : "::";
  // The readtable case :invert looks at the unescaped letters of both parts together.
  if (!needsEscapes(printer, qualifier) && !needsEscapes(printer, name))
    return inPrintCase(printer, qualifier + marker + name);
  return tokenText(printer, qualifier) + marker + tokenText(printer, name);
}

export function symbolText(printer: Printer, printed: LispSymbol): string {
  if (printed.setterOf !== undefined) {
    return `(${symbolText(printer, symbol("setf"))} ${symbolText(printer, printed.setterOf)})`;
  }
  return printer.escaping ? escapedText(printer, printed) : inPrintCase(printer, printed.name);
}
