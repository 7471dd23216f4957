// Emacs Lisp, as the checker needs to know it.

import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { macros } from "@situ-lisp/expander/internal";
import { isProperList, type LispSymbol, listItems, NIL, type Value } from "@situ-lisp/reader";
import { intern } from "@situ-lisp/reader/internal";
import { builtinFunctions, builtinVariables } from "@situ-lisp/runtime/internal";
import type { CheckedDialect } from "../../findings/rules/stages.ts";
import { isNamed } from "../../findings/written.ts";
import type { ConditionSummary } from "../../observation/events.ts";
import { namesAmong, objectsWithin } from "../../observation/failures.ts";
import type { Reason } from "../../project/reasons.ts";
import { firstResult } from "../../support.ts";
import type { DialectDescription } from "../dialect.ts";
import { letOfUndeclaredVariable } from "./bindings.ts";
import { unrequiredLibraries } from "./bundled-libraries.ts";
import { departuresFromManual, evalWithinCompileTime } from "./emacs-differs.ts";
import { guards } from "./guards.ts";
import { lateExpanders } from "./late-expanders.ts";
import {
  compileOnlyRequire,
  loadFileNameWhileCompiling,
  loadPathTooLate,
  macroFileNotRequired,
  macroLibraryNotLoaded,
  requiredOnlyForCompiler,
} from "./libraries.ts";
import { isCompiledAway } from "./library-index.ts";
import { emacsLispRepairs } from "./repair-texts.ts";

const kinds: DialectDescription["kinds"] = {
  function: { noun: "the function", alikeBy: "makers" },
  value: { noun: "the variable", alikeBy: "contents" },
  property: { noun: "the property", alikeBy: "contents" },
  "property list": { noun: "the property list of", alikeBy: "contents" },
  macro: { noun: "the macro", alikeBy: "makers", shapes: "operator" },
  variable: { noun: "the special variable", alikeBy: "existence", shapes: "variable" },
  feature: { noun: "the feature", alikeBy: "existence" },
};

/** An Emacs that was built for a terminal does not know these. */
const windowSystemPrefix = /^(x|ns|w32|mac|pgtk|haiku)-/;

function lackOfError(error: Value, message: string): Reason | undefined {
  const [type = NIL, ...data] = isProperList(error) ? listItems(error) : [];
  const [name = ""] = namesAmong(data.slice(-1));
  if (isNamed(type, "situ-lacks-function")) return { kind: "name", name };
  if (isNamed(type, "situ-unsupported")) return { kind: "unsupported", message };
  const isOfLoad = isNamed(type, "file-missing") && namesAmong(data.slice(0, 1)).has("Cannot open load file");
  return isOfLoad ? { kind: "not-installed", name } : undefined;
}

function summariseCondition(roots: readonly Value[], message: string): ConditionSummary {
  const lack = firstResult(roots, (root: Value) => lackOfError(root, message));
  return { names: namesAmong(objectsWithin(roots, () => [])), lack };
}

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
    lookups: ["gethash", "get", "function-get", "assoc", "assq", "alist-get", "plist-get"].map(el),
    functionDefiners: ["defun", "defmacro", "defsubst", "cl-defun", "cl-defmacro"].map(el),
    findsFilesByName: true,
    summariseCondition,
    namesIn: (text) => text.replace(/\?\\?.|;.*|"(?:[^"\\]|\\[\s\S])*"/g, " ").match(/[^\s()[\]'`,#@]+/g) ?? [],
    lacks: (image, name, missingLibrary) =>
      emacs.isOfEmacs(image, name) || windowSystemPrefix.test(name.name)
        ? { kind: "name", name: name.name }
        : missingLibrary,
    hasLibrary: (image, feature) => image.call(el("featurep"), feature) !== NIL,
    isCompiledAway: (definition) => isCompiledAway(emacs, definition),
    imitates: (macro) => emacs.libraryNeededFor("macro", macro) !== undefined,
    definers: ["defmacro", "cl-defmacro", "require", "defvar"].map(el),
    repairs: emacsLispRepairs,
    toleratesWarnings: true,
    leadingRules: [
      loadPathTooLate,
      macroLibraryNotLoaded(emacs),
      letOfUndeclaredVariable(emacs),
      compileOnlyRequire,
      loadFileNameWhileCompiling,
      lateExpanders,
    ],
    rules: [
      departuresFromManual,
      evalWithinCompileTime,
      macroFileNotRequired,
      requiredOnlyForCompiler,
      unrequiredLibraries(emacs),
    ],
    watches: (name) => name.home === obarray && (watchedLibraryNames.has(name) || !isOfLibrary(name)),
    // No name is marked as exported.
    isPublic: () => false,
    looksSpecial: ({ name }) => /^[^_-].*[-/]/s.test(name),
    guards,
    partsOf: emacs.partsOf,
    consequences: () => [],
  };
}
