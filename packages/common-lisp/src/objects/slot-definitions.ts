// Slot definitions as metaobjects: how they are made from initargs, and their readers.
import { listItems, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { checkKeywords, functionNameValue, lambdaListPattern, programError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFunction, asFunctionName, asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asEffectiveSlot, asSlotDefinition } from "./arguments.ts";
import { defineGenericWithMethod, defineMethod, defineStep, type Step } from "./declarations.ts";
import { isPlainMetaobjectClass } from "./hooks.ts";
import { allocateInstance } from "./initialization.ts";
import { EffectiveSlot, type LispClass, type SlotDefinition, type SlotProperties } from "./model.ts";
import { fillNamedSlots } from "./slots.ts";

export const slotDefinitions = new Section();

/** One property of a slot, as Lisp code sees it. Its name is that of its initarg, and ends that of its reader. */
interface Property {
  get(slot: SlotProperties): Value;
  set(slot: SlotProperties, value: Value): void;
}

function property<Field extends keyof SlotProperties>(
  field: Field,
  show: (stored: SlotProperties[Field]) => Value,
  parse: (value: Value) => SlotProperties[Field],
): Property {
  return {
    get: (slot) => show(slot[field]),
    set(slot, value): void {
      slot[field] = parse(value);
    },
  };
}

const same = (value: Value): Value => value;
const accessors = (field: "readers" | "writers"): Property =>
  property(
    field,
    (names) => listOf(names.map(functionNameValue)),
    (names) => listItems(names).map(asFunctionName),
  );

const properties: Readonly<Record<string, Property>> = {
  name: property("name", same, asSymbol),
  initform: property("initform", same, same),
  initfunction: property(
    "initfunction",
    (given) => given ?? NIL,
    (given) => (given === NIL ? undefined : asFunction(given)),
  ),
  initargs: property("initargs", listOf, (names) => listItems(names).map(asSymbol)),
  type: property("type", same, same),
  allocation: property("allocation", same, asSymbol),
  documentation: property("documentation", same, same),
  readers: accessors("readers"),
  writers: accessors("writers"),
};

const directOnly = ["readers", "writers"];
const readers = new Map<string, Step>();

for (const [name, { get, set }] of Object.entries(properties)) {
  if (name === "documentation") continue;
  const reader = `situ:slot-definition-${name}`;
  const owner = directOnly.includes(name) ? "situ:direct-slot-definition" : "situ:slot-definition";
  readers.set(
    name,
    defineStep(slotDefinitions, reader, [owner], "slot", (_, slot) => get(asSlotDefinition(slot))),
  );
  defineGenericWithMethod(slotDefinitions, `(setf ${reader})`, ["t", owner], "new-value slot", (_, value, slot) => {
    set(asSlotDefinition(slot), value);
    return value;
  });
}

defineGenericWithMethod(
  slotDefinitions,
  "situ:slot-definition-location",
  ["situ:effective-slot-definition"],
  "slot",
  (_, slot) => (asEffectiveSlot(slot).index >= 0 ? asEffectiveSlot(slot).index : NIL),
);

/** The properties that effective slots have, as the readers give them: a program may have added methods to those. */
export function reportedProperties(image: Image, slot: SlotDefinition): SlotProperties {
  const reported = new EffectiveSlot(slot.layout);
  for (const [name, { get, set }] of Object.entries(properties))
    if (!directOnly.includes(name)) set(reported, readers.get(name)?.(image, slot) ?? get(slot));
  return reported;
}

/** The initargs that make an effective slot with these properties. */
export function slotInitargs(slot: SlotProperties): Value[] {
  const omitted = [...directOnly, ...(slot.initfunction === undefined ? ["initform", "initfunction"] : [])];
  return Object.entries(properties).flatMap(([name, { get }]) =>
    omitted.includes(name) ? [] : [symbol(`:${name}`), get(slot)],
  );
}

const keywords = "&key name initform initfunction initargs type allocation documentation readers writers";
const byInitarg = new Map<Value, Property>(
  Object.entries(properties).map(([name, each]) => [symbol(`:${name}`), each]),
);

function initializeSlot(slot: SlotDefinition, initargs: readonly Value[]): void {
  for (let index = initargs.length - 2; index >= 0; index -= 2)
    byInitarg.get(initargs[index])?.set(slot, initargs[index + 1]);
}

defineMethod(
  slotDefinitions,
  "shared-initialize",
  ["situ:slot-definition"],
  `slot slot-names &rest initargs ${keywords}`,
  (image, slot, slotNames, initargs, { name }) => {
    if (slotNames === T && name === undefined) throw programError`A slot definition needs a :NAME.`;
    fillNamedSlots(image, slot, slotNames, initargs);
    initializeSlot(asSlotDefinition(slot), initargs);
    return slot;
  },
);

export function makeSlotDefinition(image: Image, slotClass: LispClass, initargs: readonly Value[]): Value {
  if (!isPlainMetaobjectClass(image, slotClass)) return image.call("make-instance", slotClass, ...initargs);
  checkKeywords(slotClass.name, lambdaListPattern(keywords), initargs, 0);
  const slot = asSlotDefinition(allocateInstance(image, slotClass));
  initializeSlot(slot, initargs);
  return slot;
}
