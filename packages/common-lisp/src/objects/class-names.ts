// Classes by name: `ensure-class`, which `defclass` expands into, and `find-class`.
import { listItems, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { checkKeywords, LispSymbol, lambdaListPattern, simpleError } from "@situ-lisp/reader/internal";
import { type Image, structureLayouts } from "@situ-lisp/runtime/internal";
import { assertUnlocked } from "../packages/locks.ts";
import { asSymbol } from "../support/arguments.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { derivedTypes } from "../types/derived-types.ts";
import { asClass, initargReader, withoutInitargs } from "./arguments.ts";
import { classKeywords, familyOf, initializeClass } from "./class-definition.ts";
import { classes, classOf, designatedClass, findClass, libraryClass, libraryClasses, notedClasses } from "./classes.ts";
import { defineMethod, defineStep } from "./declarations.ts";
import { updateDependents } from "./dependents.ts";
import { refinalize } from "./finalization.ts";
import { forgetCaches } from "./generic-functions.ts";
import { isPlainMetaobjectClass } from "./hooks.ts";
import { ensureFinalized } from "./initialization.ts";
import { LispClass } from "./model.ts";
import { withDefaultInitargs } from "./slots.ts";

export const classNames = new Section();

/** Gives a name a class, or none, in place of whatever type it named. */
function setClass(image: Image, name: LispSymbol, target: LispClass | undefined): void {
  const { definitions } = image;
  const former = findClass(image, name);
  if (former === target) {
    image.observer?.define(classes.name, name, target && T);
    return;
  }
  definitions.set(classes, name, target);
  definitions.set(notedClasses, name, undefined);
  if (target !== undefined) definitions.set(derivedTypes, name, undefined);
  if (former?.kind === "structure") definitions.set(structureLayouts, name, undefined);
  if (former !== undefined) forgetCaches(image);
}

function assertDefinable(image: Image, name: LispSymbol): void {
  assertUnlocked(image, name, "defined as a class");
  if (image.definitions.get(libraryClasses, name) !== undefined)
    throw simpleError`The class ${name} is part of Situ, so it cannot be redefined.`;
}

function superclassNamed(image: Image, designator: Value): LispClass {
  if (!(designator instanceof LispSymbol)) return asClass(designator);
  const existing = findClass(image, designator);
  if (existing !== undefined) return existing;
  assertDefinable(image, designator);
  const made = new LispClass(designator, libraryClass(image, "situ:forward-referenced-class").instanceLayout);
  image.definitions.set(classes, designator, made);
  return made;
}

function classInitargs(image: Image, name: LispSymbol, options: readonly Value[]): Value[] {
  const named = initargReader(options)(":direct-superclasses");
  const superclasses = listItems(named ?? NIL).map((each: Value) => superclassNamed(image, each));
  return [
    ...(named === undefined ? [] : [symbol(":direct-superclasses"), listOf(superclasses)]),
    ...withoutInitargs(options, ":metaclass", ":direct-superclasses"),
    symbol(":name"),
    name,
  ];
}

function changeMetaclass(image: Image, target: LispClass, metaclass: LispClass): void {
  if (target.kind === "forward-referenced" || target.kind === familyOf(image, metaclass).kind)
    image.call("change-class", target, metaclass);
  else
    throw simpleError`${target.name} is a ${target.metaclass.name}, so it cannot be redefined as a ${metaclass.name}.`;
}

/** Defines or redefines the class of a name. `options` are `:metaclass` and the initargs of a class. */
function defineClassNamed(image: Image, existing: Value, written: Value, options: readonly Value[]): LispClass {
  const name = asSymbol(written);
  const metaclass = ensureFinalized(
    image,
    designatedClass(image, initargReader(options)(":metaclass") ?? symbol("standard-class")),
  );
  familyOf(image, metaclass);
  const initargs = classInitargs(image, name, options);
  // The class may have been named among its own superclasses, which the initialization will refuse.
  let target = existing === NIL ? redefinableClass(image, name) : asClass(existing);
  const isFirst = target === undefined || target.kind === "forward-referenced";
  if (target !== undefined && target.metaclass !== metaclass) changeMetaclass(image, target, metaclass);
  if (isPlainMetaobjectClass(image, metaclass)) {
    checkKeywords(metaclass.name, lambdaListPattern(classKeywords), initargs, 0);
    target ??= new LispClass(name, metaclass.instanceLayout);
    initializeClass(image, target, initargs);
    if (!isFirst) updateDependents(image, target, initargs);
  } else if (target === undefined) target = asClass(image.call("make-instance", metaclass, ...initargs));
  else if (isFirst) image.call("initialize-instance", target, ...withDefaultInitargs(metaclass, initargs));
  else image.call("reinitialize-instance", target, ...initargs);
  setClass(image, name, target);
  setDocumentation(image, name, symbol("type"), target.documentation);
  refinalize(image, target);
  return target;
}

/** A class is redefined only through its proper name. */
function redefinableClass(image: Image, name: LispSymbol): LispClass | undefined {
  const found = findClass(image, name);
  return found?.name === name && found.kind !== "structure" ? found : undefined;
}

const usingClass = "situ:ensure-class-using-class";
const ensureUsingClass = defineStep(classNames, usingClass, ["class"], "class name &rest initargs", defineClassNamed);
defineMethod(classNames, usingClass, ["null"], "class name &rest initargs", defineClassNamed);

for (const definer of ["%define-class", "situ:ensure-class"])
  classNames.defineFunction(definer, "name &rest options", (image, written, options) => {
    const name = asSymbol(written);
    assertDefinable(image, name);
    return ensureUsingClass(image, redefinableClass(image, name) ?? NIL, name, ...options);
  });

classNames.defineFunction("%note-class", "name &rest accessors", (image, name, accessors) => {
  image.definitions.set(notedClasses, asSymbol(name), true);
  for (const accessor of accessors) image.call("%note-function", accessor);
  return name;
});

classNames.defineFunction("find-class", "name &optional errorp environment", (image, name, errorp) =>
  errorp === NIL ? (findClass(image, asSymbol(name)) ?? NIL) : designatedClass(image, asSymbol(name)),
);

classNames.defineFunction("(setf find-class)", "class name &optional errorp environment", (image, target, name) => {
  assertDefinable(image, asSymbol(name));
  setClass(image, asSymbol(name), target === NIL ? undefined : asClass(target));
  return target;
});

classNames.defineFunction("class-of", "object", classOf);
