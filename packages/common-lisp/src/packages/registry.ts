// Making, naming, finding and deleting packages.

import { lisp, listItems, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { type Fault, makeString, Package } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { signalContinuable } from "../conditions/restarts.ts";
import { asDesignatedText } from "../support/arguments.ts";
import { always } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { removeSymbol, unusePackage, usePackage } from "./accessibility.ts";
import { asPackage, asPackageEvenIfDeleted, asPackages, findPackage, usersOf } from "./designators.ts";
import { packageError } from "./errors.ts";
import { assertChangeable } from "./locks.ts";

export const registry = new Section();

function nameTaken(owner: Package, name: string): Fault {
  return packageError(owner)`The name ${name} already belongs to the package ${owner.name}.`;
}

/** Gives a package its names, and so enters it in the image if it is new. */
export function namePackage(image: Image, named: Package, name: string, nicknames: readonly string[]): void {
  const otherOwner = (wanted: string): Package | undefined => {
    const owner = image.packages.find(wanted);
    return owner === named ? undefined : owner;
  };
  const owner = otherOwner(name);
  if (owner !== undefined) throw nameTaken(owner, name);
  const free = [...new Set(nicknames)].filter((nickname: string): boolean => {
    const rival = otherOwner(nickname);
    if (rival !== undefined) signalContinuable(image, nameTaken(rival, nickname), "Go on without that nickname.");
    return rival === undefined && nickname !== name;
  });
  const isEntered = image.packages.find(named.name) === named;
  const sameNicknames = free.length === named.nicknames.length && free.every((each) => named.nicknames.includes(each));
  if (isEntered && name === named.name && sameNicknames) return;
  assertChangeable(image, named);
  if (isEntered) image.packages.remove(named);
  named.name = name;
  named.nicknames = free;
  image.packages.add(named);
}

registry.defineFunction(
  "make-package",
  "package-name &key nicknames use",
  (image, designator, { nicknames = NIL, use = NIL }) => {
    const name = asDesignatedText(designator);
    const existing = image.packages.find(name);
    if (existing !== undefined) {
      signalContinuable(image, nameTaken(existing, name), "Return the package that has the name.");
      return existing;
    }
    const made = new Package(name);
    for (const used of asPackages(image, use)) usePackage(image, made, used);
    namePackage(image, made, name, listItems(nicknames).map(asDesignatedText));
    return made;
  },
);

registry.defineFunction(
  "rename-package",
  "package new-name &optional new-nicknames",
  (image, designator, name, nicknames = NIL) => {
    const renamed = asPackage(image, designator);
    const text = name instanceof Package ? name.name : asDesignatedText(name);
    namePackage(image, renamed, text, listItems(nicknames).map(asDesignatedText));
    return renamed;
  },
);

registry.defineFunction("delete-package", "package", (image, designator) => {
  const doomed = findPackage(image, designator);
  if (doomed === undefined) {
    const fault = packageError(designator)`The package ${asDesignatedText(designator)} does not exist.`;
    signalContinuable(image, fault, "Delete nothing.");
  }
  if (doomed === undefined || doomed.deleted) return false;
  assertChangeable(image, doomed);
  const heirs = usersOf(image, doomed);
  if (heirs.length > 0) {
    const fault = packageError(
      doomed,
    )`The package ${doomed.name} is used by ${heirs.map(({ name }) => name).join(", ")}.`;
    signalContinuable(image, fault, "Make those packages stop using it, and delete it.");
  }
  for (const other of image.packages.all()) {
    unusePackage(other, doomed);
    for (const [nickname, target] of other.localNicknames) if (target === doomed) other.localNicknames.delete(nickname);
  }
  for (const present of [...doomed.internals.values(), ...doomed.externals.values()])
    removeSymbol(image, doomed, present);
  image.packages.remove(doomed);
  doomed.localNicknames.clear();
  doomed.uses = [];
  doomed.nicknames = [];
  doomed.deleted = true;
  return true;
});

registry.defineFunction("packagep", "object", (_, object) => object instanceof Package);
registry.defineFunction("find-package", "name", (image, name) => findPackage(image, name) ?? NIL);
registry.defineFunction("list-all-packages", "", (image) => listOf(image.packages.all()));

const readers: Readonly<Record<string, (subject: Package, image: Image) => Value>> = {
  "package-name": ({ deleted, name }) => (deleted ? NIL : makeString(name)),
  "package-nicknames": ({ nicknames }) => listOf(nicknames.map(makeString)),
  "package-shadowing-symbols": ({ shadowing }) => listOf([...shadowing]),
  "package-use-list": ({ uses }) => listOf(uses),
  "package-used-by-list": (used, image) => listOf(usersOf(image, used)),
};

for (const [name, read] of Object.entries(readers)) {
  registry.defineFunction(name, "package", (image, designator) =>
    read(asPackageEvenIfDeleted(image, designator), image),
  );
}

registry.defineMacro("in-package", "name", (_, name) => always(lisp`(%in-package ${asDesignatedText(name)})`));

registry.defineFunction("%in-package", "name", (image, name) => {
  const entered = asPackage(image, name);
  image.setValue(symbol("*package*"), entered);
  return entered;
});
