// How symbols are printed, so that they read back (CLHS 22.1.3.3).
import { type LispSymbol, lisp, NIL, type Package, symbol } from "@situ-lisp/reader";
import { digitWeight, downcase, isGraphic, keywordPackage, type Readtable, upcase } from "@situ-lisp/reader/internal";
import { convertWords, downcaseText, upcaseText } from "./letter-case.ts";
import type { Printer } from "./printer.ts";

const UPCASE = symbol(":upcase");
const DOWNCASE = symbol(":downcase");
const CAPITALIZE = symbol(":capitalize");
/** The package marker and the characters that end or escape a token in the standard syntax. */
const specialInToken = /[ "'(),:;\\`|]|^#|^\.*$/;

/** A capital letter, and then only those, digits and hyphens. In a base up to 10 that is no potential number. */
function isOrdinaryName(name: string, readtable: Readtable): boolean {
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    const isOrdinary = (code >= 65 && code <= 90) || (index > 0 && (code === 45 || (code >= 48 && code <= 57)));
    if (!isOrdinary || readtable.syntaxOf(code).type !== "constituent") return false;
  }
  return name.length > 0;
}

function isLetter(code: number): boolean {
  return digitWeight(code, 36) >= 10;
}

/** CLHS 2.3.1.1. */
function isPotentialNumber(name: string, base: number): boolean {
  const radix = name.includes(".") ? 10 : Math.max(base, 10);
  if (digitWeight(name.charCodeAt(0), radix) < 0 && !"+-.^_".includes(name[0])) return false;
  let hasDigit = false;
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (digitWeight(code, radix) >= 0) hasDigit = true;
    else if (isLetter(code)) {
      if (isLetter(name.charCodeAt(index - 1)) || isLetter(name.charCodeAt(index + 1))) return false;
    } else if (!"+-/.^_".includes(name[index])) return false;
  }
  return hasDigit && !name.endsWith("+") && !name.endsWith("-");
}

function needsEscapes(printer: Printer, name: string): boolean {
  const { readtable } = printer;
  if (readtable.case === "upcase" && isOrdinaryName(name, readtable) && printer.base <= 10) return false;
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
  if (printer.package.find(name) === printed) return tokenText(printer, name);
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
