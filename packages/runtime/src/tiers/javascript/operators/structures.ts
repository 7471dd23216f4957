// The operations that a structure's functions compile into. Each is specialised to the layout that its name has now.
import type { Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "../../../image/image.ts";
import { fieldsOf, type SlotStorage } from "../../../objects/slot-storage.ts";
import { constructorOf } from "../../../objects/structure-classes.ts";
import { StructureLayout, structureLayouts } from "../../../objects/structures.ts";
import { anyType, hasType, type Type } from "../../../types/lattice.ts";
import { failCheck } from "../../operations.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import {
  counts,
  givesAnything,
  givesBoolean,
  type Operator,
  type Premise,
  type PrimitiveTable,
  plain,
  type Site,
  type Specialised,
  tagged,
  test,
} from "../operator.ts";
import { viewsOf } from "../representations.ts";

function layoutNamed(image: Image, name: Value | undefined): StructureLayout | undefined {
  const layout = name instanceof LispSymbol ? image.definitions.get(structureLayouts, name) : undefined;
  return layout !== undefined && constructorOf(image, layout) !== undefined ? layout : undefined;
}

function isInstance({ refer }: Site, object: Input, layout: StructureLayout): string {
  return `((t = ${object.tagged}.layout) === ${refer(layout)} || t?.ancestors?.[${layout.depth}] === ${refer(layout)})`;
}

function partsOf(value: Input, { representation }: SlotStorage): string[] {
  return viewsOf[representation].map((view) => value.view(view));
}

type InstanceTest = (site: Site, object: Input) => Guard;

/** `position` is that of the structure among the operands. */
function slotOperator(
  image: Image,
  name: Value | undefined,
  index: Value | undefined,
  position: number,
  make: (holds: InstanceTest, fields: string[], storage: SlotStorage) => Operator,
): Specialised | undefined {
  const layout = layoutNamed(image, name);
  const storage = typeof index === "number" ? layout?.storages[index] : undefined;
  if (layout === undefined || storage === undefined) return undefined;
  const fields = fieldsOf(Number(index), storage);
  const holds: InstanceTest = (site, object) => isInstance(site, object, layout);
  const premise: Premise = {
    position,
    fact: layout,
    followsFrom: (known) => known instanceof StructureLayout && known.extends(layout),
    test: { name: "is-structure", type: givesBoolean, lower: (site, object) => test([true, `${holds(site, object)}`]) },
    given: make(() => true, fields, storage),
  };
  return { ...make(holds, fields, storage), premise };
}

function readSlot(image: Image, holds: InstanceTest, fields: readonly string[], storage: SlotStorage): Operator {
  // After a redefinition, the library may find a value of another type in the slot.
  const checked = (value: Value): Value =>
    hasType(value, storage.type) ? value : failCheck(image, value, storage.specifier());
  return {
    type: (): Type => storage.type,
    lower(site, structure) {
      const [code, high] = fields.map((field: string) => `${structure.tagged}.${field}`);
      const guard = holds(site, structure);
      const isChecked = guard !== true && storage.type !== anyType;
      const otherwise = isChecked ? `${site.refer(checked)}(${site.general()})` : undefined;
      return { representation: storage.representation, cases: [[guard, code, high]], otherwise };
    },
  };
}

function writeSlot(holds: InstanceTest, fields: readonly string[], storage: SlotStorage): Operator {
  return {
    effect: "write",
    type: givesAnything,
    lower(site, value, structure) {
      const stores = partsOf(value, storage).map((part, index) => `${structure.tagged}.${fields[index]} = ${part}`);
      return tagged([all(holds(site, structure), value.is(storage.type)), `(${stores.join(", ")})`]);
    },
  };
}

function construct(image: Image, layout: StructureLayout): Operator {
  const { storages } = layout;
  return {
    type: givesAnything,
    lower({ refer }, _, ...slots) {
      const fits = slots.map((slot: Input, index: number) => slot.is(storages[index].type));
      const parts = slots.flatMap((slot: Input, index: number) => partsOf(slot, storages[index]));
      const made = `new ${refer(constructorOf(image, layout))}(${[refer(layout), ...parts].join(", ")})`;
      return tagged([all(`${refer(layout)}.replaced === false`, ...fits), made]);
    },
  };
}

export const structurePrimitives: PrimitiveTable = {
  "%structure-typep": {
    ...plain,
    arity: [2],
    specialise(image, _, name) {
      const layout = layoutNamed(image, name);
      return (
        layout && {
          type: givesBoolean,
          lower: (site, object) => test([`${site.refer(layout)}.replaced === false`, isInstance(site, object, layout)]),
        }
      );
    },
  },
  "%structure-ref": {
    ...plain,
    arity: [3],
    specialise: (image, _, name, index) => slotOperator(image, name, index, 0, (...slot) => readSlot(image, ...slot)),
  },
  "%structure-set": {
    ...plain,
    arity: [4],
    gives: 0,
    specialise: (image, _value, _structure, name, index) => slotOperator(image, name, index, 1, writeSlot),
  },
  "%make-structure": {
    ...plain,
    arity: counts(1, 64),
    specialise(image, name, ...slots) {
      const layout = layoutNamed(image, name);
      return layout?.slotCount === slots.length ? construct(image, layout) : undefined;
    },
  },
};
