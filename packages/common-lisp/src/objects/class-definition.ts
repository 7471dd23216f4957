// Initializing and reinitializing classes (CLHS 4.3.6, and AMOP's "Initialization of Class Metaobjects").

import { type LispSymbol, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { isTrue, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { accessorMethod } from "./accessors.ts";
import { asClass, asDirectSlot, asMethod, initargReader } from "./arguments.ts";
import { designatedClass, libraryClass } from "./classes.ts";
import { defineGenericWithMethod, defineMethod, defineStep } from "./declarations.ts";
import { updateDependents } from "./dependents.ts";
import { finalizePlainClasses, parseInitargList, refinalize, unfinalize } from "./finalization.ts";
import { genericForMethod } from "./generic-definition.ts";
import { forgetCaches } from "./generic-functions.ts";
import { isPlainMetaobjectClass } from "./hooks.ts";
import { replaceLayout, withSubclasses } from "./inheritance.ts";
import { reinitialize } from "./initialization.ts";
import { methodInitargs } from "./method-definition.ts";
import { addMethod, removeMethod } from "./method-functions.ts";
import type { Method, SlotAccess } from "./methods.ts";
import { CLASS_ALLOCATION, type DirectSlot, isSubclass, type LispClass } from "./model.ts";
import { makeSlotDefinition } from "./slot-definitions.ts";
import { fillNamedSlots } from "./slots.ts";

export const classDefinition = new Section();

/** The metaclasses whose instances programs can define, with the superclass that those get when they name none. */
const definableMetaclasses = [
  { metaclass: "standard-class", kind: "standard", root: "standard-object" },
  { metaclass: "situ:funcallable-standard-class", kind: "standard", root: "situ:funcallable-standard-object" },
  { metaclass: "situ:condition-class", kind: "condition", root: "condition" },
] as const;

export function familyOf(image: Image, metaclass: LispClass): (typeof definableMetaclasses)[number] {
  const family = definableMetaclasses.find((each) => isSubclass(metaclass, libraryClass(image, each.metaclass)));
  if (family === undefined) throw simpleError`Classes of the metaclass ${metaclass.name} cannot be defined this way.`;
  return family;
}

const directSlotClass = defineStep(
  classDefinition,
  "situ:direct-slot-definition-class",
  ["class"],
  "class &rest initargs",
  (image) => libraryClass(image, "situ:standard-direct-slot-definition"),
);

/** From a canonical slot specification, a property list. A shared slot keeps the value that it had (CLHS 4.3.6). */
function makeDirectSlot(image: Image, target: LispClass, specification: Value): DirectSlot {
  const initargs = listItems(specification);
  const slot = asDirectSlot(makeSlotDefinition(image, asClass(directSlotClass(image, target, ...initargs)), initargs));
  const former = target.directSlots.find(({ name }) => name === slot.name);
  if (former?.allocation === CLASS_ALLOCATION) slot.cell = former.cell;
  return slot;
}

const [readerClass, writerClass] = ["reader", "writer"].map((kind: string) =>
  defineStep(classDefinition, `situ:${kind}-method-class`, ["class"], "class direct-slot &rest initargs", (image) =>
    libraryClass(image, `situ:standard-${kind}-method`),
  ),
);

function addAccessor(image: Image, target: LispClass, name: LispSymbol, access: SlotAccess): void {
  let method = accessorMethod(image, target, access);
  const generic = genericForMethod(image, name, method.lambdaList);
  const initargs = [...methodInitargs(image, method), symbol(":slot-definition"), access.slot];
  const methodClass = asClass(
    (access.kind === "reader" ? readerClass : writerClass)(image, target, access.slot, ...initargs),
  );
  if (methodClass !== method.class || !isPlainMetaobjectClass(image, methodClass))
    method = asMethod(image.call("make-instance", methodClass, ...initargs));
  addMethod(image, generic.callable, method);
}

function replaceAccessors(image: Image, target: LispClass, former: readonly DirectSlot[]): void {
  const isStale = ({ slotDefinition }: Method): boolean => former.some((slot: DirectSlot) => slot === slotDefinition);
  for (const method of [...target.directMethods].map(asMethod).filter(isStale))
    removeMethod(image, method.owner ?? NIL, method);
  for (const slot of target.directSlots) {
    for (const name of slot.readers) addAccessor(image, target, name, { kind: "reader", slot });
    for (const name of slot.writers) addAccessor(image, target, name, { kind: "writer", slot });
  }
}

const onClasses = ["class", "class"];

const validateSuperclass = defineStep(
  classDefinition,
  "situ:validate-superclass",
  onClasses,
  "class superclass",
  (image, a, b) => {
    const [own, other] = [asClass(a).metaclass, asClass(b).metaclass];
    const mixins = ["t", "sequence", "stream", "file-stream", "string-stream"];
    if (
      own === other ||
      mixins.some((name: string) => b === libraryClass(image, name)) ||
      asClass(b).kind === "forward-referenced"
    )
      return true;
    const standard = [libraryClass(image, "standard-class"), libraryClass(image, "situ:funcallable-standard-class")];
    return standard.includes(own) && standard.includes(other);
  },
);

function checkSuperclass(image: Image, target: LispClass, superclass: LispClass): void {
  if (isSubclass(superclass, target)) throw simpleError`The class ${target.name} would be its own superclass.`;
  if (superclass.kind === "forward-referenced" || isTrue(validateSuperclass(image, target, superclass))) return;
  throw simpleError`${target.name}, a ${target.metaclass.name}, cannot inherit from ${superclass.name}, a ${superclass.metaclass.name}, unless a method of SITU:VALIDATE-SUPERCLASS allows it.`;
}

const addSubclass = defineStep(
  classDefinition,
  "situ:add-direct-subclass",
  onClasses,
  "superclass subclass",
  (_, superclass, subclass) => {
    asClass(superclass).directSubclasses.add(asClass(subclass));
    return NIL;
  },
);

const removeSubclass = defineStep(
  classDefinition,
  "situ:remove-direct-subclass",
  onClasses,
  "superclass subclass",
  (_, superclass, subclass) => {
    asClass(superclass).directSubclasses.delete(asClass(subclass));
    return NIL;
  },
);

export const classKeywords = "&key name direct-superclasses direct-slots direct-default-initargs documentation";

/** A definition whose superclasses cannot be ordered changes nothing. */
export function initializeClass(image: Image, target: LispClass, initargs: readonly Value[]): void {
  const initarg = initargReader(initargs);
  const [given, slots, defaults] = [":direct-superclasses", ":direct-slots", ":direct-default-initargs"].map(initarg);
  const { kind, directSuperclasses, directSlots, directDefaultInitargs } = target;
  target.name = initarg(":name") ?? target.name;
  target.documentation = initarg(":documentation") ?? target.documentation;
  if ((given ?? slots ?? defaults) === undefined && kind !== "forward-referenced") return;
  const family = familyOf(image, target.metaclass);
  const named = given === undefined ? directSuperclasses : listItems(given).map(asClass);
  const superclasses = named.length > 0 ? named : [libraryClass(image, family.root)];
  for (const superclass of superclasses) checkSuperclass(image, target, superclass);
  if (slots !== undefined)
    target.directSlots = listItems(slots).map((slot: Value) => makeDirectSlot(image, target, slot));
  if (defaults !== undefined) target.directDefaultInitargs = parseInitargList(defaults);
  target.kind = family.kind;
  target.directSuperclasses = superclasses;
  try {
    unfinalize(image, target);
  } catch (fault: unknown) {
    Object.assign(target, { kind, directSuperclasses, directSlots, directDefaultInitargs });
    unfinalize(image, target);
    finalizePlainClasses(image, target);
    throw fault;
  }
  for (const each of directSuperclasses) if (!superclasses.includes(each)) removeSubclass(image, each, target);
  for (const each of superclasses) if (!directSuperclasses.includes(each)) addSubclass(image, each, target);
  if (slots !== undefined) replaceAccessors(image, target, directSlots);
  finalizePlainClasses(image, target);
}

for (const { metaclass } of definableMetaclasses) {
  defineMethod(
    classDefinition,
    "shared-initialize",
    [metaclass],
    `class slot-names &rest initargs ${classKeywords}`,
    (image, target, slotNames, initargs) => {
      fillNamedSlots(image, target, slotNames, initargs);
      // A forward-referenced class passes through here when its own class is changed, before it is defined.
      if (slotNames === T || initargs.length > 0) initializeClass(image, asClass(target), initargs);
      return target;
    },
  );
  defineMethod(
    classDefinition,
    "reinitialize-instance",
    [metaclass],
    "class &rest initargs",
    (image, object, initargs) => {
      const target = asClass(object);
      reinitialize(image, target, initargs);
      // The slots of a program's metaclass may bear on what the class inherits.
      if (!target.metaclass.isFromLibrary) unfinalize(image, target);
      finalizePlainClasses(image, target);
      refinalize(image, target);
      updateDependents(image, target, initargs);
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

defineGenericWithMethod(classDefinition, "class-name", ["class"], "class", (_, target) => asClass(target).name);

defineGenericWithMethod(classDefinition, "(setf class-name)", ["t", "class"], "name class", (image, name, target) => {
  if (asClass(target).kind === "standard") image.call("reinitialize-instance", target, symbol(":name"), name);
  else asClass(target).name = name;
  return name;
});
