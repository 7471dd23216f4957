// All that the checker knows of a dialect beyond its `Language`.
import type { Language } from "@situ-lisp/compiler/internal";
import type { LispObject, LispSymbol, Ranges, Value } from "@situ-lisp/reader/internal";

/** One kind of global meaning that the dialect reports to an observer. Kinds that have no row are ignored. */
export interface Kind {
  /** Stands before the name in a message: "the macro". */
  readonly noun: string;
  /** What makes two of them alike: their contents, the forms that made them, or just that they exist. */
  readonly alikeBy: "contents" | "makers" | "existence";
  /**
   * "operator": it turns what would be a call into something else. "variable": it changes what a binding or a
   * reference means. "token": it changes what the reader makes of a token. "policy": it changes only how good the code is.
   */
  readonly shapes?: "operator" | "variable" | "token" | "policy";
  /** Running code looks it up by a quoted name. */
  readonly isLookedUp?: boolean;
}

/** Offsets count from the start of the text that was given. */
export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The text of repairs. */
export interface RepairTexts {
  /** How a message names the wrapper that makes a form run at all three times. */
  readonly wrapperName: string;
  /** What goes before and after a form to make it run at all three times. */
  wrapper(form: string): readonly [open: string, close: string];
  /** Makes a form that chooses its body's times choose all three. Nothing if the text is no such form. */
  widen(form: string): Replacement | undefined;
  /** The starts of those lines after the first that can be indented, because they are not inside a literal. */
  indentableLines(form: string): number[];
  /** A form to put first, to give a file its own copy of a setting, or last, to put the value back. */
  confine(
    setting: LispSymbol,
    initial: Value,
  ): { readonly where: "before" | "last"; readonly text: string } | undefined;
}

export interface DialectDescription {
  readonly language: Language;
  /** "function", "value" and "property list" are what cells report, and "closure" is what global closures hold. */
  readonly kinds: Readonly<Record<string, Kind>>;
  /** The variables that name the file being loaded, and those that name the file being compiled. */
  readonly fileVariables: { readonly load: readonly LispSymbol[]; readonly compile: readonly LispSymbol[] };
  /** Variables that a file should leave as it found them. A "reading" one changes what later files mean. */
  readonly settings: ReadonlyMap<LispSymbol, "reading" | "other">;
  /** The library's functions that change a setting in place, for messages to name. */
  readonly settingFunctions: readonly LispSymbol[];
  /** The library's functions that make up names by counting. */
  readonly nameMakers: readonly LispSymbol[];
  /** The variables that they count in, which a program can use too. */
  readonly nameCounters: readonly LispSymbol[];
  /** The library's functions that change an argument, with that argument's position. */
  readonly modifiers: ReadonlyMap<Value, number>;
  /** The standard macros that the compiler heeds only at top level. */
  readonly definers: readonly LispSymbol[];
  readonly repairs: RepairTexts;
  /** A compiler's warning does not fail a build. */
  readonly toleratesWarnings?: boolean;
  /** False for the library's own names, except those which programs change or whose use matters. */
  watches(name: LispSymbol): boolean;
  /** Whether other files are meant to use a name. */
  isPublic(name: LispSymbol): boolean;
  /** Whether a variable's name says that it is meant to be special. */
  looksSpecial(name: LispSymbol): boolean;
  /** Whether the form that was read with these ranges makes sure of a name before it uses it. */
  guards?(ranges: Ranges | undefined, name: LispSymbol): boolean;
  /** What tells one of the dialect's own objects from another. */
  partsOf(object: LispObject): readonly (Value | string)[];
  /** The further meanings that come or go when a variable gets a new value, as features do with their list. */
  consequences(name: LispSymbol, before: Value, after: Value): [kind: string, name: string, state: Value | undefined][];
}
