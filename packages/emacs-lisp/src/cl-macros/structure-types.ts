// What an image knows of each `cl-defstruct`.

import { car, cdr, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, formItems, GeneralVector, LispSymbol, Namespace } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { accessorPlace, type PlaceExpander, places, withCopyable } from "../places/protocol.ts";
import { asSymbol } from "../support/arguments.ts";
import { error, signal, wrongType } from "../support/errors.ts";
import { LispRecord } from "../support/objects.ts";
import { getProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { supplierOf } from "../support/supplier.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";

export const structureTypes = new Section();

export interface StructureType {
  /** Its own name, and then those of the types that it includes. */
  readonly lineage: readonly LispSymbol[];
  /** `list`, `vector`, or nil for a record. */
  readonly representation: Value;
  /** One `(name default . options)` for each element, the tag and any unused ones included. */
  readonly slots: readonly Value[];
}

export const structures = new Namespace<StructureType>("structure type");
export const TAG_SLOT = el("cl-tag-slot");

export function findStructure(image: Image, name: LispSymbol): StructureType | undefined {
  supplierOf(image)?.supplyProperties(name);
  return image.definitions.get(structures, name);
}

export function structureNamed(image: Image, name: Value): StructureType {
  const found = findStructure(image, asSymbol(name));
  if (found === undefined) throw error`${name} is not a struct name`;
  return found;
}

export function slotIndex({ slots }: StructureType, name: Value): number {
  return slots.findIndex((slot: Value) => car(slot) === name);
}

function slotOffset(type: StructureType, name: Value): number {
  const index = slotIndex(type, name);
  if (index < 0) throw signal("cl-struct-unknown-slot", type.lineage[0], name);
  return index;
}

function tagOf(object: Value, type: StructureType): Value | undefined {
  if (type.representation === NIL) return object instanceof LispRecord ? object.items[0] : undefined;
  const index = slotIndex(type, TAG_SLOT);
  if (type.representation === el("vector"))
    return object instanceof GeneralVector && object.items.length >= type.slots.length
      ? object.items[index]
      : undefined;
  let tail = object;
  for (let skipped = 0; skipped < index && tail instanceof Cons; skipped++) tail = tail.cdr;
  return tail instanceof Cons && index >= 0 ? tail.car : undefined;
}

export function isStructureOf(image: Image, object: Value, name: Value): boolean {
  if (object instanceof LispRecord && object.items[0] === name) return true;
  const type = structureNamed(image, name);
  const tag = tagOf(object, type);
  return (
    tag instanceof LispSymbol && (image.definitions.get(structures, tag)?.lineage.includes(type.lineage[0]) ?? false)
  );
}

/** The form that reads a slot, which is also a place. Only a structure with a tag can be checked. */
export function slotAccess(type: StructureType, index: number, object: Value): Value {
  const checked = slotIndex(type, TAG_SLOT) < 0 ? object : elisp`(%checked-structure ${object} '${type.lineage[0]})`;
  return type.representation === el("list") ? elisp`(nth ${index} ${checked})` : elisp`(aref ${checked} ${index})`;
}

function slotPlace(type: StructureType, index: number, accessor: Value): PlaceExpander {
  const options = formItems(type.slots[index]).slice(2);
  const isReadOnly = options.some(
    (option: Value, at: number) => option === el(":read-only") && (options[at + 1] ?? NIL) !== NIL,
  );
  return accessorPlace(accessor, (form, object = NIL) => {
    if (isReadOnly) throw error`${symbolName(asSymbol(accessor))} is a read-only slot`;
    return withCopyable(form, (value) => elisp`(setf ${slotAccess(type, index, object)} ${value})`);
  });
}

structureTypes.defineError("cl-struct-unknown-slot", "struct has no slot");

/** `accessors` has a name, or nil, for each slot. */
structureTypes.defineFunction(
  "%define-structure-type",
  "lineage representation slots accessors",
  (image, lineage, representation, slots, accessors) => {
    const type: StructureType = { lineage: formItems(lineage).map(asSymbol), representation, slots: formItems(slots) };
    image.definitions.set(structures, type.lineage[0], type);
    formItems(accessors).forEach((accessor: Value, index: number): void => {
      if (accessor !== NIL) image.definitions.set(places, asSymbol(accessor), slotPlace(type, index, accessor));
    });
    return type.lineage[0];
  },
);

structureTypes.defineFunction("%structure-of-p", "object name", isStructureOf);

structureTypes.defineFunction("%checked-structure", "object name", (image, object, name) => {
  if (isStructureOf(image, object, name)) return object;
  throw wrongType(name, object);
});

structureTypes.defineFunction("cl-struct-p", "object", (image, object) => {
  return (
    object instanceof LispRecord &&
    object.items[0] instanceof LispSymbol &&
    image.definitions.get(structures, object.items[0]) !== undefined
  );
});

structureTypes.defineFunction("cl-struct-slot-info", "name", (image, name) =>
  listOf(structureNamed(image, name).slots),
);
structureTypes.defineFunction(
  "cl-struct-sequence-type",
  "name",
  (image, name) => structureNamed(image, name).representation,
);
structureTypes.defineFunction("cl-struct-slot-offset", "name slot", (image, name, slot) =>
  slotOffset(structureNamed(image, name), slot),
);

structureTypes.defineFunction("cl-struct-slot-value", "name slot object", (image, name, slot, object) => {
  const type = structureNamed(image, name);
  if (slotIndex(type, TAG_SLOT) >= 0 && !isStructureOf(image, object, name)) throw wrongType(name, object);
  const index = slotOffset(type, slot);
  return type.representation === el("list")
    ? image.call(el("nth"), index, object)
    : image.call(el("aref"), object, index);
});

structureTypes.define(
  places,
  "cl-struct-slot-value",
  accessorPlace(el("cl-struct-slot-value"), (value, name = NIL, slot = NIL, object = NIL) => {
    return elisp`(setf (elt ${object} (cl-struct-slot-offset ${name} ${slot})) ${value})`;
  }),
);

/** A structure's class is made when it is asked for, of the types that an installed Emacs defines for that. */
structureTypes.defineFunction("cl-find-class", "name", (image, name) => {
  const [known, type] = [getProperty(image, asSymbol(name), el("cl--class")), findStructure(image, asSymbol(name))];
  if (known !== NIL || type === undefined) return known;
  const slots = type.slots
    .filter((slot: Value) => car(slot) !== TAG_SLOT)
    .map((slot: Value) => image.call(el("cl--make-slot-descriptor"), car(slot), car(cdr(slot)), T));
  const parents = listOf(type.lineage.slice(1, 2).map((parent: Value) => image.call(el("cl-find-class"), parent)));
  return image.call(
    el("cl--struct-new-class"),
    name,
    NIL,
    parents,
    type.representation,
    NIL,
    new GeneralVector(slots),
    NIL,
    NIL,
    name,
    NIL,
  );
});
