// Classes and packages that a bundled module makes only when they are first looked for (../../lisp/uiop/autoload.lisp).
import { type LispSymbol, listItems, NIL, type Package, stringText, type Value } from "@situ-lisp/reader";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const deferredDefinitions = new Section();

/** Each function of no arguments makes the class with a name, or the packages whose names have a prefix. */
const makers = imageState(() => ({ classes: new Map<Value, Value>(), packages: new Map<string, Value>() }));

function callOnce<Key>(image: Image, table: Map<Key, Value>, key: Key): boolean {
  const maker = table.get(key);
  if (maker === undefined) return false;
  table.delete(key);
  if (image.journal === undefined) image.toFunction(maker)();
  else image.journal.forGood(image.toFunction(maker));
  return true;
}

/** Returns whether it is worth looking for the class again. */
export function makeDeferredClass(image: Image, name: LispSymbol): boolean {
  return callOnce(image, makers(image).classes, name);
}

export function loadDeferredPackage(image: Image, name: string): Package | undefined {
  const { packages } = makers(image);
  for (const prefix of [...packages.keys()]) if (name.startsWith(prefix)) callOnce(image, packages, prefix);
  return image.packages.find(name);
}

deferredDefinitions.defineFunction("%defer-classes", "names maker", (image, names, maker) => {
  for (const name of listItems(names)) makers(image).classes.set(name, maker);
  return NIL;
});

deferredDefinitions.defineFunction("%defer-packages", "prefix maker", (image, prefix, maker) => {
  makers(image).packages.set(stringText(prefix), maker);
  return NIL;
});
