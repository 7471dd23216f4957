// Making instances and reaching their slots by name, for standard objects, conditions and structures alike.

import { listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol, ListBuilder, programError, typeError } from "@situ-lisp/reader/internal";
import { type Image, Structure } from "@situ-lisp/runtime/internal";
import { layoutOf } from "./classes.ts";
import { READ_SLOT, TEST_SLOT, WRITE_SLOT } from "./hooks.ts";
import { type EffectiveSlot, Instance, instanceOf, type Layout, type LispClass } from "./model.ts";

/** The value of a slot of the object's own layout, or nothing if it is unbound. */
export function readSlot(object: Value, slot: EffectiveSlot): Value | undefined {
  if (slot.index < 0) return slot.shared?.value;
  return object instanceof Structure ? object.get(slot.index) : instanceOf(object)?.get(slot.index);
}

/** Undefined makes the slot unbound. A structure has no unbound slots, and gets NIL. */
export function writeSlot(object: Value, slot: EffectiveSlot, value: Value | undefined): void {
  const instance = instanceOf(object);
  if (slot.shared !== undefined) slot.shared.value = value;
  else if (instance !== undefined) instance.set(slot.index, value);
  else if (object instanceof Structure) object.set(slot.index, value ?? NIL);
}

/**
 * Moves an instance to another layout, and returns a copy of it as it was. Local slots keep the values of the old
 * slots of the same names.
 */
export function changeLayout(instance: Instance, layout: Layout): Instance {
  const saved = new Instance(instance.layout).copyFrom(instance);
  instance.reset(layout);
  for (const { name, index } of layout.slots) {
    const former = saved.layout.slotsByName.get(name);
    if (index >= 0 && former !== undefined) instance.set(index, readSlot(saved, former));
  }
  return saved;
}

/** CLHS 4.3.6. If a method exits, the instance is left as it was, to be updated at its next use. */
function updateObsoleteInstance(image: Image, object: Value, instance: Instance): void {
  const former = instance.layout;
  const current = former.owner.instanceLayout;
  const [added, discarded, values] = [new ListBuilder(), new ListBuilder(), new ListBuilder()];
  for (const { name, index } of current.slots) if (index >= 0 && !former.slotsByName.has(name)) added.add(name);
  for (const { name, index } of former.slots) {
    if (index < 0 || (current.slotsByName.get(name)?.index ?? -1) >= 0) continue;
    discarded.add(name);
    const value = instance.get(index);
    if (value !== undefined) for (const item of [name, value]) values.add(item);
  }
  const saved = changeLayout(instance, current);
  if (former.generation === current.generation) return;
  try {
    image.call("update-instance-for-redefined-class", object, added.finish(), discarded.finish(), values.finish());
  } catch (exit: unknown) {
    instance.copyFrom(saved);
    throw exit;
  }
}

/** The layout of any object, once it has caught up with redefinitions of its class. */
export function currentLayout(image: Image, object: Value): Layout {
  const layout = layoutOf(image, object);
  const instance = layout.obsolete ? instanceOf(object) : undefined;
  if (instance === undefined) return layout;
  updateObsoleteInstance(image, object, instance);
  return currentLayout(image, object);
}

export function findSlot(image: Image, object: Value, name: Value): EffectiveSlot | undefined {
  return currentLayout(image, object).slotsByName.get(name);
}

/** What the standard method of `(setf slot-value-using-class)` does. */
export function storeSlot(image: Image, object: Value, slot: EffectiveSlot, value: Value): void {
  // Compiled code relies on the types of a structure's slots.
  if (object instanceof Structure && image.call("typep", value, slot.type) === NIL)
    image.signal(typeError(value, slot.type));
  writeSlot(object, slot, value);
}

export function isSlotBound(image: Image, object: Value, layout: Layout, slot: EffectiveSlot): boolean {
  if (layout.isHooked(slot)) return image.call(TEST_SLOT, layout.owner, object, slot) !== NIL;
  return readSlot(object, slot) !== undefined;
}

/** Nothing if the slot is missing or unbound. */
export function peekSlot(image: Image, object: Value, name: Value): Value | undefined {
  const layout = currentLayout(image, object);
  const slot = layout.slotsByName.get(name);
  return slot && isSlotBound(image, object, layout, slot) ? slotValue(image, object, name) : undefined;
}

/** As `slot-value`. */
export function slotValue(image: Image, object: Value, name: Value): Value {
  const layout = currentLayout(image, object);
  const slot = layout.slotsByName.get(name);
  if (slot === undefined) return image.call("slot-missing", layout.owner, object, name, symbol("slot-value"));
  if (layout.isHooked(slot)) return image.call(READ_SLOT, layout.owner, object, slot);
  return readSlot(object, slot) ?? image.call("slot-unbound", layout.owner, object, name);
}

export function setSlotValue(image: Image, object: Value, name: Value, value: Value): void {
  const layout = currentLayout(image, object);
  const slot = layout.slotsByName.get(name);
  if (slot === undefined) image.call("slot-missing", layout.owner, object, name, symbol("setf"), value);
  else if (layout.isHooked(slot)) image.call(WRITE_SLOT, value, layout.owner, object, slot);
  else storeSlot(image, object, slot, value);
}

/** The initargs, followed by the class's defaults for those that are absent (CLHS 7.1.3). */
export function withDefaultInitargs(target: LispClass, initargs: readonly Value[]): readonly Value[] {
  if (target.defaultInitargs.length === 0) return initargs;
  const result = [...initargs];
  for (const initarg of target.defaultInitargs) {
    const supplied = initargs.some((item: Value, index: number) => index % 2 === 0 && item === initarg.name);
    if (!supplied) result.push(initarg.name, initarg.function());
  }
  return result;
}

/** For a short array this is quicker than `includes`, which is a call into the engine. */
export function isAmong(item: Value, items: readonly Value[]): boolean {
  for (let index = 0; index < items.length; index++) if (items[index] === item) return true;
  return false;
}

/** What the standard method of `shared-initialize` does. `wantsInitform` says which slots may get theirs. */
export function fillSlots(
  image: Image,
  object: Value,
  initargs: readonly Value[],
  wantsInitform: (name: Value) => boolean,
): void {
  const layout = currentLayout(image, object);
  for (const slot of layout.slots) {
    let index = 0;
    while (index < initargs.length && !isAmong(initargs[index], slot.initargs)) index += 2;
    let value = index < initargs.length ? initargs[index + 1] : undefined;
    if (value === undefined && slot.initfunction !== undefined && wantsInitform(slot.name)) {
      const isBound =
        instanceOf(object)?.layout === layout
          ? isSlotBound(image, object, layout, slot)
          : peekSlot(image, object, slot.name) !== undefined;
      if (!isBound) value = slot.initfunction();
    }
    if (value === undefined) continue;
    // An initform may have changed the object's class.
    if (instanceOf(object)?.layout === layout && !layout.isHooked(slot)) writeSlot(object, slot, value);
    else setSlotValue(image, object, slot.name, value);
  }
}

/**
 * An instance of a finalized class, filled from alternating initargs and values, default initargs and initforms.
 * It checks nothing and runs no methods; for that, call `make-instance`.
 */
export function makeInstance(image: Image, target: LispClass, initargs: readonly Value[] = []): Instance {
  const instance = new Instance(target.instanceLayout);
  fillSlots(image, instance, withDefaultInitargs(target, initargs), () => true);
  return instance;
}

export function checkInitargNames(initargs: readonly Value[]): void {
  for (let index = 0; index < initargs.length; index += 2) {
    if (!(initargs[index] instanceof LispSymbol))
      throw programError`${initargs[index]} cannot be an initarg, because it is not a symbol.`;
  }
}

/** `slotNames` is a list, or T for all. */
export function fillNamedSlots(image: Image, object: Value, slotNames: Value, initargs: readonly Value[]): void {
  checkInitargNames(initargs);
  const names = slotNames === T ? undefined : listItems(slotNames);
  fillSlots(image, object, initargs, (name: Value) => names?.includes(name) ?? true);
}
