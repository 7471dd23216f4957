// What a class gets from its superclasses: a precedence list (CLHS 4.3.5), slots (7.5.3) and default initargs (7.1.3).
import { lisp, listOf, NIL, simpleError, T, type Value } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { type DefaultInitarg, type DirectSlot, EffectiveSlot, Layout, type LispClass } from "./model.ts";

const layoutCounts = imageState(() => ({ made: 0 }));

/** The class and all that `neighbours` leads to. */
function reachable(start: LispClass, neighbours: (from: LispClass) => Iterable<LispClass>): LispClass[] {
  const found = new Set([start]);
  for (const each of found) for (const neighbour of neighbours(each)) found.add(neighbour);
  return [...found];
}

export function withSubclasses(start: LispClass): LispClass[] {
  return reachable(start, (each: LispClass) => each.directSubclasses);
}

function computePrecedenceList(target: LispClass, ancestors: readonly LispClass[]): LispClass[] {
  const [only, second] = target.directSuperclasses;
  if (only?.finalized && second === undefined) return [target, ...only.precedenceList];
  // Each class precedes its direct superclasses, and those are in the order in which they were written.
  let constraints = ancestors.flatMap((each: LispClass) =>
    each.directSuperclasses.map((later, index, all) => ({ earlier: all[index - 1] ?? each, later })),
  );
  const remaining = new Set(ancestors);
  const result: LispClass[] = [];
  while (remaining.size > 0) {
    const free = [...remaining].filter((each: LispClass) => !constraints.some(({ later }) => later === each));
    if (free.length === 0) {
      const names = listOf([...remaining].map(({ name }) => name));
      throw simpleError`The superclasses of ${target.name} cannot be ordered: the definitions of ${names} disagree.`;
    }
    const isFree = (each: LispClass): boolean => free.includes(each);
    const rightmost = result.findLast((placed: LispClass) => placed.directSuperclasses.some(isFree));
    const next = rightmost?.directSuperclasses.find(isFree) ?? free[0];
    result.push(next);
    remaining.delete(next);
    constraints = constraints.filter(({ earlier }) => earlier !== next);
  }
  return result;
}

function computeSlots(precedenceList: readonly LispClass[]): EffectiveSlot[] {
  // Inherited slots come first, which is the order of a structure's slots.
  const specifiers = new Map<Value, DirectSlot[]>();
  for (const each of precedenceList.toReversed()) {
    for (const slot of each.directSlots) specifiers.set(slot.name, [slot, ...(specifiers.get(slot.name) ?? [])]);
  }
  let localCount = 0;
  return [...specifiers.values()].map((slots: DirectSlot[]): EffectiveSlot => {
    const { name, shared } = slots[0];
    const types = [...new Set(slots.map(({ type }) => type))].filter((type: Value) => type !== T);
    return new EffectiveSlot(name, shared === undefined ? localCount++ : -1, {
      shared,
      initargs: [...new Set(slots.flatMap(({ initargs }) => initargs))],
      initializer: slots.find(({ initializer }) => initializer !== undefined)?.initializer,
      type: types.length > 1 ? lisp`(and ${types})` : (types[0] ?? T),
      documentation: slots.find(({ documentation }) => documentation !== NIL)?.documentation ?? NIL,
    });
  });
}

function computeDefaultInitargs(precedenceList: readonly LispClass[]): DefaultInitarg[] {
  const all = precedenceList.flatMap((each: LispClass) => each.directDefaultInitargs);
  return all.filter((initarg: DefaultInitarg) => all.find(({ name }) => name === initarg.name) === initarg);
}

/** Gives a class a new layout, which makes its instances obsolete. */
export function replaceLayout(
  image: Image,
  target: LispClass,
  slots: readonly EffectiveSlot[],
  generation: number,
): void {
  target.instanceLayout.obsolete = true;
  target.instanceLayout = new Layout(layoutCounts(image).made++, slots, generation);
  target.instanceLayout.owner = target;
  target.prototype = undefined;
}

export function setSuperclasses(target: LispClass, superclasses: readonly LispClass[]): void {
  for (const former of target.directSuperclasses) former.directSubclasses.delete(target);
  target.directSuperclasses = superclasses;
  for (const superclass of superclasses) superclass.directSubclasses.add(target);
}

/** Computes all that a class inherits, or leaves it unfinalized if a superclass is still undefined. */
export function inherit(image: Image, target: LispClass): void {
  const ancestors = reachable(target, (each: LispClass) => each.directSuperclasses);
  target.finalized = false;
  target.precedenceList = ancestors;
  if (ancestors.some(({ kind }) => kind === "forward-referenced")) return;
  target.precedenceList = computePrecedenceList(target, ancestors);
  target.defaultInitargs = computeDefaultInitargs(target.precedenceList);
  replaceLayout(image, target, computeSlots(target.precedenceList), target.instanceLayout.generation);
  target.finalized = true;
}
