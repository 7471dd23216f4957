// All that the checker knows of a dialect beyond its `Language`.

import type { Language } from "@situ-lisp/compiler/internal";
import type { LispObject, LispSymbol, Package, Range, Ranges, Source, Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import type { ConditionSummary, Kind, Run, Traits, Write } from "../observation/events.ts";
import type { Reason } from "../project/reasons.ts";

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

/** Code behind a reader conditional that another Lisp would read otherwise. */
export interface SkippedBranch {
  readonly range: Range;
  readonly reason: Reason;
  readonly isTopLevel: boolean;
  /** SBCL would read it and Situ has not, so the report owns up to it. */
  readonly isPassedOver: boolean;
}

export interface DialectDescription {
  readonly language: Language;
  /** Kinds that have no row are ignored. */
  readonly kinds: Readonly<Partial<Record<Kind, Traits>>>;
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
  /** The library's functions that look a key up, as the user of a cache does before it stores one. */
  readonly lookups: readonly LispSymbol[];
  /** The macros that define a function or a macro and nothing else. */
  readonly functionDefiners: readonly LispSymbol[];
  /** The standard macros that the compiler heeds only at top level. */
  readonly definers: readonly LispSymbol[];
  readonly repairs: RepairTexts;
  /** Each file is compiled by itself, and finds its neighbours through the load path. */
  readonly findsFilesByName?: boolean;
  /** A compiler's warning does not fail a build. */
  readonly toleratesWarnings?: boolean;
  /** By convention a local variable never has the name of a special one, so such a name alone shows what is meant. */
  readonly marksSpecials?: boolean;
  /** False for the library's own names, except those which programs change or whose use matters. */
  watches(name: LispSymbol): boolean;
  /** What a failure's condition, or the objects of its diagnostic, say. */
  summariseCondition(objects: readonly Value[], message: string): ConditionSummary;
  /** The names that a text spells, in order and without their packages. The text need not be readable. */
  namesIn(text: string): string[];
  /** To be asked of a name without a definition: why Situ lacks it, if the user's Lisp may well have it. */
  lacks(image: Image, name: LispSymbol, missingLibrary: Reason | undefined): Reason | undefined;
  /** For a dialect whose `require` may fail softly: whether an image has a library. */
  hasLibrary?(image: Image, feature: LispSymbol): boolean;
  /** Whether the user's compiler, having seen this definition of a function, leaves no call of it. */
  isCompiledAway?(definition: Write): boolean;
  /** Whether Situ has its own version of a library's macro, which may refuse what the real one lets pass. */
  imitates?(macro: LispSymbol): boolean;
  /** For a dialect with packages: those that a text defines. */
  packagesDefinedIn?(source: Source): string[];
  /** Why Situ lacks a package of this name or some of its symbols, if the user's Lisp may well have them. */
  lacksPackage?(name: string): Reason | undefined;
  /** Whether a package is made, in any image, when it is first named. */
  isBundledPackage?(name: string): boolean;
  /** Loads what Situ has of such a package. */
  loadPackage?(image: Image, name: string): Package | undefined;
  /** For a dialect with reader conditionals: those that matter in a text, given the runs that have read it. */
  skippedBranches?(source: Source, runs: readonly Run[]): SkippedBranch[];
  /** Whether other files are meant to use a name. */
  isPublic(name: LispSymbol): boolean;
  /** Whether a variable's name says that it is meant to be special. */
  looksSpecial(name: LispSymbol): boolean;
  /** Whether the form that was read with these ranges makes sure of a name before it uses it. */
  guards?(ranges: Ranges | undefined, name: LispSymbol): boolean;
  /** What tells one of the dialect's own objects from another. */
  partsOf(object: LispObject): readonly (Value | string)[];
  /** The further meanings that come or go when a variable gets a new value, as features do with their list. */
  consequences(name: LispSymbol, before: Value, after: Value): [kind: Kind, name: string, state: Value | undefined][];
}
