// Instances, classes and slots, as data. An instance points to a layout rather than to its class, so that
// redefining a class is making a new layout: every cache is keyed on layouts, and old instances miss them all.
import { type LispFunction, type LispSymbol, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { inherit, LispObject } from "@situ-lisp/reader/internal";
import type { StructureLayout } from "@situ-lisp/runtime/internal";

/** Where a slot with `:allocation :class` keeps its value. Undefined while unbound. */
export interface SharedSlot {
  value: Value | undefined;
}

export interface DefaultInitarg {
  readonly name: Value;
  readonly form: Value;
  readonly function: LispFunction;
}

/** What the instances of one version of a class share. */
export class Layout {
  owner!: LispClass;
  /** Set when the class has a newer layout. */
  obsolete = false;
  readonly slotsByName = new Map<Value, EffectiveSlot>();
  readonly localSlotCount: number;
  /** What an instance copies for the local slots that are not fields. V8 stores all the copies in one way. */
  readonly unboundSlots: SlotContent[];

  constructor(
    /** The layouts of an image are numbered from 1. One that has no slots, and never had instances, may have 0. */
    readonly hash: number,
    readonly slots: readonly EffectiveSlot[],
    /** Goes up with `make-instances-obsolete`. Between layouts of one generation, instances move unnoticed. */
    readonly generation: number = 0,
    /** The slots that are reached through `slot-value-using-class` and its relatives. */
    readonly hookedSlots: readonly EffectiveSlot[] = [],
  ) {
    for (const slot of slots) this.slotsByName.set(slot.name, slot);
    this.localSlotCount = slots.reduce((count: number, { index }) => Math.max(count, index + 1), 0);
    this.unboundSlots = new Array<SlotContent>(Math.max(0, this.localSlotCount - inlineSlots)).fill(undefined);
  }

  isHooked(slot: EffectiveSlot): boolean {
    return this.hookedSlots.length > 0 && this.hookedSlots.includes(slot);
  }

  /** Where an instance has a slot that may be read and written on the spot; or else -1. */
  directIndex(name: Value): number {
    const slot = this.slotsByName.get(name);
    return slot === undefined || this.isHooked(slot) ? -1 : slot.index;
  }
}

/** Undefined while unbound. */
export type SlotContent = Value | undefined;

export const inlineSlots = 4;
/** The field of an instance that has a local slot, for generated code. */
export function slotField(index: number): string {
  return index < inlineSlots ? `slot${index}` : `moreSlots[${index - inlineSlots}]`;
}

function copySlots(slots: SlotContent[]): SlotContent[] {
  return slots.length === 0 ? slots : slots.slice();
}

/** A standard object or a condition. Its first local slots are fields, so that a small one is a single allocation. */
export class Instance {
  declare layout: Layout;
  declare private slot0: SlotContent;
  declare private slot1: SlotContent;
  declare private slot2: SlotContent;
  declare private slot3: SlotContent;
  declare private moreSlots: SlotContent[];

  /** `moreSlots` is what the local slots that are not fields start as. */
  constructor(layout: Layout, moreSlots: SlotContent[] = layout.unboundSlots) {
    if (new.target !== Instance) {
      this.reset(layout);
      return;
    }
    // These stores repeat those of `reset`, which meet so many kinds of metaobject that V8 does not optimise them.
    this.layout = layout;
    this.slot0 = undefined;
    this.slot1 = undefined;
    this.slot2 = undefined;
    this.slot3 = undefined;
    this.moreSlots = copySlots(moreSlots);
  }

  /** Gives the instance a layout, with all its local slots unbound. */
  reset(layout: Layout): void {
    this.layout = layout;
    this.slot0 = undefined;
    this.slot1 = undefined;
    this.slot2 = undefined;
    this.slot3 = undefined;
    this.moreSlots = copySlots(layout.unboundSlots);
  }

  get(index: number): SlotContent {
    if (index < 2) return index === 0 ? this.slot0 : this.slot1;
    if (index < inlineSlots) return index === 2 ? this.slot2 : this.slot3;
    return this.moreSlots[index - inlineSlots];
  }

  set(index: number, content: SlotContent): void {
    if (index === 0) this.slot0 = content;
    else if (index === 1) this.slot1 = content;
    else if (index === 2) this.slot2 = content;
    else if (index === 3) this.slot3 = content;
    else this.moreSlots[index - inlineSlots] = content;
  }

  /** Takes on the layout and the local slots of another instance. */
  copyFrom(other: Instance): this {
    this.reset(other.layout);
    for (let index = 0; index < other.layout.localSlotCount; index++) this.set(index, other.get(index));
    return this;
  }

  get class(): LispClass {
    return this.layout.owner;
  }

  get typeName(): string {
    return "standard-object";
  }
}

export interface Instance extends LispObject {}
inherit(Instance, LispObject);

export const INSTANCE_ALLOCATION = symbol(":instance");
export const CLASS_ALLOCATION = symbol(":class");

export interface SlotProperties {
  name: LispSymbol;
  initform: Value;
  initfunction: LispFunction | undefined;
  initargs: readonly LispSymbol[];
  type: Value;
  allocation: Value;
  documentation: Value;
  readers: readonly LispSymbol[];
  writers: readonly LispSymbol[];
}

export abstract class SlotDefinition extends Instance implements SlotProperties {
  name: LispSymbol = NIL;
  initform: Value = NIL;
  initfunction: LispFunction | undefined = undefined;
  initargs: readonly LispSymbol[] = [];
  type: Value = T;
  allocation: Value = INSTANCE_ALLOCATION;
  documentation: Value = NIL;
  readers: readonly LispSymbol[] = [];
  writers: readonly LispSymbol[] = [];

  define(properties: Partial<SlotProperties>): this {
    return Object.assign(this, properties);
  }
}

/** A slot as one class specifies it. */
export class DirectSlot extends SlotDefinition {
  /** Used only if the slot is shared. */
  cell: SharedSlot = { value: undefined };
}

/** A slot as the instances of a class have it (CLHS 7.5.3). With a program's own allocation, it has no place at all. */
export class EffectiveSlot extends SlotDefinition {
  /** Its place in an instance, or -1 if it is not local. */
  index = -1;
  shared: SharedSlot | undefined = undefined;
}

/** What a class's metaclass makes it. Classes of funcallable instances are "standard". */
export type ClassKind = "built-in" | "standard" | "structure" | "condition" | "forward-referenced";

export class LispClass extends Instance {
  kind: ClassKind = "forward-referenced";
  directSuperclasses: readonly LispClass[] = [];
  /** Library and structure classes are here only once the image has made them. */
  readonly directSubclasses = new Set<LispClass>();
  directSlots: readonly DirectSlot[] = [];
  directDefaultInitargs: readonly DefaultInitarg[] = [];
  documentation: Value = NIL;
  /** The methods that specialize on it, which this file cannot name. */
  readonly directMethods = new Set<Instance>();
  isFromLibrary = false;
  /** False while a superclass is still undefined, and for a class of a program's metaclass until it is first used. */
  finalized = false;
  isFinalizing = false;
  /** Whether it may have instances. */
  hasBeenFinalized = false;
  /** This class first. While a superclass is undefined, it holds the known superclasses in no special order. */
  precedenceList: readonly LispClass[] = [this];
  defaultInitargs: readonly DefaultInitarg[] = [];
  /** The layout of new instances. `layout` is that of the class itself, as an instance of its metaclass. */
  instanceLayout: Layout;
  structureLayout: StructureLayout | undefined = undefined;
  prototype: Value | undefined = undefined;

  /** Without a layout, the class is its own metaclass until it is given another: that is how the first are made. */
  constructor(
    public name: Value,
    layout?: Layout,
  ) {
    const empty = new Layout(0, []);
    super(layout ?? empty);
    empty.owner = this;
    this.instanceLayout = empty;
  }

  get metaclass(): LispClass {
    return this.layout.owner;
  }

  get effectiveSlots(): readonly EffectiveSlot[] {
    return this.instanceLayout.slots;
  }
}

/** Whether `a` is `b` or inherits from it. */
export function isSubclass(a: LispClass, b: LispClass): boolean {
  // `includes` would be a call into the engine.
  const { precedenceList } = a;
  for (let index = 0; index < precedenceList.length; index++) if (precedenceList[index] === b) return true;
  return false;
}

/** The object that holds the class and slots of a standard object, a condition or a generic function. */
export function instanceOf(value: Value): Instance | undefined {
  if (value instanceof Instance) return value;
  return typeof value === "function" && value.instance instanceof Instance ? value.instance : undefined;
}
