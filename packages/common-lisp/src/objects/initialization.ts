// The generic functions that create and initialize instances (CLHS 7.1) and that change their class (7.2, 7.3).

import { type LispSymbol, list, listOf, NIL, type Signature, symbol, T, type Value } from "@situ-lisp/reader";
import {
  Character,
  Complex,
  checkKeywords,
  commonLispPackage,
  DoubleFloat,
  GeneralVector,
  makeString,
  Ratio,
  SingleFloat,
  simpleError,
} from "@situ-lisp/reader/internal";
import { type Image, imageState, makeHashTable, makeStructure } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asClass } from "./arguments.ts";
import { classOf, designatedClass, libraryClass } from "./classes.ts";
import { defineGeneric, defineMethod } from "./declarations.ts";
import { FuncallableInstance } from "./funcallable-instances.ts";
import { asGenericFunction, GenericFunction } from "./generic-functions.ts";
import { assertComplete } from "./inheritance.ts";
import { EqlSpecializer, Method } from "./methods.ts";
import { DirectSlot, EffectiveSlot, Instance, instanceOf, isSubclass, type Layout, LispClass } from "./model.ts";
import { changeLayout, checkInitargNames, currentLayout, fillNamedSlots } from "./slots.ts";

export const initialization = new Section();

const SHARED_INITIALIZE = symbol("shared-initialize");

/** A class that is being finalized is taken as it is. */
export function ensureFinalized(image: Image, target: LispClass): LispClass {
  if (!target.finalized && !target.isFinalizing) image.call("situ:finalize-inheritance", assertComplete(target));
  return target;
}

/** Metaobjects and funcallable instances have representations of their own. Any other class gives nothing. */
export function specialAllocator(image: Image, target: LispClass): (() => Value) | undefined {
  const layout = target.instanceLayout;
  const { structureLayout } = target;
  const inherits = (name: string): boolean => isSubclass(target, libraryClass(image, name));
  if (structureLayout !== undefined)
    return () =>
      makeStructure(
        image,
        structureLayout,
        layout.slots.map(() => NIL),
      );
  if (!inherits("situ:metaobject") && !inherits("function")) return undefined;
  if (["situ:eql-specializer", "method-combination"].some(inherits))
    throw simpleError`Only Situ itself makes instances of ${target.name}.`;
  if (inherits("situ:direct-slot-definition")) return () => new DirectSlot(layout);
  if (inherits("situ:slot-definition")) return () => new EffectiveSlot(layout);
  if (inherits("class")) return () => new LispClass(NIL, layout);
  if (inherits("method")) return () => new Method(layout);
  if (inherits("generic-function")) return () => new GenericFunction(image, layout).callable;
  return inherits("function") ? () => new FuncallableInstance(image, layout).callable : undefined;
}

export function allocateInstance(image: Image, target: LispClass): Value {
  ensureFinalized(image, target);
  if (target.kind === "built-in" || (target.kind === "structure" && target.structureLayout === undefined))
    throw simpleError`The class ${target.name} is built in, so instances of it cannot be allocated.`;
  return specialAllocator(image, target)?.() ?? new Instance(target.instanceLayout);
}

/** An instance of each built-in class that has one to spare. */
const builtInSamples = (): Value[] => [
  0,
  2n ** 64n,
  new Ratio(1n, 2n),
  new SingleFloat(0),
  new DoubleFloat(0),
  new Complex(0, 1),
  Character.of(32),
  T,
  NIL,
  list(NIL),
  makeString(""),
  new GeneralVector([]),
  makeHashTable("eql"),
  commonLispPackage,
  () => NIL,
];

export function classPrototype(image: Image, target: LispClass): Value {
  const isInstance = (sample: Value): boolean => isSubclass(classOf(image, sample), target);
  ensureFinalized(image, target);
  target.prototype ??=
    (target.kind === "built-in" ? builtInSamples().find(isInstance) : undefined) ?? allocateInstance(image, target);
  return target.prototype;
}

export function standardGeneric(image: Image, spelling: string): GenericFunction {
  return asGenericFunction(image.toFunction(symbol(spelling)));
}

export function methodsOf(image: Image, spelling: string, ...args: Value[]): Method[] {
  return standardGeneric(image, spelling).applicableMethods(args);
}

/** The initargs that a class's slots and these methods make valid (CLHS 7.1.2). */
export function validInitargs(target: LispClass, methods: readonly Method[]): Signature {
  const keys: LispSymbol[] = [
    ...target.effectiveSlots.flatMap(({ initargs }) => initargs),
    ...methods.flatMap(({ lambdaList }) => lambdaList.keys ?? []),
  ];
  const allowOtherKeys = methods.some(({ lambdaList }) => lambdaList.allowOtherKeys);
  return { required: 0, optional: 0, rest: false, keys: [...new Set(keys)], allowOtherKeys };
}

export function checkInitargs(target: LispClass, valid: Signature, initargs: readonly Value[]): void {
  checkInitargNames(initargs);
  checkKeywords(target.name, valid, initargs, 0);
}

/** What updating an instance ends with. `own` gives the applicable methods of the calling generic function. */
function checkAndInitialize(
  image: Image,
  instance: Value,
  slotNames: Value,
  initargs: Value[],
  own: () => Method[],
): Value {
  if (initargs.length > 0) {
    const target = currentLayout(image, instance).owner;
    const methods = [...own(), ...methodsOf(image, "shared-initialize", instance, slotNames)];
    checkInitargs(target, validInitargs(target, methods), initargs);
  }
  image.call(SHARED_INITIALIZE, instance, slotNames, ...initargs);
  return instance;
}

/** The valid initargs of `reinitialize-instance`, by layout. */
const reinitializations = imageState((image: Image) => {
  const cache = { valid: new Map<Layout, Signature>(), forget: (): void => cache.valid.clear() };
  for (const name of ["reinitialize-instance", "shared-initialize"]) standardGeneric(image, name).dependents.add(cache);
  return cache;
});

function validReinitargs(image: Image, instance: Value): Signature {
  const layout = currentLayout(image, instance);
  const { valid } = reinitializations(image);
  const known = valid.get(layout);
  if (known !== undefined) return known;
  const generics = ["reinitialize-instance", "shared-initialize"].map((name: string) => standardGeneric(image, name));
  const found = validInitargs(
    layout.owner,
    generics.flatMap((generic) => generic.applicableMethods([instance, NIL])),
  );
  const dependsOnInstance = generics.some(({ methods }) =>
    methods.some(({ specializers }) => specializers[0] instanceof EqlSpecializer),
  );
  if (!dependsOnInstance) valid.set(layout, found);
  return found;
}

/** What the standard method of `reinitialize-instance` does. */
export function reinitialize(image: Image, instance: Value, initargs: Value[]): Value {
  if (initargs.length > 0) checkInitargs(classOf(image, instance), validReinitargs(image, instance), initargs);
  image.call(SHARED_INITIALIZE, instance, NIL, ...initargs);
  return instance;
}

for (const [name, required] of [
  ["allocate-instance", "class"],
  ["initialize-instance", "instance"],
  ["reinitialize-instance", "instance"],
  ["shared-initialize", "instance slot-names"],
  ["change-class", "instance new-class"],
  ["update-instance-for-different-class", "previous current"],
  ["update-instance-for-redefined-class", "instance added-slots discarded-slots property-list"],
]) {
  defineGeneric(initialization, name, `${required} &rest initargs &key &allow-other-keys`);
}

defineMethod(initialization, "allocate-instance", ["class"], "class &rest initargs", (image, target) =>
  allocateInstance(image, asClass(target)),
);

for (const root of ["standard-object", "structure-object", "condition"]) {
  defineMethod(
    initialization,
    "shared-initialize",
    [root],
    "instance slot-names &rest initargs",
    (image, instance, slotNames, initargs) => {
      fillNamedSlots(image, instance, slotNames, initargs);
      return instance;
    },
  );
  defineMethod(
    initialization,
    "initialize-instance",
    [root],
    "instance &rest initargs",
    (image, instance, initargs) => {
      image.call(SHARED_INITIALIZE, instance, T, ...initargs);
      return instance;
    },
  );
  defineMethod(initialization, "reinitialize-instance", [root], "instance &rest initargs", reinitialize);
  defineMethod(
    initialization,
    "update-instance-for-redefined-class",
    [root],
    "instance added-slots discarded-slots property-list &rest initargs",
    (image, instance, added, discarded, values, initargs) =>
      checkAndInitialize(image, instance, added, initargs, () =>
        methodsOf(image, "update-instance-for-redefined-class", instance, added, discarded, values),
      ),
  );
}

defineMethod(
  initialization,
  "update-instance-for-different-class",
  ["standard-object", "standard-object"],
  "previous current &rest initargs",
  (image, previous, current, initargs) => {
    const { slotsByName } = currentLayout(image, previous);
    const added = currentLayout(image, current).slots.filter(({ name, index }) => index >= 0 && !slotsByName.has(name));
    return checkAndInitialize(image, current, listOf(added.map(({ name }) => name)), initargs, () =>
      methodsOf(image, "update-instance-for-different-class", previous, current),
    );
  },
);

/** If a method exits, the instance is left as it was. */
function changeClass(image: Image, object: Value, target: LispClass, initargs: readonly Value[]): Value {
  const layout = currentLayout(image, object);
  const instance = instanceOf(object);
  const representation = instanceOf(allocateInstance(image, target))?.constructor;
  const previous = allocateInstance(image, layout.owner);
  const copy = instanceOf(previous);
  if (instance === undefined || copy === undefined || instance.constructor !== representation)
    throw simpleError`An instance of ${classOf(image, object).name} cannot be changed into one of ${target.name}.`;
  const saved = changeLayout(instance, target.instanceLayout);
  copy.copyFrom(saved);
  try {
    image.call("update-instance-for-different-class", previous, object, ...initargs);
  } catch (exit: unknown) {
    instance.copyFrom(saved);
    throw exit;
  }
  return object;
}

for (const metaclass of ["standard-class", "situ:funcallable-standard-class"]) {
  defineMethod(
    initialization,
    "change-class",
    ["standard-object", metaclass],
    "instance new-class &rest initargs",
    (image, instance, target, initargs) => changeClass(image, instance, asClass(target), initargs),
  );
}

defineMethod(
  initialization,
  "change-class",
  ["t", "symbol"],
  "instance new-class &rest initargs",
  (image, instance, name, initargs) => image.call("change-class", instance, designatedClass(image, name), ...initargs),
);
