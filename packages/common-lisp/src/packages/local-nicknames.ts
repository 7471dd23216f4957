// Nicknames that hold only while one package is current.

import { listOf, type Package } from "@situ-lisp/reader";
import { Cons, makeString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { signalContinuable } from "../conditions/restarts.ts";
import { asDesignatedText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asPackage } from "./designators.ts";
import { packageError } from "./errors.ts";
import { assertChangeable } from "./locks.ts";

export const localNicknames = new Section();

const reservedNames: readonly string[] = ["CL", "COMMON-LISP", "KEYWORD"];

export function addLocalNickname(image: Image, within: Package, nickname: string, target: Package): void {
  const old = within.localNicknames.get(nickname);
  if (old === target) return;
  assertChangeable(image, within);
  const error = packageError(within);
  if (reservedNames.includes(nickname)) throw error`${nickname} cannot be a local nickname.`;
  if (nickname === within.name || within.nicknames.includes(nickname)) {
    signalContinuable(
      image,
      error`${nickname} is a name of the package ${within.name} itself.`,
      "Add the nickname anyway.",
    );
  }
  if (old !== undefined) {
    const fault = error`${nickname} is already a local nickname for ${old.name} in the package ${within.name}.`;
    signalContinuable(image, fault, "Give the nickname its new meaning.");
  }
  within.localNicknames.set(nickname, target);
  image.observer?.change("package", nickname, target);
}

localNicknames.defineFunction(
  "situ:add-package-local-nickname",
  "local-nickname actual-package &optional package",
  (image, nickname, target, designator) => {
    const within = asPackage(image, designator);
    addLocalNickname(image, within, asDesignatedText(nickname), asPackage(image, target));
    return within;
  },
);

localNicknames.defineFunction(
  "situ:remove-package-local-nickname",
  "old-nickname &optional package",
  (image, nickname, within) => {
    const [changed, name] = [asPackage(image, within), asDesignatedText(nickname)];
    if (changed.localNicknames.has(name)) assertChangeable(image, changed);
    return changed.localNicknames.delete(name);
  },
);

localNicknames.defineFunction("situ:package-local-nicknames", "package", (image, within) => {
  return listOf(
    [...asPackage(image, within).localNicknames].map(([nickname, target]) => new Cons(makeString(nickname), target)),
  );
});

localNicknames.defineFunction("situ:package-locally-nicknamed-by-list", "package", (image, designator) => {
  const target = asPackage(image, designator);
  return listOf(image.packages.all().filter((other: Package) => [...other.localNicknames.values()].includes(target)));
});
