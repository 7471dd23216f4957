// Instances, classes and slots, as data. An instance points to a layout rather than to its class, so that
// redefining a class is making a new layout: every cache is keyed on layouts, and old instances miss them all.
import { type LispFunction, LispObject, type LispSymbol, NIL, T, type Value } from "@situ-lisp/reader/internal";
import type { StructureLayout } from "@situ-lisp/runtime/internal";

/** Where a slot with `:allocation :class` keeps its value. Undefined while unbound. */
export interface SharedSlot {
  value: Value | undefined;
}

export interface Initializer {
  readonly form: Value;
  readonly function: LispFunction;
}

export interface SlotOptions {
  readonly initargs?: readonly Value[];
  readonly initializer?: Initializer | undefined;
  readonly type?: Value;
  readonly shared?: SharedSlot | undefined;
  readonly readers?: readonly LispSymbol[];
  readonly writers?: readonly LispSymbol[];
  readonly documentation?: Value;
}

export abstract class SlotDefinition extends LispObject {
  readonly initargs: readonly Value[];
  readonly initializer: Initializer | undefined;
  readonly type: Value;
  shared: SharedSlot | undefined;
  readonly readers: readonly LispSymbol[];
  readonly writers: readonly LispSymbol[];
  documentation: Value;

  constructor(
    readonly name: LispSymbol,
    options: SlotOptions,
  ) {
    super();
    this.initargs = options.initargs ?? [];
    this.initializer = options.initializer;
    this.type = options.type ?? T;
    this.shared = options.shared;
    this.readers = options.readers ?? [];
    this.writers = options.writers ?? [];
    this.documentation = options.documentation ?? NIL;
  }
}

/** A slot as one class specifies it. */
export class DirectSlot extends SlotDefinition {
  get typeName(): string {
    return "situ:standard-direct-slot-definition";
  }
}

/** A slot as the instances of a class have it (CLHS 7.5.3). */
export class EffectiveSlot extends SlotDefinition {
  constructor(
    name: LispSymbol,
    /** Its place in an instance, or -1 if it is shared. */
    readonly index: number,
    options: SlotOptions,
  ) {
    super(name, options);
  }

  get typeName(): string {
    return "situ:standard-effective-slot-definition";
  }
}

export interface DefaultInitarg extends Initializer {
  readonly name: Value;
}

/** What the instances of one version of a class share. */
export class Layout {
  owner!: LispClass;
  /** Set when the class has a newer layout. */
  obsolete = false;
  readonly slotsByName = new Map<Value, EffectiveSlot>();
  /** The local slots of a fresh instance, all unbound, to be copied. */
  readonly blank: (Value | undefined)[] = [];

  constructor(
    /** Spreads layouts over a dispatch cache. */
    readonly hash: number,
    readonly slots: readonly EffectiveSlot[],
    /** Goes up with `make-instances-obsolete`. Between layouts of one generation, instances move unnoticed. */
    readonly generation: number = 0,
  ) {
    for (const slot of slots) {
      this.slotsByName.set(slot.name, slot);
      if (slot.shared === undefined) this.blank.push(undefined);
    }
  }
}

/** A standard object or a condition. */
export class Instance extends LispObject {
  declare layout: Layout;
  /** The local slots. Undefined is unbound. */
  declare slots: (Value | undefined)[];

  constructor(layout: Layout) {
    super();
    this.layout = layout;
    this.slots = layout.blank.slice();
  }

  get class(): LispClass {
    return this.layout.owner;
  }

  get typeName(): string {
    return "standard-object";
  }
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
  /** False while a superclass is still undefined. */
  finalized = false;
  /** This class first. Until the class is finalized, it holds the known superclasses in no special order. */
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
  return a.precedenceList.includes(b);
}

/** The object that holds the class and slots of a standard object, a condition or a generic function. */
export function instanceOf(value: Value): Instance | undefined {
  if (value instanceof Instance) return value;
  return typeof value === "function" && value.instance instanceof Instance ? value.instance : undefined;
}
