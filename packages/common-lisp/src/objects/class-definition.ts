// Making and redefining classes at run time (CLHS 4.3.6): what `defclass` expands into.

import {
  checkKeywords,
  isTrue,
  LispSymbol,
  lambdaListPattern,
  listItems,
  listOf,
  NIL,
  simpleError,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, structureLayouts } from "@situ-lisp/runtime/internal";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunction, asFunctionName, asSymbol } from "../support/arguments.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { derivedTypes } from "../types/derived-types.ts";
import { accessorMethod } from "./accessors.ts";
import { asClass, initargReader, withoutInitargs } from "./arguments.ts";
import { classes, classOf, designatedClass, findClass, libraryClass, libraryClasses, notedClasses } from "./classes.ts";
import { defineGenericWithMethod, defineMethod } from "./declarations.ts";
import { genericForMethod } from "./generic-definition.ts";
import { forgetCaches, genericFunctionOf } from "./generic-functions.ts";
import { inherit, replaceLayout, setSuperclasses, withSubclasses } from "./inheritance.ts";
import type { Method, SlotAccess } from "./methods.ts";
import { type DefaultInitarg, DirectSlot, isSubclass, type Layout, LispClass } from "./model.ts";
import { changeLayout, fillNamedSlots, withDefaultInitargs } from "./slots.ts";

export const classDefinition = new Section();

/** The metaclasses whose instances programs can define, with the superclass that those get when they name none. */
const definableMetaclasses = [
  { metaclass: "standard-class", kind: "standard", root: "standard-object" },
  { metaclass: "situ:funcallable-standard-class", kind: "standard", root: "situ:funcallable-standard-object" },
  { metaclass: "situ:condition-class", kind: "condition", root: "condition" },
] as const;

function familyOf(image: Image, metaclass: LispClass): (typeof definableMetaclasses)[number] {
  const family = definableMetaclasses.find((each) => isSubclass(metaclass, libraryClass(image, each.metaclass)));
  if (family === undefined) throw simpleError`Classes of the metaclass ${metaclass.name} cannot be defined this way.`;
  return family;
}

/** From a canonical slot specification, a property list. A shared slot keeps the value that it had (CLHS 4.3.6). */
function parseSlot(specification: Value, former: readonly DirectSlot[]): DirectSlot {
  const items = listItems(specification);
  const property = initargReader(items);
  const name = asSymbol(property(":name") ?? NIL);
  const known = "&key name initargs initform initfunction type allocation readers writers documentation";
  checkKeywords(name, lambdaListPattern(known), items, 0);
  const initfunction = property(":initfunction") ?? NIL;
  const shared = former.find((slot: DirectSlot) => slot.name === name)?.shared ?? { value: undefined };
  return new DirectSlot(name, {
    initargs: listItems(property(":initargs") ?? NIL),
    initializer:
      initfunction === NIL ? undefined : { form: property(":initform") ?? NIL, function: asFunction(initfunction) },
    type: property(":type") ?? T,
    shared: property(":allocation") === symbol(":class") ? shared : undefined,
    readers: listItems(property(":readers") ?? NIL).map(asFunctionName),
    writers: listItems(property(":writers") ?? NIL).map(asFunctionName),
    documentation: property(":documentation") ?? NIL,
  });
}

function parseDefaultInitarg(specification: Value): DefaultInitarg {
  const [name, form, initfunction] = listItems(specification);
  return { name, form, function: asFunction(initfunction ?? NIL) };
}

function accessorsOf(slots: readonly DirectSlot[]): { name: LispSymbol; access: SlotAccess }[] {
  return slots.flatMap(({ name: slotName, readers, writers }) => [
    ...readers.map((name: LispSymbol) => ({ name, access: { kind: "reader", slotName } as const })),
    ...writers.map((name: LispSymbol) => ({ name, access: { kind: "writer", slotName } as const })),
  ]);
}

function replaceAccessors(image: Image, target: LispClass, former: readonly DirectSlot[]): void {
  const isOwn = (method: Method): boolean => method.access !== undefined && method.specializers.at(-1) === target;
  for (const { name } of accessorsOf(former)) {
    const generic = genericFunctionOf(image.cell(name).function);
    for (const method of generic?.methods.filter(isOwn) ?? []) generic?.removeMethod(method);
  }
  for (const { name, access } of accessorsOf(target.directSlots)) {
    const method = accessorMethod(image, target, access);
    genericForMethod(image, name, method.lambdaList).addMethod(method);
  }
}

function checkSuperclass(image: Image, target: LispClass, superclass: LispClass): void {
  if (isSubclass(superclass, target)) throw simpleError`The class ${target.name} would be its own superclass.`;
  if (superclass.kind === "forward-referenced" || superclass.metaclass === target.metaclass) return;
  if (isTrue(image.call("situ:validate-superclass", target, superclass))) return;
  throw simpleError`${target.name}, a ${target.metaclass.name}, cannot inherit from ${superclass.name}, a ${superclass.metaclass.name}, unless a method of SITU:VALIDATE-SUPERCLASS allows it.`;
}

defineGenericWithMethod(
  classDefinition,
  "situ:validate-superclass",
  ["class", "class"],
  "class superclass",
  (image, a, b) => {
    const [own, other] = [asClass(a).metaclass, asClass(b).metaclass];
    const standard = [libraryClass(image, "standard-class"), libraryClass(image, "situ:funcallable-standard-class")];
    return b === libraryClass(image, "t") || own === other || (standard.includes(own) && standard.includes(other));
  },
);

function hasSameLocalSlots(a: Layout, b: Layout): boolean {
  const sameSlot = ({ name, index }: Layout["slots"][number]): boolean =>
    index < 0 || b.slotsByName.get(name)?.index === index;
  return a.localSlotCount === b.localSlotCount && a.slots.every(sameSlot);
}

/** Recomputes what a class and its subclasses inherit, and gives the classes whose instances now need updating. */
function reinherit(image: Image, target: LispClass): LispClass[] {
  const affected = withSubclasses(target);
  const layouts = affected.map((each: LispClass) => (each.finalized ? each.instanceLayout : undefined));
  if (layouts.some((layout) => layout !== undefined)) forgetCaches(image);
  for (const each of affected) each.finalized = false;
  for (const each of affected) inherit(image, each);
  return affected.filter((each, index) => layouts[index] && !hasSameLocalSlots(layouts[index], each.instanceLayout));
}

function initializeSharedSlots(target: LispClass): void {
  for (const { shared, initializer } of target.effectiveSlots) {
    const isOwn = target.directSlots.some((slot: DirectSlot) => slot.shared === shared);
    if (shared !== undefined && isOwn) shared.value ??= initializer?.function();
  }
}

/** Takes the initargs of the metaobject protocol. A definition whose superclasses cannot be ordered changes nothing. */
function initializeClass(image: Image, target: LispClass, initargs: readonly Value[]): void {
  const initarg = initargReader(initargs);
  const items = <Item>(name: string, parse: (item: Value) => Item): Item[] | undefined => {
    const given = initarg(name);
    return given === undefined ? undefined : listItems(given).map(parse);
  };
  const { kind, directSuperclasses, directSlots, directDefaultInitargs } = target;
  const family = familyOf(image, target.metaclass);
  const named = items(":direct-superclasses", asClass) ?? directSuperclasses;
  const superclasses = named.length > 0 ? named : [libraryClass(image, family.root)];
  target.name = initarg(":name") ?? target.name;
  for (const superclass of superclasses) checkSuperclass(image, target, superclass);
  const slots = items(":direct-slots", (slot: Value) => parseSlot(slot, directSlots)) ?? directSlots;
  target.directDefaultInitargs = items(":direct-default-initargs", parseDefaultInitarg) ?? directDefaultInitargs;
  target.directSlots = slots;
  target.kind = family.kind;
  target.documentation = initarg(":documentation") ?? target.documentation;
  setSuperclasses(target, superclasses);
  let reshaped: LispClass[];
  try {
    reshaped = reinherit(image, target);
  } catch (fault: unknown) {
    Object.assign(target, { kind, directSlots, directDefaultInitargs });
    setSuperclasses(target, directSuperclasses);
    reinherit(image, target);
    throw fault;
  }
  for (const each of reshaped) image.call("make-instances-obsolete", each);
  if (slots !== directSlots) replaceAccessors(image, target, directSlots);
  for (const each of withSubclasses(target)) initializeSharedSlots(each);
}

for (const { metaclass } of definableMetaclasses) {
  defineMethod(
    classDefinition,
    "shared-initialize",
    [metaclass],
    "class slot-names &rest initargs &key name direct-superclasses direct-slots direct-default-initargs documentation",
    (image, target, slotNames, initargs) => {
      fillNamedSlots(image, target, slotNames, initargs);
      initializeClass(image, asClass(target), initargs);
      return target;
    },
  );
  defineMethod(classDefinition, "make-instances-obsolete", [metaclass], "class", (image, target) => {
    for (const each of withSubclasses(asClass(target)))
      replaceLayout(image, each, each.effectiveSlots, each.instanceLayout.generation + 1);
    forgetCaches(image);
    return target;
  });
}

defineGenericWithMethod(classDefinition, "make-instances-obsolete", ["symbol"], "class", (image, name) => {
  image.call("make-instances-obsolete", designatedClass(image, name));
  return name;
});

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

/** Defines or redefines the class of a name. `options` are `:metaclass` and the initargs of a class. */
function ensureClass(image: Image, name: LispSymbol, options: readonly Value[]): LispClass {
  assertDefinable(image, name);
  const option = initargReader(options);
  const metaclass = designatedClass(image, option(":metaclass") ?? symbol("standard-class"));
  const isPlain = metaclass === libraryClass(image, familyOf(image, metaclass).metaclass);
  const superclasses = listItems(option(":direct-superclasses") ?? NIL).map((each) => superclassNamed(image, each));
  const others = withoutInitargs(options, ":metaclass", ":direct-superclasses");
  const initargs = [symbol(":name"), name, symbol(":direct-superclasses"), listOf(superclasses), ...others];
  // A class is redefined only through its proper name.
  const found = findClass(image, name);
  let target = found?.name === name && found.kind !== "structure" ? found : undefined;
  const isFirst = target === undefined || target.kind === "forward-referenced";
  if (target !== undefined && target.metaclass !== metaclass) {
    if (!isFirst && target.kind !== familyOf(image, metaclass).kind)
      throw simpleError`${name} is a ${target.metaclass.name}, so it cannot be redefined as a ${metaclass.name}.`;
    changeLayout(target, metaclass.instanceLayout);
  }
  if (isPlain) {
    const known = "&key name direct-superclasses direct-slots direct-default-initargs documentation";
    checkKeywords(metaclass.name, lambdaListPattern(known), initargs, 0);
    target ??= new LispClass(name, metaclass.instanceLayout);
    initializeClass(image, target, initargs);
  } else if (target === undefined) target = asClass(image.call("make-instance", metaclass, ...initargs));
  else if (isFirst) image.call("initialize-instance", target, ...withDefaultInitargs(metaclass, initargs));
  else image.call("reinitialize-instance", target, ...initargs);
  setClass(image, name, target);
  setDocumentation(image, name, symbol("type"), target.documentation);
  return target;
}

for (const definer of ["%define-class", "situ:ensure-class"])
  classDefinition.defineFunction(definer, "name &rest options", (image, name, options) =>
    ensureClass(image, asSymbol(name), options),
  );

classDefinition.defineFunction("%note-class", "name &rest accessors", (image, name, accessors) => {
  image.definitions.set(notedClasses, asSymbol(name), true);
  for (const accessor of accessors) image.call("%note-function", accessor);
  return name;
});

classDefinition.defineFunction("find-class", "name &optional errorp environment", (image, name, errorp) =>
  errorp === NIL ? (findClass(image, asSymbol(name)) ?? NIL) : designatedClass(image, asSymbol(name)),
);

classDefinition.defineFunction(
  "(setf find-class)",
  "class name &optional errorp environment",
  (image, target, name) => {
    assertDefinable(image, asSymbol(name));
    setClass(image, asSymbol(name), target === NIL ? undefined : asClass(target));
    return target;
  },
);

classDefinition.defineFunction("class-of", "object", classOf);

defineGenericWithMethod(classDefinition, "class-name", ["class"], "class", (_, target) => asClass(target).name);

defineGenericWithMethod(classDefinition, "(setf class-name)", ["t", "class"], "name class", (_, name, target) => {
  asClass(target).name = name;
  return name;
});
