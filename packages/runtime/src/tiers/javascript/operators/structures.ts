// The operations that a structure's functions compile into. Each is specialised to the layout that its name has now.
import type { Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "../../../image/image.ts";
import { fieldsOf, type SlotStorage } from "../../../objects/slot-storage.ts";
import { constructorOf } from "../../../objects/structure-classes.ts";
import { type StructureLayout, structureLayouts } from "../../../objects/structures.ts";
import { anyType, hasType, type Type } from "../../../types/lattice.ts";
import { failCheck } from "../../operations.ts";
import { all } from "../guards.ts";
import type { Input } from "../input.ts";
import {
  counts,
  givesAnything,
  givesBoolean,
  type Operator,
  type PrimitiveTable,
  plain,
  type Site,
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

/** `make` is given the layout, and the index and the storage of the slot. */
function slotOperator(
  image: Image,
  name: Value | undefined,
  index: Value | undefined,
  make: (layout: StructureLayout, fields: string[], storage: SlotStorage) => Operator,
): Operator | undefined {
  const layout = layoutNamed(image, name);
  const storage = typeof index === "number" ? layout?.storages[index] : undefined;
  return layout && storage && make(layout, fieldsOf(Number(index), storage), storage);
}

function readSlot(image: Image, layout: StructureLayout, fields: readonly string[], storage: SlotStorage): Operator {
  // After a redefinition, the library may find a value of another type in the slot.
  const checked = (value: Value): Value =>
    hasType(value, storage.type) ? value : failCheck(image, value, storage.specifier());
  return {
    type: (): Type => storage.type,
    lower(site, structure) {
      const [code, high] = fields.map((field: string) => `${structure.tagged}.${field}`);
      const otherwise = storage.type === anyType ? undefined : `${site.refer(checked)}(${site.general()})`;
      return {
        representation: storage.representation,
        cases: [[isInstance(site, structure, layout), code, high]],
        otherwise,
      };
    },
  };
}

function writeSlot(layout: StructureLayout, fields: readonly string[], storage: SlotStorage): Operator {
  return {
    effect: "write",
    type: givesAnything,
    lower(site, value, structure) {
      const stores = partsOf(value, storage).map((part, index) => `${structure.tagged}.${fields[index]} = ${part}`);
      return tagged([all(isInstance(site, structure, layout), value.is(storage.type)), `(${stores.join(", ")})`]);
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
      return tagged([all(`!${refer(layout)}.replaced`, ...fits), made]);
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
          lower: (site, object) => test([`!${site.refer(layout)}.replaced`, isInstance(site, object, layout)]),
        }
      );
    },
  },
  "%structure-ref": {
    ...plain,
    arity: [3],
    specialise: (image, _, name, index) => slotOperator(image, name, index, (...slot) => readSlot(image, ...slot)),
  },
  "%structure-set": {
    ...plain,
    arity: [4],
    gives: 0,
    specialise: (image, _value, _structure, name, index) => slotOperator(image, name, index, writeSlot),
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
