// Which symbols are accessible in a package (CLHS 11.1.1.2). A name conflict is settled by making the chosen symbol
// a shadowing symbol of the package in which the conflict arose.

import { keyword, type LispSymbol, listOf, NIL, type Package, stringText, T, type Value } from "@situ-lisp/reader";
import { intern, keywordPackage } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { signalContinuable } from "../conditions/restarts.ts";
import { asDesignatedText, asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asPackage, asPackages, asSymbols, designatedItems, usersOf } from "./designators.ts";
import { packageError, resolveConflict } from "./errors.ts";
import { assertChangeable } from "./locks.ts";

export const accessibility = new Section();

const statuses = { internal: keyword("INTERNAL"), external: keyword("EXTERNAL"), inherited: keyword("INHERITED") };

/** Tells an observer that a name may now mean another symbol in a package. */
function noteAccess(image: Image, within: Package, name: string, meaning: LispSymbol | undefined): void {
  image.observer?.define("symbol", `${within.name}::${name}`, meaning);
}

function presentSymbol(within: Package, name: string): LispSymbol | undefined {
  return within.internals.get(name) ?? within.externals.get(name);
}

function makePresent(image: Image, within: Package, added: LispSymbol): void {
  assertChangeable(image, within);
  within.internals.set(added.name, added);
  added.home ??= within;
}

export function removeSymbol(image: Image, within: Package, removed: LispSymbol): void {
  assertChangeable(image, within);
  within.internals.delete(removed.name);
  within.externals.delete(removed.name);
  within.shadowing.delete(removed);
  if (removed.home === within) removed.home = undefined;
}

export function shadowingImport(image: Image, within: Package, imported: LispSymbol): void {
  if (within.shadowing.has(imported)) return;
  assertChangeable(image, within);
  const present = presentSymbol(within, imported.name);
  if (present !== undefined && present !== imported) removeSymbol(image, within, present);
  if (present !== imported) makePresent(image, within, imported);
  within.shadowing.add(imported);
}

export function shadow(image: Image, within: Package, name: string): void {
  assertChangeable(image, within);
  within.shadowing.add(presentSymbol(within, name) ?? within.add(name, false));
}

export function importSymbol(image: Image, within: Package, imported: LispSymbol): void {
  const accessible = within.find(imported.name);
  if (accessible !== undefined && accessible !== imported) {
    if (resolveConflict(image, within, accessible, imported) === imported) shadowingImport(image, within, imported);
  } else if (presentSymbol(within, imported.name) === undefined) makePresent(image, within, imported);
  else imported.home ??= within;
  noteAccess(image, within, imported.name, imported);
}

/** Makes way for a symbol that a package is about to inherit. */
function prepareToInherit(image: Image, heir: Package, inherited: LispSymbol): void {
  const accessible = heir.find(inherited.name);
  if (!inherited.home?.shared && accessible !== inherited) noteAccess(image, heir, inherited.name, inherited);
  if (accessible === undefined || accessible === inherited || heir.shadowing.has(accessible)) return;
  shadowingImport(image, heir, resolveConflict(image, heir, accessible, inherited));
}

export function exportSymbols(image: Image, within: Package, symbols: readonly LispSymbol[]): void {
  const heirs = usersOf(image, within);
  for (const exported of symbols) {
    const { name } = exported;
    if (within.externals.get(name) === exported) continue;
    assertChangeable(image, within);
    if (within.find(name) !== exported) {
      const fault = packageError(within)`${exported} is not accessible in the package ${within.name}.`;
      signalContinuable(image, fault, "Import the symbol, and then export it.");
    }
    importSymbol(image, within, exported);
    if (within.find(name) !== exported) continue;
    for (const heir of heirs) prepareToInherit(image, heir, exported);
    within.internals.delete(name);
    within.externals.set(name, exported);
    image.observer?.define("export", `${within.name}:${name}`, exported);
  }
}

export function usePackage(image: Image, heir: Package, used: Package): void {
  if (heir.uses.includes(used) || heir === used) return;
  assertChangeable(image, heir);
  if (used === keywordPackage) throw packageError(used)`The package KEYWORD cannot be used by another.`;
  for (const inherited of used.externals.values()) prepareToInherit(image, heir, inherited);
  heir.uses = [...heir.uses, used];
}

export function unusePackage(heir: Package, used: Package): void {
  if (heir.uses.includes(used)) heir.uses = heir.uses.filter((other: Package) => other !== used);
}

function unintern(image: Image, within: Package, removed: LispSymbol): boolean {
  if (presentSymbol(within, removed.name) !== removed) return false;
  assertChangeable(image, within);
  const uncovered = new Set(within.uses.flatMap(({ externals }: Package) => externals.get(removed.name) ?? []));
  const chosen =
    uncovered.size > 1 ? [...uncovered].reduce((old, other) => resolveConflict(image, within, old, other)) : undefined;
  removeSymbol(image, within, removed);
  if (chosen !== undefined) shadowingImport(image, within, chosen);
  noteAccess(image, within, removed.name, chosen);
  return true;
}

function lookUp(within: Package, name: string): Value[] | undefined {
  const found = within.find(name);
  return found && [found, statuses[within.accessibility(name)]];
}

accessibility.defineFunction("find-symbol", "string &optional package", (image, name, within) => {
  return lookUp(asPackage(image, within), stringText(name)) ?? [NIL, NIL];
});

accessibility.defineFunction("intern", "string &optional package", (image, string, designator) => {
  const name = stringText(string);
  const within = asPackage(image, designator);
  const found = lookUp(within, name);
  if (found === undefined && !within.shared) assertChangeable(image, within);
  return found ?? [intern(name, within), NIL];
});

accessibility.defineFunction("find-all-symbols", "string", (image, designator) => {
  const name = asDesignatedText(designator);
  return listOf([...new Set(image.packages.all().flatMap((within: Package) => presentSymbol(within, name) ?? []))]);
});

accessibility.defineFunction("unintern", "symbol &optional package", (image, removed, within) => {
  return unintern(image, asPackage(image, within), asSymbol(removed));
});

accessibility.defineFunction("import", "symbols &optional package", (image, symbols, designator) => {
  const within = asPackage(image, designator);
  for (const imported of asSymbols(symbols)) importSymbol(image, within, imported);
  return T;
});

accessibility.defineFunction("shadowing-import", "symbols &optional package", (image, symbols, designator) => {
  const within = asPackage(image, designator);
  for (const imported of asSymbols(symbols)) {
    shadowingImport(image, within, imported);
    noteAccess(image, within, imported.name, imported);
  }
  return T;
});

accessibility.defineFunction("shadow", "symbol-names &optional package", (image, names, designator) => {
  const within = asPackage(image, designator);
  for (const name of designatedItems(names).map(asDesignatedText)) {
    shadow(image, within, name);
    noteAccess(image, within, name, within.find(name));
  }
  return T;
});

accessibility.defineFunction("export", "symbols &optional package", (image, symbols, within) => {
  exportSymbols(image, asPackage(image, within), asSymbols(symbols));
  return T;
});

accessibility.defineFunction("unexport", "symbols &optional package", (image, symbols, designator) => {
  const within = asPackage(image, designator);
  for (const hidden of asSymbols(symbols)) {
    const { name } = hidden;
    if (within.find(name) !== hidden)
      throw packageError(within)`${hidden} is not accessible in the package ${within.name}.`;
    if (!within.externals.has(name)) continue;
    assertChangeable(image, within);
    within.externals.delete(name);
    within.internals.set(name, hidden);
  }
  return T;
});

accessibility.defineFunction("use-package", "packages-to-use &optional package", (image, packages, designator) => {
  const heir = asPackage(image, designator);
  for (const used of asPackages(image, packages)) usePackage(image, heir, used);
  return T;
});

accessibility.defineFunction("unuse-package", "packages-to-unuse &optional package", (image, packages, designator) => {
  const heir = asPackage(image, designator);
  for (const used of asPackages(image, packages)) unusePackage(heir, used);
  return T;
});
