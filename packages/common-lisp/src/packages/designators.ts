import { isList, type LispSymbol, listItems, symbol, type Value } from "@situ-lisp/reader";
import { Package, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asDesignatedText, asSymbol } from "../support/arguments.ts";
import { packageError } from "./errors.ts";
import { packageNamed } from "./reading-as.ts";

const PACKAGE = symbol("*package*");

export function currentPackage(image: Image): Package {
  const current = image.value(PACKAGE);
  if (current instanceof Package) return current;
  throw typeError(current, "package");
}

/** The package that a designator denotes, which may have been deleted. Local nicknames apply. */
export function findPackage(image: Image, designator: Value): Package | undefined {
  if (designator instanceof Package) return designator;
  return packageNamed(image, asDesignatedText(designator), currentPackage(image));
}

export function asPackageEvenIfDeleted(image: Image, designator: Value): Package {
  const found = findPackage(image, designator) ?? image.observer?.supplyPackage(asDesignatedText(designator));
  if (found !== undefined) return found;
  throw packageError(designator)`The package ${asDesignatedText(designator)} does not exist.`;
}

/** An absent designator means the current package. */
export function asPackage(image: Image, designator: Value | undefined): Package {
  const found = designator === undefined ? currentPackage(image) : asPackageEvenIfDeleted(image, designator);
  if (found.deleted) throw packageError(found)`The package ${found.name} has been deleted.`;
  return found;
}

/** The elements of a list designator. */
export function designatedItems(designator: Value): Value[] {
  return isList(designator) ? listItems(designator) : [designator];
}

export function asPackages(image: Image, designator: Value): Package[] {
  return designatedItems(designator).map((item: Value) => asPackage(image, item));
}

export function asSymbols(designator: Value): LispSymbol[] {
  return designatedItems(designator).map(asSymbol);
}

/** The packages that use this one. A shared package cannot keep the list, since it differs between images. */
export function usersOf(image: Image, used: Package): Package[] {
  return image.packages.all().filter(({ uses }: Package) => uses.includes(used));
}
