// The class finalization protocol (AMOP 5.5.2). A class of one of the library's metaclasses is finalized, directly,
// as soon as its superclasses exist. Any other waits until it is first used, because its metaclass's methods may rely
// on all that initialization does to it, and then goes through the generic functions here.
import { list, listItems, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFunction, asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asClass, asDirectSlot, asEffectiveSlot } from "./arguments.ts";
import { finalizeDirectly, libraryClass } from "./classes.ts";
import { defineAroundMethod, defineGenericWithMethod, defineStep } from "./declarations.ts";
import { forgetCaches } from "./generic-functions.ts";
import { isHooked, knownObject } from "./hooks.ts";
import {
  assertComplete,
  computeDefaultInitargs,
  computePrecedenceList,
  groupSlots,
  isComplete,
  locateSlots,
  mergeSlots,
  replaceLayout,
  withSubclasses,
  withSuperclasses,
} from "./inheritance.ts";
import { ensureFinalized } from "./initialization.ts";
import type { DefaultInitarg, DirectSlot, EffectiveSlot, Layout, LispClass, SharedSlot } from "./model.ts";
import { makeSlotDefinition, reportedProperties, slotInitargs } from "./slot-definitions.ts";

export const finalization = new Section();

const precedenceHooks = [symbol("situ:compute-class-precedence-list")];
const hooks = [
  ...precedenceHooks,
  ...[
    "situ:finalize-inheritance",
    "situ:compute-slots",
    "situ:compute-effective-slot-definition",
    "situ:effective-slot-definition-class",
    "situ:compute-default-initargs",
  ].map(symbol),
];

function followsProtocol(image: Image, target: LispClass): boolean {
  return target.kind === "standard" && (!target.metaclass.isFromLibrary || isHooked(image, hooks, knownObject(target)));
}

export function initargList(initargs: readonly DefaultInitarg[]): Value {
  return listOf(initargs.map((initarg: DefaultInitarg) => list(initarg.name, initarg.form, initarg.function)));
}

export function parseInitargList(specifications: Value): DefaultInitarg[] {
  return listItems(specifications).map((specification: Value): DefaultInitarg => {
    const [name, form, initfunction] = listItems(specification);
    return { name, form, function: asFunction(initfunction ?? NIL) };
  });
}

const onClass = ["class"];

const directSlotsOf = defineStep(finalization, "situ:class-direct-slots", onClass, "class", (_, target) =>
  listOf(asClass(target).directSlots),
);

const directInitargsOf = defineStep(finalization, "situ:class-direct-default-initargs", onClass, "class", (_, target) =>
  initargList(asClass(target).directDefaultInitargs),
);

defineGenericWithMethod(finalization, "situ:class-precedence-list", onClass, "class", (image, object) => {
  const target = asClass(object);
  assertComplete(target);
  if (isHooked(image, precedenceHooks, knownObject(target))) ensureFinalized(image, target);
  return listOf(target.precedenceList);
});

const orderSuperclasses = defineStep(
  finalization,
  "situ:compute-class-precedence-list",
  onClass,
  "class",
  (_, target) => listOf(computePrecedenceList(assertComplete(asClass(target)))),
);

const effectiveSlotClass = defineStep(
  finalization,
  "situ:effective-slot-definition-class",
  onClass,
  "class &rest initargs",
  (image) => libraryClass(image, "situ:standard-effective-slot-definition"),
);

const computeEffectiveSlot = defineStep(
  finalization,
  "situ:compute-effective-slot-definition",
  onClass,
  "class name direct-slots",
  (image, target, name, directSlots) => {
    const specifiers = listItems(directSlots).map((slot: Value) => reportedProperties(image, asDirectSlot(slot)));
    const initargs = slotInitargs(mergeSlots(asSymbol(name), specifiers));
    return makeSlotDefinition(image, asClass(effectiveSlotClass(image, target, ...initargs)), initargs);
  },
);

function inheritedSlots(image: Image, target: LispClass): DirectSlot[][] {
  return target.precedenceList.map((each: LispClass) => listItems(directSlotsOf(image, each)).map(asDirectSlot));
}

const computeSlots = defineStep(finalization, "situ:compute-slots", onClass, "class", (image, target) => {
  const groups = [...groupSlots(inheritedSlots(image, asClass(target)))];
  return listOf(groups.map(([name, slots]) => computeEffectiveSlot(image, target, name, listOf(slots))));
});

function located(image: Image, target: LispClass, slots: Value): EffectiveSlot[] {
  const effective = listItems(slots).map(asEffectiveSlot);
  const allocationOf = (slot: EffectiveSlot): Value => reportedProperties(image, slot).allocation;
  return locateSlots(effective, groupSlots(inheritedSlots(image, target)), allocationOf);
}

// So the order of the list that the primary methods give decides the locations.
defineAroundMethod(finalization, "situ:compute-slots", onClass, "class", (image, next, target) =>
  listOf(located(image, asClass(target), next(target))),
);

const computeInitargs = defineStep(finalization, "situ:compute-default-initargs", onClass, "class", (image, target) => {
  const direct = asClass(target).precedenceList.map((each: LispClass) =>
    parseInitargList(directInitargsOf(image, each)),
  );
  return initargList(computeDefaultInitargs(direct));
});

function hasSameLocalSlots(a: Layout, b: Layout): boolean {
  const sameSlot = ({ name, index }: EffectiveSlot): boolean => index < 0 || b.slotsByName.get(name)?.index === index;
  return a.localSlotCount === b.localSlotCount && a.slots.every(sameSlot);
}

/** A superclass that has been finalized has seen to its own. */
function initializeSharedSlots(target: LispClass): void {
  const isOwn = (cell: SharedSlot): boolean =>
    target.precedenceList.some(
      (each: LispClass) => (each === target || !each.finalized) && each.directSlots.some((slot) => slot.cell === cell),
    );
  for (const { shared, initfunction } of target.effectiveSlots)
    if (shared !== undefined && isOwn(shared)) shared.value ??= initfunction?.();
}

/** `compute` gives a class all that it inherits. Instances that it had before may then need updating. */
function finalizeWith(image: Image, target: LispClass, compute: () => void): void {
  const former = target.hasBeenFinalized ? target.instanceLayout : undefined;
  compute();
  if (former !== undefined) forgetCaches(image);
  if (former !== undefined && !hasSameLocalSlots(former, target.instanceLayout))
    image.call("make-instances-obsolete", target);
  initializeSharedSlots(target);
}

function finalizeByProtocol(image: Image, target: LispClass): void {
  target.isFinalizing = true;
  try {
    target.precedenceList = listItems(orderSuperclasses(image, target)).map(asClass);
    const slots = located(image, target, computeSlots(image, target));
    target.defaultInitargs = parseInitargList(computeInitargs(image, target));
    replaceLayout(image, target, slots, target.instanceLayout.generation);
    target.finalized = target.hasBeenFinalized = true;
  } finally {
    target.isFinalizing = false;
  }
}

const finalizeInheritance = defineStep(finalization, "situ:finalize-inheritance", onClass, "class", (image, object) => {
  const target = assertComplete(asClass(object));
  // Programs call this freely, and without hooks it would come to the same again.
  const isSettled = target.finalized && (target.kind !== "standard" || !isHooked(image, hooks, knownObject(target)));
  if (!isSettled && !target.isFinalizing) finalizeWith(image, target, () => finalizeByProtocol(image, target));
  return NIL;
});

/** For when a class has new superclasses or slots. It runs no Lisp code, and throws if they cannot be ordered. */
export function unfinalize(image: Image, target: LispClass): void {
  const affected = withSubclasses(target);
  if (affected.some(({ hasBeenFinalized }) => hasBeenFinalized)) forgetCaches(image);
  for (const each of affected) each.finalized = false;
  for (const each of affected) {
    const canOrder = isComplete(each) && !isHooked(image, precedenceHooks, knownObject(each));
    each.precedenceList = canOrder ? computePrecedenceList(each) : withSuperclasses(each);
  }
}

function unfinalizedBelow(target: LispClass): LispClass[] {
  return withSubclasses(target).filter((each: LispClass) => !each.finalized && isComplete(each));
}

export function finalizePlainClasses(image: Image, target: LispClass): void {
  for (const each of unfinalizedBelow(target))
    if (!followsProtocol(image, each)) finalizeWith(image, each, () => finalizeDirectly(image, each));
}

/** Once a redefinition is complete, the classes that may have instances must catch up. */
export function refinalize(image: Image, target: LispClass): void {
  for (const each of unfinalizedBelow(target))
    if (each.hasBeenFinalized && !each.finalized) finalizeInheritance(image, each);
}
