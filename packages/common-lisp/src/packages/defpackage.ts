// defpackage. Evaluating it again adds what is new, and takes away nothing but nicknames.

import { isInteger, isString, lisp, listItems, listOf, stringText, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  destructure,
  formItems,
  intern,
  isTrue,
  LispSymbol,
  makeString,
  Package,
  programError,
  startsWith,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { signalContinuable } from "../conditions/restarts.ts";
import { asDesignatedText } from "../support/arguments.ts";
import { always } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { exportSymbols, importSymbol, shadow, shadowingImport, usePackage } from "./accessibility.ts";
import { asPackage } from "./designators.ts";
import { packageError } from "./errors.ts";
import { addLocalNickname } from "./local-nicknames.ts";
import { addImplementor, assertChangeable, ignoringLocks, setLocked } from "./locks.ts";
import { namePackage } from "./registry.ts";

export const defpackage = new Section();

/** Names become strings, so that a compiled file does not depend on the package that they were read in. */
function nameString(name: Value): Value {
  if (name instanceof Package) return makeString(name.name);
  if (name instanceof LispSymbol || name instanceof Character || isString(name))
    return makeString(asDesignatedText(name));
  throw programError`${name} cannot be a name in DEFPACKAGE, because it is not a string, a symbol or a character.`;
}

function normalizeOption(option: Value): Value {
  const [head, ...items] = option instanceof Cons ? formItems(option) : [];
  switch (head) {
    case symbol(":nicknames"):
    case symbol(":use"):
    case symbol(":shadow"):
    case symbol(":intern"):
    case symbol(":export"):
    case symbol(":implement"):
      return lisp`(${head} ${items.map(nameString)})`;
    case symbol(":import-from"):
    case symbol(":shadowing-import-from"):
      if (items.length > 0) return lisp`(${head} ${items.map(nameString)})`;
      throw programError`${option} must name a package.`;
    case symbol(":local-nicknames"):
      return lisp`(${head} ${items.map((pair: Value) => listOf(destructure("nickname package", pair).map(nameString)))})`;
    case symbol(":documentation"):
      if (items.length === 1 && isString(items[0])) return option;
      throw programError`${option} must hold one string.`;
    case symbol(":lock"):
      if (items.length === 1) return lisp`(:lock ${isTrue(items[0])})`;
      throw programError`${option} must hold one boolean.`;
    case symbol(":size"):
      if (items.length === 1 && isInteger(items[0]) && items[0] >= 0) return option;
      throw programError`${option} must hold one non-negative integer.`;
    default:
      throw programError`${option} is not an option of DEFPACKAGE.`;
  }
}

/** The arguments of each occurrence of an option. */
function occurrences(options: readonly Value[], name: string): Value[][] {
  return options
    .filter((option: Value) => startsWith(option, symbol(name)))
    .map((option: Value) => listItems(option).slice(1));
}

function namesIn(options: readonly Value[], name: string): string[] {
  const skipped = name.endsWith("-from") ? 1 : 0;
  return occurrences(options, name).flatMap((items: Value[]) => items.slice(skipped).map(stringText));
}

function assertDisjoint(options: readonly Value[], optionNames: readonly string[]): void {
  const owners = new Map<string, string>();
  for (const option of optionNames) {
    for (const name of namesIn(options, option)) {
      const owner = owners.get(name) ?? option;
      if (owner !== option)
        throw programError`The name ${name} cannot be in both ${symbol(owner)} and ${symbol(option)}.`;
      owners.set(name, option);
    }
  }
}

defpackage.defineMacro("defpackage", "name &body options", (_, name, written) => {
  const options = written.map(normalizeOption);
  for (const single of [":size", ":documentation"]) {
    if (occurrences(options, single).length > 1)
      throw programError`The option ${symbol(single)} can be given only once.`;
  }
  assertDisjoint(options, [":shadow", ":shadowing-import-from", ":import-from", ":intern"]);
  assertDisjoint(options, [":intern", ":export"]);
  return always(lisp`(%define-package ${nameString(name)} '(${options}))`);
});

function symbolsToImport(image: Image, options: readonly Value[], option: string): LispSymbol[] {
  return occurrences(options, option).flatMap(([designator, ...names]: Value[]): LispSymbol[] => {
    const source = asPackage(image, designator);
    return names.map(stringText).map((name: string): LispSymbol => {
      if ((source.find(name) ?? image.observer?.supplySymbol(name, source)) === undefined) {
        signalContinuable(
          image,
          packageError(source)`The package ${source.name} has no symbol ${name}.`,
          "Intern it there.",
        );
      }
      return intern(name, source);
    });
  });
}

function definePackage(image: Image, name: string, options: readonly Value[]): Package {
  // Everything is looked up first, so that a missing package or symbol leaves no half-made package behind.
  const uses = occurrences(options, ":use")
    .flat()
    .map((used: Value) => asPackage(image, used));
  const shadowingImports = symbolsToImport(image, options, ":shadowing-import-from");
  const imports = symbolsToImport(image, options, ":import-from");
  const nicknamed = occurrences(options, ":local-nicknames")
    .flat()
    .map(listItems)
    .map(([nickname, target]) => [stringText(nickname), asPackage(image, target)] as const);
  const existing = image.packages.find(name);
  const defined = existing?.name === name ? existing : new Package(name);
  namePackage(image, defined, name, namesIn(options, ":nicknames"));

  for (const shadowed of namesIn(options, ":shadow")) shadow(image, defined, shadowed);
  for (const imported of shadowingImports) shadowingImport(image, defined, imported);
  for (const used of uses) usePackage(image, defined, used);
  for (const imported of imports) importSymbol(image, defined, imported);
  for (const interned of namesIn(options, ":intern")) intern(interned, defined);
  exportSymbols(
    image,
    defined,
    namesIn(options, ":export").map((exported: string) => intern(exported, defined)),
  );
  defined.localNicknames.clear();
  for (const [nickname, target] of nicknamed) addLocalNickname(image, defined, nickname, target);
  for (const text of namesIn(options, ":documentation")) {
    assertChangeable(image, defined);
    defined.documentation = text;
  }
  for (const implemented of namesIn(options, ":implement"))
    addImplementor(image, asPackage(image, makeString(implemented)), defined);
  for (const [locked] of occurrences(options, ":lock")) setLocked(image, defined, isTrue(locked));
  return defined;
}

// A locked package is defined once more when its compiled file is loaded.
defpackage.defineFunction("%define-package", "name options", (image, name, options) =>
  ignoringLocks(image, () => definePackage(image, stringText(name), listItems(options))),
);
