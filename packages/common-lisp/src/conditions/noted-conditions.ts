// What the compiler knows of a condition type that is made only at load time: its place among the types, as on SBCL.
// A class stands in for it. That class has no name in the image, no instances, and no mention in its superclasses.
import type { LispSymbol } from "@situ-lisp/reader";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { findClass, libraryClass, notedClasses } from "../objects/classes.ts";
import { LispClass } from "../objects/model.ts";

const standIns = imageState(() => new Map<LispSymbol, LispClass>());

export function notedCondition(image: Image, name: LispSymbol): LispClass | undefined {
  const standIn = standIns(image).get(name);
  return standIn && image.definitions.get(notedClasses, name) && standIn;
}

/** If a parent is not a known condition type, only the name is known. */
export function noteCondition(image: Image, name: LispSymbol, parentNames: readonly LispSymbol[]): void {
  const known = parentNames.flatMap((parent) => findClass(image, parent) ?? notedCondition(image, parent) ?? []);
  standIns(image).delete(name);
  if (known.length < parentNames.length || known.some(({ kind }: LispClass) => kind !== "condition")) return;
  const standIn = new LispClass(name, libraryClass(image, "situ:condition-class").instanceLayout);
  standIn.kind = "condition";
  standIn.directSuperclasses = known.length > 0 ? known : [libraryClass(image, "condition")];
  // Types ask only which classes are in the list, and not for their order.
  standIn.precedenceList = [standIn, ...new Set(standIn.directSuperclasses.flatMap((each) => each.precedenceList))];
  standIn.finalized = known.every(({ finalized }: LispClass) => finalized);
  standIns(image).set(name, standIn);
}
