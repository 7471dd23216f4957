// Which of the library's generic functions a program has added methods to. The metaobject protocol is made of such
// functions. Where no program's method could apply, the library does their work directly, and may cache the outcome.
import { eql, type LispSymbol, symbol, type Value } from "@situ-lisp/reader";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { EqlSpecializer, type Method, type Specializer } from "./methods.ts";
import { type EffectiveSlot, isSubclass, type LispClass } from "./model.ts";

/** By the name of the generic function. */
export const addedMethods: (image: Image) => Map<LispSymbol, readonly Method[]> = imageState(() => new Map());

export function hasAddedMethods(image: Image, name: LispSymbol): boolean {
  return (addedMethods(image).get(name)?.length ?? 0) > 0;
}

/** What is known of an argument: its class, and perhaps the object. Undefined stands for any argument. */
export type KnownArgument = { readonly class: LispClass; readonly object?: Value } | undefined;

export function knownObject(object: Value & { readonly class: LispClass }): KnownArgument {
  return { class: object.class, object };
}

function mayApply(specializer: Specializer, argument: KnownArgument): boolean {
  if (argument === undefined) return true;
  if (!(specializer instanceof EqlSpecializer)) return isSubclass(argument.class, specializer);
  return argument.object !== undefined && eql(specializer.object, argument.object);
}

/** Whether a program's method may apply in a call of one of these generic functions. */
export function isHooked(image: Image, names: readonly LispSymbol[], ...args: KnownArgument[]): boolean {
  const added = addedMethods(image);
  const applies = ({ specializers }: Method): boolean =>
    specializers.every((each, index) => mayApply(each, args[index]));
  return added.size > 0 && names.some((name: LispSymbol) => added.get(name)?.some(applies));
}

export const READ_SLOT = symbol("situ:slot-value-using-class");
export const WRITE_SLOT = symbol("(setf situ:slot-value-using-class)");
export const TEST_SLOT = symbol("situ:slot-boundp-using-class");
export const UNBIND_SLOT = symbol("situ:slot-makunbound-using-class");
export const slotHooks: readonly LispSymbol[] = [READ_SLOT, TEST_SLOT, UNBIND_SLOT, WRITE_SLOT];

/** The slots of a class that must be reached through the generic functions. */
export function hookedSlots(image: Image, owner: LispClass, slots: readonly EffectiveSlot[]): EffectiveSlot[] {
  const isExtended = slotHooks.some((name: LispSymbol) => hasAddedMethods(image, name));
  return slots.filter((slot: EffectiveSlot): boolean => {
    if (slot.index < 0 && slot.shared === undefined) return true;
    if (!isExtended) return false;
    const args = [knownObject(owner), undefined, knownObject(slot)];
    return isHooked(image, slotHooks.slice(0, -1), ...args) || isHooked(image, [WRITE_SLOT], undefined, ...args);
  });
}

const allocationHooks = ["make-instance", "allocate-instance"].map(symbol);
const initializationHooks = ["initialize-instance", "reinitialize-instance", "shared-initialize"].map(symbol);

/** Whether metaobjects of a class can be made and initialized without calling the generic functions. */
export function isPlainMetaobjectClass(image: Image, target: LispClass): boolean {
  return (
    target.isFromLibrary &&
    !isHooked(image, allocationHooks, knownObject(target)) &&
    !isHooked(image, initializationHooks, { class: target })
  );
}
