// Emacs Lisp, as the checker needs to know it.
import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { macros } from "@situ-lisp/expander/internal";
import { intern, type LispSymbol, type Value } from "@situ-lisp/reader/internal";
import { builtinFunctions, builtinVariables } from "@situ-lisp/runtime/internal";
import type { Kind } from "../dialect.ts";
import type { CheckedDialect } from "../investigation.ts";
import { departuresFromManual, unrequiredLibraries } from "./emacs-differs.ts";
import { lateExpanders } from "./late-expanders.ts";
import {
  compileOnlyRequire,
  letOfUndeclaredVariable,
  loadFileNameWhileCompiling,
  loadPathTooLate,
  macroFileNotRequired,
  macroLibraryNotLoaded,
} from "./libraries.ts";
import { repairTexts } from "./repair-texts.ts";
import { guards } from "./written.ts";

const kinds: Readonly<Record<string, Kind>> = {
  function: { noun: "the function", alikeBy: "makers" },
  value: { noun: "the variable", alikeBy: "contents" },
  property: { noun: "the property", alikeBy: "contents" },
  "property list": { noun: "the property list of", alikeBy: "contents" },
  macro: { noun: "the macro", alikeBy: "makers", shapes: "operator" },
  variable: { noun: "the special variable", alikeBy: "existence", shapes: "variable" },
  feature: { noun: "the feature", alikeBy: "existence" },
  "load form": { noun: "the load form of", alikeBy: "existence" },
  // These three are no meanings, but things that happened, for this dialect's own rules.
  requirement: { noun: "the library", alikeBy: "existence" },
  "lexical binding": { noun: "the binding of", alikeBy: "existence" },
  departure: { noun: "the form", alikeBy: "existence" },
};

export function checkedEmacsLisp(emacs: EmacsLisp): CheckedDialect {
  const { obarray, library } = emacs;
  const el = (name: string): LispSymbol => intern(name, obarray);
  const fileVariables = {
    load: ["load-file-name", "load-true-file-name"].map(el),
    compile: [el("byte-compile-current-file")],
  };
  const watchedLibraryNames = new Set([...fileVariables.load, ...fileVariables.compile, el("load-path")]);
  const modifiers = new Map<Value, number>([
    ..."setcar setcdr aset fillarray sort nreverse nconc plist-put".split(" ").map((name) => [el(name), 0] as const),
    ..."delq delete".split(" ").map((name) => [el(name), 1] as const),
  ]);
  const isOfLibrary = (name: LispSymbol): boolean =>
    (library.get(builtinFunctions, name) ?? library.get(macros, name) ?? library.get(builtinVariables, name)) !==
    undefined;
  return {
    language: emacs,
    kinds,
    fileVariables,
    settings: new Map(),
    settingFunctions: [],
    nameMakers: [],
    nameCounters: ["gensym-counter", "cl--gensym-counter"].map(el),
    modifiers,
    definers: ["defmacro", "cl-defmacro", "require", "defvar"].map(el),
    repairs: repairTexts,
    toleratesWarnings: true,
    leadingRules: [
      loadPathTooLate,
      macroLibraryNotLoaded,
      letOfUndeclaredVariable,
      compileOnlyRequire,
      loadFileNameWhileCompiling,
      lateExpanders,
    ],
    rules: [departuresFromManual, macroFileNotRequired, unrequiredLibraries(emacs.libraryNeededFor)],
    watches: (name) => name.home === obarray && (watchedLibraryNames.has(name) || !isOfLibrary(name)),
    // No name is marked as exported.
    isPublic: () => false,
    looksSpecial: ({ name }) => /^[^_-].*[-/]/s.test(name),
    guards,
    partsOf: emacs.partsOf,
    consequences: () => [],
  };
}
