import type { LispSymbol, Value } from "@situ-lisp/reader";
import { LispObject, Namespace } from "@situ-lisp/reader/internal";
import type { SlotStorage } from "./slot-storage.ts";

export interface StructureClass {
  /** It takes the layout and the contents of the fields. Absent where no code can be generated. */
  readonly construct: object | undefined;
  make(layout: StructureLayout, slots: readonly Value[]): Structure;
}

/** What all structures of one type share. The dialect extends it with the rest of the definition. */
export class StructureLayout {
  /** The included layouts, outermost first, and last this one. A subtype test is one look-up at `depth`. */
  readonly ancestors: readonly StructureLayout[];
  readonly depth: number;
  /** Set when the name has been given another layout, so that translated code stops using this one. */
  replaced = false;
  /** Made when the first instance is. */
  class: StructureClass | undefined = undefined;
  readonly slotCount: number;

  constructor(
    readonly name: LispSymbol,
    /** Including the slots of the parent, which come first. */
    readonly storages: readonly SlotStorage[],
    readonly parent: StructureLayout | undefined,
  ) {
    this.slotCount = storages.length;
    this.ancestors = [...(parent?.ancestors ?? []), this];
    this.depth = this.ancestors.length - 1;
  }

  extends(other: StructureLayout): boolean {
    return this.ancestors[other.depth] === other;
  }
}

export const structureLayouts = new Namespace<StructureLayout>("structure");

/** Translated code names its fields; everything else uses `get` and `set`. See structure-classes.ts. */
export abstract class Structure extends LispObject {
  abstract readonly layout: StructureLayout;

  get typeName(): string {
    return "structure-object";
  }

  abstract get(index: number): Value;
  abstract set(index: number, value: Value): void;
}
