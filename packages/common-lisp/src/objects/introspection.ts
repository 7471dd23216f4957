// The readers of the metaobject protocol, under the names that The Art of the Metaobject Protocol gives them.

import {
  Cons,
  eql,
  fromBoolean,
  functionNameValue,
  list,
  listItems,
  listOf,
  NIL,
  programError,
  symbol,
  T,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, imageState, makeFunction, type Result, structureLayouts } from "@situ-lisp/runtime/internal";
import { asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asClass, asMethod, asSlotDefinition } from "./arguments.ts";
import { classOf, findClass, libraryClasses } from "./classes.ts";
import { defineGenericWithMethod } from "./declarations.ts";
import { chainMethods } from "./effective-methods.ts";
import { designatedCombination } from "./generic-definition.ts";
import { asGenericFunction, FuncallableInstance, GenericFunction, genericsWithMethods } from "./generic-functions.ts";
import { allocateInstance, assertFinalized } from "./initialization.ts";
import { parseLambdaList } from "./lambda-lists.ts";
import { EqlSpecializer, type Method, type Specializer } from "./methods.ts";
import { type DefaultInitarg, EffectiveSlot, instanceOf, isSubclass, type LispClass } from "./model.ts";
import { currentLayout, setSlotValue, slotValue } from "./slots.ts";

export const introspection = new Section();

/** Generic functions of one argument, each with a method on the class `specializer`. */
function defineReaders<Metaobject>(
  specializer: string,
  narrow: (value: Value) => Metaobject,
  readers: Readonly<Record<string, (metaobject: Metaobject, image: Image) => Result>>,
): void {
  for (const [name, read] of Object.entries(readers))
    defineGenericWithMethod(introspection, `situ:${name}`, [specializer], "metaobject", (image, object) =>
      read(narrow(object), image),
    );
}

function finalized(target: LispClass): LispClass {
  assertFinalized(target);
  return target;
}

function initargList(initargs: readonly DefaultInitarg[]): Value {
  return listOf(initargs.map((initarg: DefaultInitarg) => list(initarg.name, initarg.form, initarg.function)));
}

function directSubclasses(target: LispClass, image: Image): Value {
  // These classes are made on demand, and a class learns of a subclass when that is made.
  const { definitions } = image;
  for (const name of [...definitions.names(libraryClasses), ...definitions.names(structureLayouts)])
    findClass(image, name);
  return listOf([...target.directSubclasses]);
}

defineReaders("class", asClass, {
  "class-direct-superclasses": (target) => listOf(target.directSuperclasses),
  "class-direct-subclasses": directSubclasses,
  "class-direct-slots": (target) => listOf(target.directSlots),
  "class-direct-default-initargs": (target) => initargList(target.directDefaultInitargs),
  "class-precedence-list": (target) => listOf(finalized(target).precedenceList),
  "class-slots": (target) => listOf(finalized(target).effectiveSlots),
  "class-default-initargs": (target) => initargList(finalized(target).defaultInitargs),
  "class-finalized-p": (target) => target.finalized,
  "class-prototype": (target, image) => {
    target.prototype ??= allocateInstance(image, target);
    return target.prototype;
  },
  // A class is finalized as soon as all its superclasses are defined, so all that is left is to say if they are not.
  "finalize-inheritance": (target) => {
    assertFinalized(target);
    return NIL;
  },
});

defineReaders("situ:slot-definition", asSlotDefinition, {
  "slot-definition-name": (slot) => slot.name,
  "slot-definition-allocation": (slot) => symbol(slot.shared === undefined ? ":instance" : ":class"),
  "slot-definition-initargs": (slot) => listOf(slot.initargs),
  "slot-definition-initform": (slot) => slot.initializer?.form ?? NIL,
  "slot-definition-initfunction": (slot) => slot.initializer?.function ?? NIL,
  "slot-definition-type": (slot) => slot.type,
});

defineReaders("situ:direct-slot-definition", asSlotDefinition, {
  "slot-definition-readers": (slot) => listOf(slot.readers.map(functionNameValue)),
  "slot-definition-writers": (slot) => listOf(slot.writers.map(functionNameValue)),
});

defineReaders("situ:effective-slot-definition", asSlotDefinition, {
  "slot-definition-location": (slot) => (slot instanceof EffectiveSlot && slot.index >= 0 ? slot.index : NIL),
});

defineReaders("generic-function", asGenericFunction, {
  "generic-function-name": (generic) => generic.name,
  "generic-function-methods": (generic) => listOf(generic.methods),
  "generic-function-lambda-list": (generic) => generic.lambdaList?.written ?? NIL,
  "generic-function-method-class": (generic) => generic.methodClass,
  "generic-function-method-combination": (generic) => generic.combination,
  "generic-function-declarations": (generic) => generic.declarations,
  "generic-function-argument-precedence-order": ({ precedenceOrder, lambdaList }) =>
    listOf(precedenceOrder.map((index: number) => lambdaList?.items[index] ?? NIL)),
});

/** Only eql specializers that a program has been shown are kept here, so that it sees one for each object. */
const shownSpecializers = imageState((): EqlSpecializer[] => []);

function interned(image: Image, specializer: Specializer): Specializer {
  if (!(specializer instanceof EqlSpecializer)) return specializer;
  const shown = shownSpecializers(image);
  const known = shown.find(({ object }) => eql(object, specializer.object));
  if (known === undefined) shown.push(specializer);
  return known ?? specializer;
}

defineReaders("method", asMethod, {
  "method-specializers": (method, image) => listOf(method.specializers.map((each) => interned(image, each))),
  "method-lambda-list": (method) => method.lambdaList.written,
  "method-generic-function": (method) => method.owner ?? NIL,
  "method-function": (method, image) =>
    makeFunction(image, NIL, "arguments next-methods", (_, args, next) =>
      image.valuesOf(method.body(chainMethods(listItems(next).map(asMethod)), method)(...listItems(args))),
    ),
});

defineReaders("situ:standard-accessor-method", asMethod, {
  "accessor-method-slot-definition": ({ specializers, access }) =>
    asClass(specializers.at(-1) ?? NIL).directSlots.find(({ name }) => name === access?.slotName) ?? NIL,
});

function directMethods(specializer: Value, image: Image): Method[] {
  const isSame = (other: Specializer): boolean =>
    other instanceof EqlSpecializer && specializer instanceof EqlSpecializer
      ? eql(other.object, specializer.object)
      : other === specializer;
  return [...genericsWithMethods(image)].flatMap(({ methods }) =>
    methods.filter(({ specializers }) => specializers.some(isSame)),
  );
}

defineReaders("situ:specializer", (specializer: Value) => specializer, {
  "specializer-direct-methods": (specializer, image) => listOf(directMethods(specializer, image)),
  "specializer-direct-generic-functions": (specializer, image) =>
    listOf([...new Set(directMethods(specializer, image).map(({ owner }) => owner ?? NIL))]),
});

function slotAt(image: Image, object: Value, location: Value): Value {
  const slot = currentLayout(image, object).slots.find(({ index }) => index >= 0 && index === location);
  if (slot === undefined) throw programError`${object} has no slot at the location ${location}.`;
  return slot.name;
}

for (const name of ["situ:standard-instance-access", "situ:funcallable-standard-instance-access"]) {
  introspection.defineFunction(name, "instance location", (image, object, location) =>
    slotValue(image, object, slotAt(image, object, location)),
  );
  introspection.defineFunction(`(setf ${name})`, "value instance location", (image, value, object, location) => {
    setSlotValue(image, object, slotAt(image, object, location), value);
    return value;
  });
}

introspection.defineFunction("situ:intern-eql-specializer", "object", (image, object) =>
  interned(image, new EqlSpecializer(object)),
);

introspection.defineFunction("situ:eql-specializer-object", "specializer", (_, specializer) => {
  if (specializer instanceof EqlSpecializer) return specializer.object;
  throw typeError(specializer, "situ:eql-specializer");
});

defineGenericWithMethod(
  introspection,
  "situ:compute-applicable-methods-using-classes",
  ["generic-function"],
  "generic classes",
  (image, object, written) => {
    const [generic, given] = [asGenericFunction(object), listItems(written).map(asClass)];
    if (given.length < generic.precedenceOrder.length)
      throw programError`${written} are too few classes for ${object}.`;
    const mayApply = (specializer: Specializer, index: number): boolean =>
      specializer instanceof EqlSpecializer
        ? classOf(image, specializer.object) === given[index]
        : isSubclass(given[index], specializer);
    const isOpen = generic.methods.some(
      ({ specializers }) => specializers.every(mayApply) && specializers.some((each) => each instanceof EqlSpecializer),
    );
    return [listOf(generic.methodsFor(given, [])), fromBoolean(!isOpen)];
  },
);

defineGenericWithMethod(
  introspection,
  "situ:find-method-combination",
  ["generic-function"],
  "generic name options",
  (image, _, name, options) => designatedCombination(image, list(name, ...listItems(options))),
);

introspection.defineFunction("situ:extract-lambda-list", "specialized-lambda-list", (_, written) => {
  const { items, required } = parseLambdaList(written);
  return listOf(
    items.map((item: Value, index: number) => (index < required && item instanceof Cons ? item.car : item)),
  );
});

introspection.defineFunction("situ:extract-specializer-names", "specialized-lambda-list", (_, written) => {
  const { items, required } = parseLambdaList(written);
  return listOf(
    items
      .slice(0, required)
      .map((item: Value) => (item instanceof Cons && item.cdr instanceof Cons ? item.cdr.car : T)),
  );
});

introspection.defineFunction("situ:set-funcallable-instance-function", "instance function", (_, object, behaviour) => {
  const instance = instanceOf(object);
  if (!(instance instanceof FuncallableInstance)) throw typeError(object, "situ:funcallable-standard-object");
  instance.behaviour = asFunction(behaviour);
  if (instance instanceof GenericFunction) instance.forget();
  return behaviour;
});
