// Emacs Lisp's symbols, and the template that builds its forms.
//
// - nil and t are NIL and T. A keyword is the core's keyword with its letters' case swapped, so that `:test` is
//   :TEST, evaluates to itself, and fits `&key`. Any other symbol has its exact name in one package, which all
//   images share, as they share the keywords. So take a symbol's name with `symbolName`, never from `.name`.
// - TypeScript source spells a symbol as Emacs Lisp does: `el("car")`, `el(":test")`. Two prefixes are special:
//   "%name" is internal, out of programs' reach, and "core:block" is an operator of the core.
import { type FormTemplate, keyword, type LispSymbol, NIL, symbol, T } from "@situ-lisp/reader";
import { formTemplate, keywordPackage, Package } from "@situ-lisp/reader/internal";

export const dialectName = "emacs-lisp";
export const obarray = new Package("EMACS-LISP");

function swapCase(name: string): string {
  return name.replace(/[a-z]/gi, (letter: string) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));
}

/** The symbol that a program means by a name, if there is one yet. */
export function findSymbol(name: string): LispSymbol | undefined {
  if (name === "nil") return NIL;
  if (name === "t") return T;
  return name.startsWith(":") ? keywordPackage.find(swapCase(name.slice(1))) : obarray.find(name);
}

/** The symbol that a program means by a name. */
export function internName(name: string): LispSymbol {
  return findSymbol(name) ?? (name.startsWith(":") ? keyword(swapCase(name.slice(1))) : obarray.add(name, true));
}

/** Those that loading a compiled file has made are internal to the package, which means nothing in this dialect. */
export function symbolsOfObarray(): LispSymbol[] {
  return [...obarray.externals.values(), ...obarray.internals.values()];
}

export function symbolName({ name, home }: LispSymbol): string {
  if (home === obarray || home === undefined) return name;
  return home === keywordPackage ? `:${swapCase(name)}` : name.toLowerCase();
}

const spellings = new Map<string, LispSymbol>();

/** The symbol that TypeScript source spells so. For a name that comes from a program, use `internName`. */
export function el(spelling: string): LispSymbol {
  let found = spellings.get(spelling);
  if (found === undefined) {
    const isInternal = /^(core:|%[a-z])/.test(spelling);
    found = isInternal ? symbol(spelling.replace(/^core:/, "")) : internName(spelling);
    spellings.set(spelling, found);
  }
  return found;
}

/** elisp`(if ${test} (progn ${body}))`: as `lisp`, a value is inserted, an array spliced and a string made a Lisp string. */
export const elisp: FormTemplate = formTemplate(el);
