// What a class gets from its superclasses: a precedence list (CLHS 4.3.5), slots (7.5.3) and default initargs (7.1.3).

import { type LispSymbol, lisp, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { simpleError } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { hookedSlots } from "./hooks.ts";
import {
  CLASS_ALLOCATION,
  type DefaultInitarg,
  type DirectSlot,
  EffectiveSlot,
  INSTANCE_ALLOCATION,
  Layout,
  type LispClass,
  type SlotProperties,
} from "./model.ts";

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

export function withSuperclasses(start: LispClass): LispClass[] {
  return reachable(start, (each: LispClass) => each.directSuperclasses);
}

function undefinedSuperclass(target: LispClass): LispClass | undefined {
  return target.finalized ? undefined : withSuperclasses(target).find(({ kind }) => kind === "forward-referenced");
}

/** Whether all the superclasses are defined. */
export function isComplete(target: LispClass): boolean {
  return undefinedSuperclass(target) === undefined;
}

export function assertComplete(target: LispClass): LispClass {
  const missing = undefinedSuperclass(target);
  if (missing === undefined) return target;
  throw simpleError`The class ${target.name} cannot be used until the class ${missing.name} is defined.`;
}

interface OrderNode {
  readonly class: LispClass;
  readonly followers: OrderNode[];
  /** How many of the classes that must precede it have not been placed. */
  waitsFor: number;
}

/** Of the classes that could come next, the one that has a direct subclass furthest to the right. */
function preferredIndex(free: readonly OrderNode[], placed: readonly LispClass[]): number {
  for (let position = placed.length - 1; position >= 0; position--) {
    const index = free.findIndex((node: OrderNode) => placed[position].directSuperclasses.includes(node.class));
    if (index >= 0) return index;
  }
  return 0;
}

export function computePrecedenceList(target: LispClass): LispClass[] {
  const [only, second] = target.directSuperclasses;
  if (only?.finalized && only.metaclass.isFromLibrary && second === undefined) return [target, ...only.precedenceList];
  // Each class precedes its direct superclasses, and those are in the order in which they were written.
  const nodes = new Map<LispClass, OrderNode>();
  const nodeOf = (each: LispClass): OrderNode => {
    const node = nodes.get(each) ?? { class: each, followers: [], waitsFor: 0 };
    nodes.set(each, node);
    return node;
  };
  const free = [nodeOf(target)];
  for (const node of nodes.values()) {
    let earlier = node;
    for (const superclass of node.class.directSuperclasses) {
      const later = nodeOf(superclass);
      earlier.followers.push(later);
      later.waitsFor++;
      earlier = later;
    }
  }
  if (free[0].waitsFor > 0) free.pop();
  const result: LispClass[] = [];
  while (free.length > 0) {
    const [next] = free.splice(free.length === 1 ? 0 : preferredIndex(free, result), 1);
    result.push(next.class);
    for (const follower of next.followers) if (--follower.waitsFor === 0) free.push(follower);
  }
  if (result.length === nodes.size) return result;
  const names = listOf([...nodes.keys()].filter((each: LispClass) => !result.includes(each)).map(({ name }) => name));
  throw simpleError`The superclasses of ${target.name} cannot be ordered: the definitions of ${names} disagree.`;
}

/**
 * From the direct slots of each class of a precedence list, those of each name, the most specific first. Inherited
 * names come first, which is the order of a structure's slots.
 */
export function groupSlots(byClass: readonly (readonly DirectSlot[])[]): Map<LispSymbol, DirectSlot[]> {
  const groups = new Map<LispSymbol, DirectSlot[]>();
  for (const slots of byClass.toReversed())
    for (const slot of slots) groups.set(slot.name, [slot].concat(groups.get(slot.name) ?? []));
  return groups;
}

export function mergeSlots(name: LispSymbol, slots: readonly SlotProperties[]): SlotProperties {
  const types: Value[] = [];
  const initargs: LispSymbol[] = [];
  for (const slot of slots) {
    if (slot.type !== T && !types.includes(slot.type)) types.push(slot.type);
    for (const initarg of slot.initargs) if (!initargs.includes(initarg)) initargs.push(initarg);
  }
  const initialized = slots.find(({ initfunction }) => initfunction !== undefined);
  return {
    name,
    initform: initialized?.initform ?? NIL,
    initfunction: initialized?.initfunction,
    initargs,
    type: types.length > 1 ? lisp`(and ${types})` : (types[0] ?? T),
    allocation: slots[0]?.allocation ?? INSTANCE_ALLOCATION,
    documentation: slots.find(({ documentation }) => documentation !== NIL)?.documentation ?? NIL,
    readers: [],
    writers: [],
  };
}

/** Gives a place to each slot that should have one, and has none yet. */
export function locateSlots(
  slots: EffectiveSlot[],
  groups: ReadonlyMap<LispSymbol, readonly DirectSlot[]>,
  allocationOf: (slot: EffectiveSlot) => Value,
): EffectiveSlot[] {
  const taken = new Set<number>();
  let count = slots.reduce((sum: number, { index }) => Math.max(sum, index + 1), 0);
  for (const slot of slots) {
    const allocation = allocationOf(slot);
    if (allocation === CLASS_ALLOCATION) slot.shared ??= groups.get(slot.name)?.[0].cell ?? { value: undefined };
    if (allocation !== INSTANCE_ALLOCATION) slot.index = -1;
    else if (slot.index < 0 || taken.has(slot.index)) slot.index = count++;
    taken.add(slot.index);
  }
  return slots;
}

/** From those of each class of a precedence list. */
export function computeDefaultInitargs(byClass: readonly (readonly DefaultInitarg[])[]): DefaultInitarg[] {
  const all = byClass.flat();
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
  target.instanceLayout = new Layout(++layoutCounts(image).made, slots, generation, hookedSlots(image, target, slots));
  target.instanceLayout.owner = target;
  target.prototype = undefined;
}

/** For when the methods on slots have changed. Instances move to a new layout unnoticed. */
export function updateHookedSlots(image: Image, root: LispClass): void {
  for (const each of withSubclasses(root)) {
    const { slots, generation, hookedSlots: former } = each.instanceLayout;
    if (former.length > 0 || hookedSlots(image, each, slots).length > 0) replaceLayout(image, each, slots, generation);
  }
}

/** Finalizes a class whose precedence list is known, as the standard methods of the metaobject protocol would. */
export function inherit(image: Image, target: LispClass, slotClass: () => LispClass): void {
  const { precedenceList } = target;
  const groups = groupSlots(precedenceList.map(({ directSlots }) => directSlots));
  const slots = [...groups].map(([name, direct]) =>
    new EffectiveSlot(slotClass().instanceLayout).define(mergeSlots(name, direct)),
  );
  target.defaultInitargs = computeDefaultInitargs(precedenceList.map((each: LispClass) => each.directDefaultInitargs));
  replaceLayout(
    image,
    target,
    locateSlots(slots, groups, ({ allocation }) => allocation),
    target.instanceLayout.generation,
  );
  target.finalized = target.hasBeenFinalized = true;
}
