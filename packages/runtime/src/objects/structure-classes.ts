// A structure keeps its slots in fields, so that making one is a single allocation and reading a slot is a single load.
// Its class is generated from the storage of its slots.
//
// A layout with unboxed slots has a class of its own, in which the engine keeps floats in place. The others share one
// for each size: an accessor or a type test that meets a whole family of structures then still meets only a few classes,
// and past four the engine looks each field up in a table.
import { NIL, type Value } from "@situ-lisp/reader";
import { type Image, imageState } from "../image/image.ts";
import { generateFunction } from "../tiers/javascript/generated-function.ts";
import { boxedStorage, fieldsOf, type SlotStorage, unbox } from "./slot-storage.ts";
import { Structure, type StructureClass, type StructureLayout } from "./structures.ts";

class ListedStructure extends Structure {
  constructor(
    readonly layout: StructureLayout,
    private readonly slots: Value[],
  ) {
    super();
  }

  get(index: number): Value {
    return this.slots[index];
  }

  set(index: number, value: Value): void {
    const storage = this.layout.storages[index];
    this.slots[index] = storage === boxedStorage ? value : storage.box(...unbox(storage, value));
  }
}

const listedClass: StructureClass = {
  construct: undefined,
  make(layout, slots) {
    const made = new ListedStructure(layout, [...slots]);
    for (let index = 0; index < slots.length; index++) made.set(index, slots[index]);
    return made;
  },
};

function classText(storages: readonly SlotStorage[]): string {
  const fields = storages.map((storage: SlotStorage, index: number) => fieldsOf(index, storage));
  const names = fields.flat();
  const own = (index: number): string => fields[index].map((field: string) => `this.${field}`).join(", ");
  const isBoxed = (index: number): boolean => storages[index] === boxedStorage;
  const cases = (code: (index: number) => string): string =>
    storages.map((_, index) => `case ${index}: ${code(index)}`).join("\n");
  const given = storages.map((_, index) => {
    return isBoxed(index)
      ? `slots[${index}]`
      : `...unbox(storages[${index}], slots[${index}]).slice(0, ${fields[index].length})`;
  });
  // Two instances are made at once, so that the engine settles how it keeps each field before any code depends on that.
  const sample = (boxed: string): string =>
    storages
      .flatMap(({ representation }, index) =>
        fields[index].map(() => (isBoxed(index) ? boxed : representation === "float" ? "0.5" : "0")),
      )
      .join(", ");
  return `function () {
    function Instance(layout, ${names.join(", ")}) {
      this.layout = layout; ${names.map((name: string) => `this.${name} = ${name};`).join(" ")} }
    Instance.prototype = Object.create(Structure.prototype);
    Instance.prototype.get = function (index) { switch (index) {
      ${cases((index) => `return ${isBoxed(index) ? own(index) : `storages[${index}].box(${own(index)})`};`)} } };
    Instance.prototype.set = function (index, value) { switch (index) {
      ${cases((index) => `${isBoxed(index) ? `${own(index)} = value` : `[${own(index)}] = unbox(storages[${index}], value)`}; return;`)} } };
    new Instance(NIL, ${sample("NIL")}); new Instance(storages, ${sample("0")});
    return { construct: Instance, make: (layout, slots) => new Instance(layout, ${given.join(", ")}) }; }`;
}

function isStructureClass(made: unknown): made is StructureClass {
  return typeof made === "object" && made !== null && "construct" in made;
}

function generateClass(image: Image, storages: readonly SlotStorage[]): StructureClass {
  const made: unknown = generateFunction(image, { Structure, NIL, storages, unbox }, classText(storages))?.();
  return isStructureClass(made) ? made : listedClass;
}

const sharedClasses = imageState(() => new Map<number, StructureClass>());

function classOf(image: Image, layout: StructureLayout): StructureClass {
  const { storages } = layout;
  if (storages.some((storage: SlotStorage) => storage !== boxedStorage)) return generateClass(image, storages);
  const size = storages.length <= 4 ? 4 : 8 * Math.ceil(storages.length / 8);
  const shared =
    sharedClasses(image).get(size) ?? generateClass(image, new Array<SlotStorage>(size).fill(boxedStorage));
  sharedClasses(image).set(size, shared);
  return shared;
}

/** For translated code. */
export function constructorOf(image: Image, layout: StructureLayout): object | undefined {
  layout.class ??= classOf(image, layout);
  return layout.class.construct;
}

/** `slots` has a value for each slot of the layout. */
export function makeStructure(image: Image, layout: StructureLayout, slots: readonly Value[]): Structure {
  layout.class ??= classOf(image, layout);
  return layout.class.make(layout, slots);
}
