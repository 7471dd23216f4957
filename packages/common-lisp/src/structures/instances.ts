// The operations that a structure's functions compile into, and those that work on any structure.
import { isProperList, keyword, listItems, type Value } from "@situ-lisp/reader";
import { Cons, errorOf, indexError, LispSymbol, simpleError, typeError } from "@situ-lisp/reader/internal";
import {
  type Image,
  makeStructure,
  Structure,
  type StructureLayout,
  structureLayouts,
} from "@situ-lisp/runtime/internal";
import { asDesignatedText, asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { DefinedLayout } from "./definition.ts";

export const instances = new Section();

function layoutNamed(image: Image, name: Value): StructureLayout {
  const layout = image.definitions.get(structureLayouts, asSymbol(name));
  if (layout === undefined) throw simpleError`${name} is not a defined structure.`;
  return layout;
}

export function isInstance(value: Value, layout: StructureLayout): value is Structure {
  return value instanceof Structure && value.layout.extends(layout);
}

export function asInstance(value: Value, layout: StructureLayout): Structure {
  if (isInstance(value, layout)) return value;
  if (!(value instanceof Structure && value.layout.ancestors.some(({ name }) => name === layout.name)))
    throw typeError(value, layout.name);
  throw simpleError`This instance of ${layout.name} was made by another definition of the structure.`;
}

function asSlotIndex(index: Value, { slotCount }: StructureLayout): number {
  if (typeof index === "number" && index >= 0 && index < slotCount) return index;
  throw indexError(index, slotCount - 1);
}

export function copyStructure(image: Image, original: Structure): Structure {
  const slots: Value[] = [];
  for (let index = 0; index < original.layout.slotCount; index++) slots.push(original.get(index));
  return makeStructure(image, original.layout, slots);
}

instances.defineFunction("%structure-typep", "object name", (image, object, name) => {
  const layout = image.definitions.get(structureLayouts, asSymbol(name));
  // The name may have become another kind of type since the test was compiled.
  return layout === undefined ? image.call("typep", object, name) : isInstance(object, layout);
});

instances.defineFunction("%structure-ref", "object name index", (image, object, name, index) => {
  const layout = layoutNamed(image, name);
  return asInstance(object, layout).get(asSlotIndex(index, layout));
});

instances.defineFunction("%structure-set", "value object name index", (image, value, object, name, index) => {
  const layout = layoutNamed(image, name);
  asInstance(object, layout).set(asSlotIndex(index, layout), value);
  return value;
});

instances.defineFunction("%make-structure", "name &rest slot-values", (image, name, values) => {
  const layout = layoutNamed(image, name);
  if (values.length !== layout.slotCount)
    throw simpleError`This code was compiled for another definition of the structure ${name}; compile it again.`;
  return makeStructure(image, layout, values);
});

instances.defineFunction("copy-structure", "structure", (image, structure) => {
  if (structure instanceof Structure) return copyStructure(image, structure);
  throw typeError(structure, "structure-object");
});

/** What `#S` makes (CLHS 2.4.8.13). Its faults are left for the reader to signal, which knows the stream. */
export function readStructure(image: Image, description: Value): Value {
  const readerError = errorOf("reader-error");
  if (!(description instanceof Cons && isProperList(description)))
    throw readerError`#S needs a list, not ${description}.`;
  const [name, ...slots] = listItems(description);
  const layout = name instanceof LispSymbol ? image.definitions.get(structureLayouts, name) : undefined;
  if (!(layout instanceof DefinedLayout))
    throw readerError`#S cannot make a ${name}, which is not a defined structure.`;
  const standard = layout.definition.constructors.find(({ lambdaList }) => lambdaList === undefined);
  if (standard === undefined) throw readerError`#S cannot make a ${name}, which has no keyword constructor.`;
  if (slots.length % 2 !== 0) throw readerError`#S needs a value for each slot in ${description}.`;
  const args = slots.map((item: Value, index: number) => (index % 2 === 0 ? keyword(asDesignatedText(item)) : item));
  return image.call(standard.name, ...args);
}
