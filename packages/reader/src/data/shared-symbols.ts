// The packages and symbols that all images share, which is what lets passes and macros name them.
import { standardNames } from "./standard-names.ts";
import { LispSymbol, Package, setterSymbol } from "./symbols.ts";

export const commonLispPackage = new Package("COMMON-LISP", true);
export const keywordPackage = new Package("KEYWORD", true);
/** Extensions for programs to use. */
export const situPackage = new Package("SITU", true);
/** What the standard macros expand into. Compiled files hold these names, so they are never removed. */
export const systemPackage = new Package("SITU-SYSTEM", true);
commonLispPackage.nicknames = ["CL"];

/** The class of NIL alone. It has a car and a cdr, so that taking either of a list is one property load. */
export class Nil extends LispSymbol {
  readonly car: Nil = this;
  readonly cdr: Nil = this;
}

/** The empty list, and false. */
export const NIL: Nil = new Nil("NIL", commonLispPackage, standardNames.indexOf("NIL"));

standardNames.forEach((name: string, index: number): void => {
  commonLispPackage.externals.set(name, name === "NIL" ? NIL : new LispSymbol(name, commonLispPackage, index));
});

export const standardSymbolCount: number = standardNames.length;

/** The keyword with exactly this name. */
export function keyword(name: string): LispSymbol {
  return keywordPackage.externals.get(name) ?? keywordPackage.add(name, true);
}

function resolveSpelling(spelling: string): LispSymbol {
  if (spelling.startsWith("(setf ")) return setterSymbol(symbol(spelling.slice(6, -1)));
  const name = spelling.toUpperCase();
  if (name.startsWith(":")) return keyword(name.slice(1));
  if (name.startsWith("SITU:")) return situPackage.find(name.slice(5)) ?? situPackage.add(name.slice(5), true);
  if (name.includes("%")) return systemPackage.find(name) ?? systemPackage.add(name, false);
  const standard = commonLispPackage.externals.get(name);
  if (standard === undefined) throw new Error(`"${spelling}" is not a standard symbol; internal names hold a %.`);
  return standard;
}

const spellings = new Map<string, LispSymbol>();

/**
 * The shared symbol that TypeScript source spells so: "car", ":test", "situ:exit", "%defun" or "*%handlers*"
 * (internal), or "(setf car)". Any other spelling is a mistake and throws. It costs one hash look-up.
 */
export function symbol(spelling: string): LispSymbol {
  let found = spellings.get(spelling);
  if (found === undefined) {
    found = resolveSpelling(spelling);
    spellings.set(spelling, found);
  }
  return found;
}

/** True. */
export const T: LispSymbol = symbol("t");
