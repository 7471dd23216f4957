// Common Lisp, as the checker needs to know it.

import { commonLisp, Instance, LispClass, loadSbclPackage, Pathname } from "@situ-lisp/common-lisp/internal";
import { isProperList, type LispObject, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol, setterSymbol } from "@situ-lisp/reader/internal";
import type { CheckedDialect } from "../../findings/rules/stages.ts";
import type { DialectDescription } from "../dialect.ts";
import { breaksInClient, propertyTooLateForClient, worksOnlyAcrossFiles } from "./clients.ts";
import { constantsNotEql, constantsWhileCompiling } from "./constants.ts";
import { lackOfSymbol, lacksPackage, namesIn, packagesDefinedIn, skippedBranches, summariseCondition } from "./gaps.ts";
import { idleEvalWhens } from "./idle-eval-when.ts";
import { inlinedWhileCompiling } from "./inlining.ts";
import { lateParents, lateStructures } from "./late-types.ts";
import { missingDependencies, missingInPackages, undefinedFunctions } from "./missing-names.ts";
import { leakedSafety } from "./policy.ts";
import { commonLispRepairs } from "./repair-texts.ts";
import { dependsOnSettings } from "./settings.ts";

const kinds: DialectDescription["kinds"] = {
  function: { noun: "the function", alikeBy: "makers" },
  value: { noun: "the variable", alikeBy: "contents" },
  property: { noun: "the property", alikeBy: "contents" },
  "property list": { noun: "the property list of", alikeBy: "contents" },
  closure: { noun: "the state in the closure of", alikeBy: "contents" },
  macro: { noun: "the macro", alikeBy: "makers", shapes: "operator" },
  "compiler macro": { noun: "the compiler macro", alikeBy: "makers" },
  "inline expansion": { noun: "the inline function", alikeBy: "existence" },
  "setf expander": { noun: "the setf expander of", alikeBy: "makers", shapes: "operator" },
  variable: { noun: "the global variable", alikeBy: "existence", shapes: "variable", isForOthers: true },
  "inline proclamation": { noun: "the inline proclamation of", alikeBy: "existence", isForOthers: true },
  "function type": { noun: "the proclaimed type of the function", alikeBy: "existence", isForOthers: true },
  "variable type": { noun: "the proclaimed type of the variable", alikeBy: "existence", isForOthers: true },
  documentation: { noun: "the documentation of", alikeBy: "existence", isForOthers: true },
  type: { noun: "the type", alikeBy: "makers", isLookedUp: true },
  class: { noun: "the class", alikeBy: "makers", isLookedUp: true },
  structure: { noun: "the structure", alikeBy: "existence", isLookedUp: true },
  "structure definition": { noun: "the structure", alikeBy: "existence" },
  "method combination": { noun: "the method combination", alikeBy: "makers" },
  declaration: { noun: "the declaration", alikeBy: "existence" },
  "optimize quality": { noun: "the optimize quality", alikeBy: "makers", shapes: "policy" },
  package: { noun: "the package", alikeBy: "existence", shapes: "token" },
  symbol: { noun: "the symbol", alikeBy: "contents", shapes: "token" },
  export: { noun: "the export", alikeBy: "existence", shapes: "token" },
  feature: { noun: "the *FEATURES* entry", alikeBy: "existence", shapes: "token" },
};

function symbols(names: string): LispSymbol[] {
  return names.split(/\s+/).map(symbol);
}

const fileVariables = {
  load: symbols("*load-truename* *load-pathname*"),
  compile: symbols("*compile-file-truename* *compile-file-pathname*"),
};

const settings = new Map<LispSymbol, "reading" | "other">([
  ...symbols("*readtable* *read-base* *read-default-float-format* *read-eval* *macroexpand-hook*").map(
    (name) => [name, "reading"] as const,
  ),
  ...symbols(`*print-array* *print-base* *print-case* *print-circle* *print-escape* *print-gensym* *print-length*
    *print-level* *print-pretty* *print-radix* *print-readably* *default-pathname-defaults*`).map(
    (name) => [name, "other"] as const,
  ),
]);

const settingFunctions = [
  ...symbols("set-macro-character set-dispatch-macro-character make-dispatch-macro-character set-syntax-from-char"),
  symbol("(setf readtable-case)"),
];

const nameMakers = symbols("gentemp gensym");

const modifiers = new Map<Value, number>([
  ...symbols("rplaca rplacd nconc nreverse nbutlast sort stable-sort fill replace map-into delete-duplicates").map(
    (name) => [name, 0] as const,
  ),
  ...symbols("delete delete-if delete-if-not").map((name) => [name, 1] as const),
  ...symbols("car cdr cadr cddr first second third rest aref svref char schar elt bit").map(
    (name) => [setterSymbol(name), 1] as const,
  ),
  ...symbols("nth gethash").map((name) => [setterSymbol(name), 2] as const),
]);

const watchedStandardNames = new Set([
  ...fileVariables.load,
  ...fileVariables.compile,
  ...settings.keys(),
  ...settingFunctions,
  ...nameMakers,
  ...symbols(
    "*package* *features* make-load-form print-object initialize-instance shared-initialize constantp speed safety debug",
  ),
]);

/** These load their parts on first use, which would look like the doing of whatever form came first. */
function isBundledPackage(name: string): boolean {
  return /^(ASDF|UIOP)(\/|$)/.test(name);
}

function watches(name: LispSymbol): boolean {
  const { home } = name.setterOf ?? name;
  return home?.shared === false ? !isBundledPackage(home.name) : watchedStandardNames.has(name);
}

function partsOf(object: LispObject): readonly (Value | string)[] {
  if (object instanceof Pathname) return [object.equalityKey()];
  if (object instanceof LispClass) return [object.name];
  if (!(object instanceof Instance)) return [];
  return [
    ...Array.from({ length: object.layout.localSlotCount }, (_, index: number) => object.get(index) ?? "unbound"),
    object.class.name,
  ];
}

function featuresIn(list: Value): string[] {
  return listItems(isProperList(list) ? list : NIL).flatMap((item: Value) =>
    item instanceof LispSymbol ? [item.name] : [],
  );
}

export const checkedCommonLisp: CheckedDialect = {
  language: commonLisp,
  kinds,
  fileVariables,
  settings,
  settingFunctions,
  nameMakers,
  nameCounters: symbols("*gensym-counter*"),
  modifiers,
  lookups: symbols("gethash get getf assoc find"),
  functionDefiners: symbols("defun defmacro"),
  definers: symbols(`defmacro defpackage defvar defparameter defconstant declaim define-symbol-macro defsetf
    define-setf-expander define-modify-macro`),
  repairs: commonLispRepairs,
  leadingRules: [missingDependencies, missingInPackages],
  rules: [
    constantsNotEql,
    constantsWhileCompiling,
    inlinedWhileCompiling,
    leakedSafety,
    idleEvalWhens,
    undefinedFunctions,
    lateParents,
    lateStructures,
    breaksInClient,
    worksOnlyAcrossFiles,
    propertyTooLateForClient,
    dependsOnSettings,
  ],
  marksSpecials: true,
  summariseCondition,
  namesIn,
  lacks: (_, name) => lackOfSymbol(name),
  packagesDefinedIn,
  lacksPackage,
  isBundledPackage,
  loadPackage: loadSbclPackage,
  skippedBranches,
  watches,
  isPublic: (name) => !name.home?.shared && name.home?.externals.get(name.name) === name,
  looksSpecial: ({ name }) => /^\*.+\*$/s.test(name),
  partsOf,
  consequences(name, before, after) {
    if (name !== symbol("*features*")) return [];
    const [old, now] = [featuresIn(before), featuresIn(after)];
    const changed = [...old, ...now].filter((feature: string) => old.includes(feature) !== now.includes(feature));
    return changed.map((feature: string) => ["feature", feature, now.includes(feature) ? T : undefined]);
  },
};
