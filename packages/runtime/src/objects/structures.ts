// Structures keep their first slots in fields, so that making one is a single allocation and reading a slot is a
// single load. Translated code names the fields; everything else uses `get` and `set`.
import { LispObject, type LispSymbol, Namespace, NIL, type Value } from "@situ-lisp/reader/internal";

/** What all structures of one type share. The dialect extends it with the rest of the definition. */
export class StructureLayout {
  /** The included layouts, outermost first, and last this one. A subtype test is one look-up at `depth`. */
  readonly ancestors: readonly StructureLayout[];
  readonly depth: number;
  /** Set when the name has been given another layout, so that translated code stops using this one. */
  replaced = false;

  constructor(
    readonly name: LispSymbol,
    /** Including the slots of the parent, which come first. */
    readonly slotCount: number,
    readonly parent: StructureLayout | undefined,
  ) {
    this.ancestors = [...(parent?.ancestors ?? []), this];
    this.depth = this.ancestors.length - 1;
  }

  extends(other: StructureLayout): boolean {
    return this.ancestors[other.depth] === other;
  }
}

export const structureLayouts = new Namespace<StructureLayout>("structure");

export abstract class Structure extends LispObject {
  abstract readonly layout: StructureLayout;

  get typeName(): string {
    return "structure-object";
  }

  abstract get(index: number): Value;
  abstract set(index: number, value: Value): void;
}

export const smallStructureSlots = 4;
export const inlineStructureSlots = 8;

export class SmallStructure extends Structure {
  constructor(
    readonly layout: StructureLayout,
    public slot0: Value,
    public slot1: Value,
    public slot2: Value,
    public slot3: Value,
  ) {
    super();
  }

  get(index: number): Value {
    return index === 0 ? this.slot0 : index === 1 ? this.slot1 : index === 2 ? this.slot2 : this.slot3;
  }

  set(index: number, value: Value): void {
    if (index === 0) this.slot0 = value;
    else if (index === 1) this.slot1 = value;
    else if (index === 2) this.slot2 = value;
    else this.slot3 = value;
  }
}

const fieldNames = ["slot0", "slot1", "slot2", "slot3", "slot4", "slot5", "slot6", "slot7"] as const;

export class LargeStructure extends Structure {
  constructor(
    readonly layout: StructureLayout,
    public slot0: Value,
    public slot1: Value,
    public slot2: Value,
    public slot3: Value,
    public slot4: Value,
    public slot5: Value,
    public slot6: Value,
    public slot7: Value,
    readonly moreSlots: Value[],
  ) {
    super();
  }

  get(index: number): Value {
    return index < inlineStructureSlots ? this[fieldNames[index]] : this.moreSlots[index - inlineStructureSlots];
  }

  set(index: number, value: Value): void {
    if (index < inlineStructureSlots) this[fieldNames[index]] = value;
    else this.moreSlots[index - inlineStructureSlots] = value;
  }
}

/** `slots` has a value for each slot of the layout. */
export function makeStructure(layout: StructureLayout, slots: readonly Value[]): Structure {
  const [a = NIL, b = NIL, c = NIL, d = NIL, e = NIL, f = NIL, g = NIL, h = NIL] = slots;
  if (layout.slotCount <= smallStructureSlots) return new SmallStructure(layout, a, b, c, d);
  return new LargeStructure(layout, a, b, c, d, e, f, g, h, slots.slice(inlineStructureSlots));
}
